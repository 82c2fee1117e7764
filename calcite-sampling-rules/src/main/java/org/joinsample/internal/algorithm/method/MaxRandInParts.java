package org.joinsample.internal.algorithm.method;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.estimate.Design;
import org.joinsample.internal.algorithm.estimate.ProductDesign;
import org.joinsample.internal.algorithm.estimate.RareKeyVariance;
import org.joinsample.internal.algorithm.graph.Edge;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.Ranks;
import org.joinsample.internal.algorithm.util.Seed;

/**
 * {@link MaxRandJoin} in parts, all at one rate. A split input is sampled anew in each part, where
 * it has other keys. A whole input has one seed, and so the same sample in every part.
 */
final class MaxRandInParts implements PartSampler {
  private static final long BYTES_PER_DRAWN_CELL = 24;

  private final Request request;
  private final List<DrawnCells> inputs = new ArrayList<>();
  private double matched;
  private double padded;
  private double rate;

  MaxRandInParts(List<int[]> split, Request request) {
    this.request = request;
    split.forEach(columns -> inputs.add(new DrawnCells(columns.length > 0)));
  }

  @Override
  public void measure(JoinTree part, Guard guard) {
    boolean outer = part.graph().edges().stream().anyMatch(Edge::isOuter);
    double[] blocks =
        outer ? part.strata(guard).blockSizes() : new double[] {part.ranked().size(), 0, 0};
    matched += blocks[0];
    padded += blocks[1] + blocks[2];
  }

  @Override
  public void allocate() {
    double rows = request.rowsOf(matched + padded);
    request.checkRoomFor(rows);
    if (rows == 0 || rows >= matched + padded) {
      rate = rows == 0 ? 0 : 1;
    } else if (padded == 0) {
      rate = StrictMath.pow(rows / matched, 1.0 / inputs.size());
    } else {
      // An outer join has two inputs here, so rows = matched x rate^2 + padded x rate.
      rate = 2 * rows / (padded + Math.sqrt(padded * padded + 4 * matched * rows));
    }
    inputs.forEach(input -> input.variance = new RareKeyVariance(rate, matched + padded));
  }

  @Override
  public Draws draw(int index, JoinTree part, Request forPart) {
    IntFunction<Seed> seeds = input -> inputs.get(input).split ? forPart.seed() : request.seed();
    List<InputSample> samples = InputSample.of(part, input -> inputs.get(input).split);
    Quotas quotas = Quotas.atRate(samples, rate, seeds);
    Draws draws = MaxRandJoin.join(part, List.of(), samples, quotas, seeds, forPart);
    double[][] joinRows = MaxRandJoin.joinRowsByCell(part, samples);
    for (int input = 0; input < inputs.size(); input++) {
      DrawnCells drawn = inputs.get(input);
      drawn.addRows(draws, input);
      drawn.addCells(part.table(input), samples.get(input), quotas.of(input), joinRows[input]);
    }
    return draws;
  }

  @Override
  public Design design() {
    return new ProductDesign(
        inputs.stream().map(DrawnCells::factor).toList(),
        inputs.stream().mapToDouble(DrawnCells::shortfall).toArray());
  }

  /** One input's drawn cells. The ranks of a split input run on from part to part. */
  private final class DrawnCells {
    final boolean split;
    final LongArrayList ranks = new LongArrayList();
    final LongArrayList starts = new LongArrayList();
    final DoubleArrayList sizes = new DoubleArrayList();
    final LongArrayList quotas = new LongArrayList();
    RareKeyVariance variance = new RareKeyVariance(0, 1);
    double[] wholeJoinRows = new double[0];
    long rowsBefore;

    DrawnCells(boolean split) {
      this.split = split;
    }

    void addRows(Draws draws, int input) {
      request.guard().reserve((long) Long.BYTES * draws.size(), "the sampled rows");
      for (int row = 0; row < draws.size(); row++) {
        long rank = draws.rank(input, row);
        ranks.add(rank == Draws.PADDED ? rank : rowsBefore + rank);
      }
    }

    /**
     * A whole input's cells are all kept, once, since their rows in the join add up over the parts.
     */
    void addCells(KeyTable table, InputSample sample, long[] drawn, double[] joinRows) {
      int before = starts.size();
      for (int cell = 0; (split || before == 0) && cell < drawn.length; cell++) {
        if (!split || drawn[cell] > 0) {
          starts.add(rowsBefore + table.start(sample.firstKey(cell)));
          sizes.add(sample.sizes()[cell]);
          quotas.add(drawn[cell]);
        }
      }
      request
          .guard()
          .reserve(BYTES_PER_DRAWN_CELL * (starts.size() - before), "the samples of the inputs");
      if (split) {
        variance.add(sample.sizes(), drawn, joinRows);
        rowsBefore += table.rows();
      } else {
        double[] earlier = Arrays.copyOf(wholeJoinRows, joinRows.length);
        Arrays.setAll(earlier, cell -> earlier[cell] + joinRows[cell]);
        wholeJoinRows = earlier;
      }
    }

    double shortfall() {
      return (split
              ? variance
              : variance.add(sizes.toDoubleArray(), quotas.toLongArray(), wholeJoinRows))
          .shortfall();
    }

    ProductDesign.Factor factor() {
      long[] firstRanks = starts.toLongArray();
      return new ProductDesign.Factor(
          rate,
          false,
          sizes.toDoubleArray(),
          quotas.toLongArray(),
          ranks::getLong,
          rank -> Ranks.upperBound(firstRanks, 0, firstRanks.length, rank) - 1);
    }
  }
}
