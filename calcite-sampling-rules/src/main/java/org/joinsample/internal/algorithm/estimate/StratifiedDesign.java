package org.joinsample.internal.algorithm.estimate;

import com.google.common.base.Suppliers;
import com.google.common.primitives.Ints;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.joinsample.internal.algorithm.util.RadixSort;

/**
 * A stratified sample whose proportional shares were rounded at random, to make a fixed total.
 *
 * <p>A <em>block</em> is a set of strata whose total is rounded too: the matched rows of the first
 * join, or one side's unmatched rows. A row that rounding gives to one stratum is taken from
 * another in its block, and likewise among blocks. With many small strata that is all the variance,
 * and it is that of a simple random sample.
 */
public final class StratifiedDesign implements Design {
  private final SimpleDesign weights;

  /** Built when the first margin is asked for, which most samples never do. */
  private final Supplier<Layout> layout;

  /** The blocks that have rows, the variance of each one's count, and each row's stratum. */
  @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
  private record Layout(List<DrawnStrata> blocks, double[] roundings, int[] strataOf) {}

  /**
   * Describes a sample that has {@code counts[h]} rows of stratum h, stratum after stratum.
   *
   * @param blocks the block within which each stratum's share was rounded
   */
  public StratifiedDesign(
      double joinSize, double[] strataSizes, int[] blocks, long[] counts, boolean withReplacement) {
    weights = new SimpleDesign(joinSize, (int) Arrays.stream(counts).sum(), withReplacement, 0);
    layout = Suppliers.memoize(() -> lay(strataSizes, blocks, counts));
  }

  private Layout lay(double[] sizes, int[] blockOf, long[] counts) {
    double rate = 1 / weight(0);
    int blockCount = Ints.max(blockOf) + 1;
    double[] shares = new double[blockCount];
    double[] drawn = new double[blockCount];
    int[] strataOf = new int[weights.sampleSize()];
    for (int stratum = 0, row = 0; stratum < counts.length; stratum++) {
      shares[blockOf[stratum]] += rate * sizes[stratum];
      drawn[blockOf[stratum]] += (double) counts[stratum];
      Arrays.fill(strataOf, row, row + (int) counts[stratum], stratum);
      row += (int) counts[stratum];
    }
    int[] seen = IntStream.range(0, blockCount).filter(block -> drawn[block] > 0).toArray();
    double[] roundings =
        Arrays.stream(seen)
            .mapToDouble(block -> DrawnStrata.rounding(shares[block], drawn[block]))
            .toArray();
    DrawnStrata.correctForFew(roundings);
    List<DrawnStrata> blocks = new ArrayList<>();
    for (int block : seen) {
      blocks.add(
          new DrawnStrata(
              rate, sizes, counts, id -> blockOf[id] == block, true, weights.withReplacement()));
    }
    return new Layout(blocks, roundings, strataOf);
  }

  @Override
  public double weight(int row) {
    return weights.weight(row);
  }

  @Override
  public boolean isCensus() {
    return weights.isCensus();
  }

  @Override
  public double total(int[] rows, double[] values) {
    return weights.total(rows, values);
  }

  @Override
  public Spread spread(int[] rows, double[] values) {
    Layout laid = layout.get();
    int[] order = RadixSort.identity(rows.length);
    IntArrays.unstableSort(order, (a, b) -> Integer.compare(rows[a], rows[b]));
    double[] means = new double[laid.blocks().size()];
    double variance = 0;
    double cubes = 0;
    double noise = 0;
    for (int block = 0; block < means.length; block++) {
      DrawnStrata strata = laid.blocks().get(block);
      IntArrayList strataOf = new IntArrayList();
      DoubleArrayList members = new DoubleArrayList();
      for (int i : order) {
        int stratum = strata.find(laid.strataOf()[rows[i]]);
        if (stratum >= 0) {
          strataOf.add(stratum);
          members.add(values[i]);
        }
      }
      StratifiedSum sum = new StratifiedSum(strata, strataOf.toIntArray(), members.toDoubleArray());
      means[block] = sum.meanOfRoundedRows();
      variance += sum.variance();
      cubes += sum.cubes();
      noise += sum.noise();
    }
    variance += Moments.of(means.length, i -> means[i], i -> laid.roundings()[i], 0).squares();
    double freedom = noise > 0 ? variance * variance / noise : Double.POSITIVE_INFINITY;
    return Spread.of(weight(0), variance, cubes, Math.min(values.length - 1, Math.max(1, freedom)));
  }
}
