package org.joinsample.internal.algorithm.allocate;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.internal.algorithm.util.RadixSort;

/**
 * Rounds shares as {@link RandomRounding} does, but fast where the strata far outnumber the draws,
 * as on a key/foreign-key join.
 *
 * <p>Strata with a tiny share are pooled, and the pool is rounded with the others. Its draws then
 * go to distinct strata by Brewer's (1975) method, whose chances are exactly proportional to size
 * and pay no heed to the strata's order.
 */
public final class SparseRounding {
  private static final int BLOCKS = 3;

  /** A pool gets at most four times its share, so no pooled stratum's chance exceeds a quarter. */
  private static final double TINY_SHARE = 1.0 / 16;

  private static final int PIECES_PER_DRAW = 4;
  private static final int STRIDE = 16;

  private final double[] sizes;
  private final int[] blocks;
  private final double tiny;
  private final boolean oneBlock;
  private final double[][] pooledBefore;
  private final IntArrayList large = new IntArrayList();

  private SparseRounding(double[] sizes, int[] blocks, double tiny) {
    this.sizes = sizes;
    this.blocks = blocks;
    this.tiny = tiny;
    this.oneBlock = blocks.length == 0;
    this.pooledBefore = new double[oneBlock ? 1 : BLOCKS][(sizes.length + STRIDE - 1) / STRIDE + 1];
    for (int stride = 0; stride * STRIDE < sizes.length; stride++) {
      double first = 0;
      for (int stratum = stride * STRIDE;
          stratum < Math.min(sizes.length, (stride + 1) * STRIDE);
          stratum++) {
        if (sizes[stratum] >= tiny) {
          large.add(stratum);
        } else if (oneBlock || blocks[stratum] == 0) {
          first += sizes[stratum];
        } else {
          pooledBefore[blocks[stratum]][stride + 1] += sizes[stratum];
        }
      }
      pooledBefore[0][stride + 1] = first;
      for (double[] before : pooledBefore) {
        before[stride + 1] += before[stride];
      }
    }
  }

  /**
   * Returns the strata that get draws, in ascending order, with their numbers of draws.
   *
   * @param blocks each stratum's block, or an empty array if all are in block 0
   * @param whole the sum of the sizes
   */
  public static List<Allotment> apportion(
      double[] sizes, int[] blocks, double whole, long total, UniformRandomProvider random) {
    return total == 0
        ? List.of()
        : new SparseRounding(sizes, blocks, TINY_SHARE * whole / (double) total)
            .apportion(whole, total, random);
  }

  private List<Allotment> apportion(double whole, long total, UniformRandomProvider random) {
    long[] parts = large.isEmpty() && oneBlock ? new long[] {total} : round(whole, total, random);
    BitSet drawn = new BitSet(sizes.length);
    for (int unit = 0; unit < large.size(); unit++) {
      drawn.set(large.getInt(unit), parts[unit] > 0);
    }
    for (int block = 0; block < pooledBefore.length; block++) {
      drawDistinct(block, (int) parts[large.size() + block], random, drawn);
    }
    List<Allotment> allotments = new ArrayList<>();
    int unit = 0;
    for (int stratum = drawn.nextSetBit(0); stratum >= 0; stratum = drawn.nextSetBit(stratum + 1)) {
      while (unit < large.size() && large.getInt(unit) < stratum) {
        unit++;
      }
      boolean isLarge = unit < large.size() && large.getInt(unit) == stratum;
      allotments.add(new Allotment(stratum, isLarge ? parts[unit] : 1));
    }
    return allotments;
  }

  /** Returns the draws of each large stratum, and then those of each block's pool. */
  private long[] round(double whole, long total, UniformRandomProvider random) {
    DoubleArrayList units = new DoubleArrayList();
    IntArrayList unitBlocks = new IntArrayList();
    for (int stratum : large.toIntArray()) {
      units.add(sizes[stratum]);
      unitBlocks.add(oneBlock ? 0 : blocks[stratum]);
    }
    for (int block = 0; block < pooledBefore.length; block++) {
      // In pieces, so that the pool trades draws with the large strata as its members would.
      double rest = pooled(block);
      for (long pieces = Math.max(1, (long) (PIECES_PER_DRAW * rest / whole * (double) total));
          pieces > 0;
          pieces--) {
        double piece = Math.floor(rest / (double) pieces);
        units.add(piece);
        unitBlocks.add(block);
        rest -= piece;
      }
    }
    long[] parts =
        RandomRounding.apportion(units.toDoubleArray(), unitBlocks.toIntArray(), total, random);
    long[] draws = new long[large.size() + pooledBefore.length];
    for (int unit = 0; unit < parts.length; unit++) {
      draws[unit < large.size() ? unit : large.size() + unitBlocks.getInt(unit)] += parts[unit];
    }
    return draws;
  }

  /**
   * Brewer draws a new stratum in proportion to p(r - p) / (r - p x left), where p is its chance
   * and r the chance not yet used. That is done here by proposing in proportion to p, and
   * rejecting.
   */
  private void drawDistinct(int block, int count, UniformRandomProvider random, BitSet drawn) {
    double unused = count;
    double largestChance = count * tiny / pooled(block);
    for (int left = count; left > 0; ) {
      double[] proposedSizes = new double[left];
      int[] proposed = propose(block, proposedSizes, random);
      for (int i = 0; i < proposed.length; i++) {
        int stratum = proposed[i];
        if (stratum < 0 || drawn.get(stratum)) {
          continue;
        }
        double chance = count * proposedSizes[i] / pooled(block);
        if (left == 1
            || random.nextDouble() * boost(largestChance, unused, left)
                < boost(chance, unused, left)) {
          drawn.set(stratum);
          unused -= chance;
          left--;
        }
      }
    }
  }

  private static double boost(double chance, double unused, int left) {
    return (unused - chance) / (unused - chance * left);
  }

  /**
   * Returns independent pooled strata, each in proportion to its size; or -1 where rounding past
   * 2^53 found none. They are looked up in ascending order, which is much faster.
   *
   * @param proposedSizes is as long as the result, and gets the strata's sizes
   */
  private int[] propose(int block, double[] proposedSizes, UniformRandomProvider random) {
    int count = proposedSizes.length;
    long[] targets = new long[count];
    Arrays.setAll(targets, i -> random.nextLong() >>> 11);
    int[] order = RadixSort.identity(count);
    RadixSort.sort(targets, order);
    double[] before = pooledBefore[block];
    int[] strata = new int[count];
    int stride = 0;
    for (int i = 0; i < count; i++) {
      double target = (double) targets[i] * 0x1p-53 * pooled(block);
      while (stride + 1 < before.length && before[stride + 1] <= target) {
        stride++;
      }
      int stratum = find(block, stride * STRIDE, target - before[stride]);
      strata[order[i]] = stratum;
      proposedSizes[order[i]] = stratum < 0 ? 0 : sizes[stratum];
    }
    return strata;
  }

  private int find(int block, int from, double offset) {
    double rest = offset;
    for (int stratum = from; stratum < sizes.length; stratum++) {
      if (sizes[stratum] < tiny && (oneBlock || blocks[stratum] == block)) {
        rest -= sizes[stratum];
        if (rest < 0) {
          return stratum;
        }
      }
    }
    return -1;
  }

  private double pooled(int block) {
    return pooledBefore[block][pooledBefore[block].length - 1];
  }
}
