package org.joinsample.internal.remote.jdbc;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.joinsample.SampleMethod;
import org.joinsample.SampleSpec;
import org.joinsample.internal.algorithm.estimate.Design;
import org.joinsample.internal.algorithm.estimate.ProductDesign;
import org.joinsample.internal.algorithm.estimate.SampledRow;
import org.joinsample.internal.algorithm.estimate.SimpleDesign;
import org.joinsample.internal.algorithm.estimate.StratifiedDesign;
import org.joinsample.internal.planner.rel.JoinSample;
import org.joinsample.internal.remote.lower.Columns;
import org.jspecify.annotations.Nullable;

/** Rebuilds a sample's design from the columns that came back with it, for the estimates. */
final class Designs {
  private final List<@Nullable Object[]> rows;
  private final List<String> names;

  Designs(List<@Nullable Object[]> rows, List<String> names) {
    this.rows = rows;
    this.names = names;
  }

  /** Returns each row's place in the design. */
  List<SampledRow> place(JoinSample sample) {
    if (rows.isEmpty()) {
      return List.of();
    }
    SampleSpec spec = sample.clause().spec();
    double joinSize = number(0, Columns.JOIN_SIZE).doubleValue();
    if (spec.method() == SampleMethod.STRAT) {
      StrataOfRows strata = new StrataOfRows(0, Columns.ORDER);
      // One more stratum, without draws, stands for all that have none.
      double[] sizes = Arrays.copyOf(strata.sizes.toDoubleArray(), strata.sizes.size() + 1);
      sizes[sizes.length - 1] = Math.max(0, joinSize - Arrays.stream(sizes).sum());
      long[] counts = Arrays.copyOf(strata.quotas.toLongArray(), sizes.length);
      return places(
          new StratifiedDesign(
              joinSize, sizes, new int[sizes.length], counts, spec.withReplacement()),
          row -> strata.ranks[row]);
    } else if (spec.method() == SampleMethod.GROUP) {
      return places(new SimpleDesign(joinSize, rows.size(), spec.withReplacement(), 0), row -> row);
    }
    List<ProductDesign.Factor> factors = new ArrayList<>();
    for (int input = 0; input < sample.getInputs().size(); input++) {
      StrataOfRows strata = new StrataOfRows(input, Columns.row(input));
      factors.add(
          new ProductDesign.Factor(
              number(0, Columns.RATE).doubleValue(),
              false,
              strata.sizes.toDoubleArray(),
              strata.quotas.toLongArray(),
              row -> strata.ranks[row],
              rank -> strata.stratumOfRank.getInt((int) rank)));
    }
    return places(new ProductDesign(factors), row -> row);
  }

  private List<SampledRow> places(Design design, IntUnaryOperator number) {
    return IntStream.range(0, rows.size())
        .mapToObj(row -> new SampledRow(design, number.applyAsInt(row)))
        .toList();
  }

  private Number number(int row, String column) {
    return (Number) requireNonNull(rows.get(row)[names.indexOf(column)]);
  }

  /** Numbers the distinct drawn rows, stratum after stratum. Padding has the rank -1. */
  private final class StrataOfRows {
    final DoubleArrayList sizes = new DoubleArrayList();
    final LongArrayList quotas = new LongArrayList();
    final IntArrayList stratumOfRank = new IntArrayList();
    final int[] ranks = new int[rows.size()];

    StrataOfRows(int input, String identity) {
      int stratum = names.indexOf(Columns.stratum(input));
      Map<Object, IntArrayList> members = new LinkedHashMap<>();
      for (int row = 0; row < ranks.length; row++) {
        ranks[row] = -1;
        Object name = rows.get(row)[stratum];
        if (name != null) {
          members.computeIfAbsent(name, unused -> new IntArrayList()).add(row);
        }
      }
      for (IntArrayList own : members.values()) {
        Map<Number, Integer> seen = new HashMap<>();
        for (int row : own.toIntArray()) {
          ranks[row] = seen.computeIfAbsent(number(row, identity), unused -> nextRank());
        }
        sizes.add(number(own.getInt(0), Columns.size(input)).doubleValue());
        quotas.add(number(own.getInt(0), Columns.quota(input)).longValue());
      }
    }

    private int nextRank() {
      stratumOfRank.add(sizes.size());
      return stratumOfRank.size() - 1;
    }
  }
}
