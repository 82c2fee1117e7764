package org.joinsample.internal.algorithm.method;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.Allocation;
import org.joinsample.internal.algorithm.allocate.LargestRemainder;
import org.joinsample.internal.algorithm.allocate.OptimalAllocation;
import org.joinsample.internal.algorithm.allocate.PaperAllocation;
import org.joinsample.internal.algorithm.allocate.RandomRounding;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.graph.Edge;
import org.joinsample.internal.algorithm.keys.KeyColumn;
import org.joinsample.internal.algorithm.keys.SortKeys;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.Ranks;
import org.joinsample.internal.algorithm.util.Seed;

/**
 * How many rows MaxRandJoin draws from each {@link InputSample cell} of each input, and each
 * input's rate.
 */
final class Quotas {
  private final long[][] quotas;
  private final double[] rates;

  private Quotas(int inputs) {
    quotas = new long[inputs][];
    rates = new double[inputs];
  }

  long[] of(int input) {
    return quotas[input];
  }

  /** Returns the chance of each of an input's rows, or NaN where the chances differ. */
  double rate(int input) {
    return rates[input];
  }

  /** Samples every input at one rate. */
  static Quotas atRate(List<InputSample> inputs, double rate, IntFunction<Seed> seeds) {
    Quotas result = new Quotas(inputs.size());
    Arrays.fill(result.rates, rate);
    for (int input = 0; input < inputs.size(); input++) {
      UniformRandomProvider random = seeds.apply(input).stream(Seed.Purpose.ALLOCATE, input);
      double[] sizes = inputs.get(input).sizes();
      result.quotas[input] = new long[sizes.length];
      for (int cell = 0; cell < sizes.length; cell++) {
        result.quotas[input][cell] = RandomRounding.round(rate * sizes[cell], random);
      }
    }
    return result;
  }

  /** Spends a budget of input rows exactly, in proportion. */
  static Quotas withinBudget(List<InputSample> inputs, Request request) {
    Quotas result = new Quotas(inputs.size());
    long[] rows = inputs.stream().mapToLong(InputSample::rows).toArray();
    long[] parts = LargestRemainder.split(rows, budget(request));
    for (int input = 0; input < inputs.size(); input++) {
      UniformRandomProvider random = request.seed().stream(Seed.Purpose.ALLOCATE, input);
      result.quotas[input] =
          RandomRounding.apportion(inputs.get(input).sizes(), parts[input], random);
      result.rates[input] = rows[input] == 0 ? 1 : (double) parts[input] / (double) rows[input];
    }
    return result;
  }

  /** Allocates a budget by the paper's formulas, or for the exact optimum of its objective. */
  static Quotas forMostSamples(JoinTree tree, List<InputSample> inputs, Request request) {
    long[] sizes =
        inputs.stream()
            .flatMapToDouble(input -> Arrays.stream(input.sizes()))
            .mapToLong(size -> (long) size)
            .toArray();
    long budget = budget(request);
    Edge edge = tree.graph().edges().get(0);
    boolean theta =
        !edge.comparisons().isEmpty()
            && edge.comparisons().get(0).operator() != Edge.Operator.UNEQUAL;
    int[] roots = theta ? thetaRoots(tree, edge, inputs, request.guard()) : new int[sizes.length];
    long[] parts;
    if (request.spec().allocation() == Allocation.OPTIMAL) {
      // In the paper's count of samples, a cell's factor occurs once for itself, and once more for
      // each key that the comparison sets it against.
      int[] exponents = Arrays.stream(roots).map(root -> root + 1).toArray();
      UniformRandomProvider random = request.seed().stream(Seed.Purpose.ALLOCATE);
      parts = OptimalAllocation.allocate(sizes, exponents, budget, random, request.guard());
    } else if (theta) {
      parts = PaperAllocation.theta(sizes, roots, budget, request.guard());
    } else {
      parts = PaperAllocation.proportional(sizes, budget);
    }
    Quotas result = new Quotas(inputs.size());
    Arrays.fill(result.rates, Double.NaN);
    for (int input = 0, from = 0; input < inputs.size(); input++) {
      int to = from + inputs.get(input).sizes().length;
      result.quotas[input] = Arrays.copyOfRange(parts, from, to);
      from = to;
    }
    return result;
  }

  /**
   * Numbers the distinct keys of both inputs from 1: descending for {@code <=}, ascending for
   * {@code >=}, and from 0 for the strict forms. NULL has no place in the order, and gets 0.
   */
  private static int[] thetaRoots(JoinTree tree, Edge edge, List<InputSample> inputs, Guard guard) {
    Edge.Operator written = edge.comparisons().get(0).operator();
    Edge.Operator operator = edge.left().input() == 0 ? written : written.mirror();
    List<KeyColumn> columns = List.of(tree.table(0).column(0), tree.table(1).column(0));
    long[][] sortKeys = SortKeys.of(columns, guard);
    LongArrayList values = new LongArrayList();
    BitSet ordered = new BitSet();
    for (int input = 0; input < 2; input++) {
      for (int cell = 0; cell < inputs.get(input).sizes().length; cell++) {
        int key = inputs.get(input).firstKey(cell);
        ordered.set(values.size(), !columns.get(input).isNull(key));
        values.add(sortKeys[input][key]);
      }
    }
    long[] distinct = ordered.stream().mapToLong(values::getLong).sorted().toArray();
    int count = Ranks.removeRepeats(distinct, distinct.length);
    boolean descending = operator == Edge.Operator.LESS || operator == Edge.Operator.AT_MOST;
    int first = operator == Edge.Operator.LESS || operator == Edge.Operator.GREATER ? 0 : 1;
    int[] roots = new int[values.size()];
    ordered.stream()
        .forEach(
            cell -> {
              int place = Ranks.lowerBound(distinct, 0, count, values.getLong(cell));
              roots[cell] = first + (descending ? count - 1 - place : place);
            });
    return roots;
  }

  private static long budget(Request request) {
    return request.size().value().min(BigDecimal.valueOf(Long.MAX_VALUE)).longValue();
  }
}
