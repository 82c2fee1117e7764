package org.joinsample.internal.algorithm.allocate;

import java.util.Arrays;
import org.joinsample.internal.algorithm.util.StopCheck;

/**
 * MaxRandJoin's allocations as Kamat and Nandi publish them. A cell is one key of one input. Shares
 * are rounded to nearest, so the total may miss the budget.
 */
public final class PaperAllocation {
  private static final int BISECTIONS = 100;

  private PaperAllocation() {}

  /** The combined formula, for equi-joins, outer joins, {@code <>} and cross joins. */
  public static long[] proportional(long[] sizes, long budget) {
    long whole = Arrays.stream(sizes).sum();
    if (budget >= whole) {
      return sizes.clone();
    }
    // Half up: floor(x + 1/2) is (floor(2x) + 1) / 2.
    return Arrays.stream(sizes)
        .map(size -> (RandomRounding.floorShare(size, 2 * budget, whole) + 1) / 2)
        .toArray();
  }

  /**
   * The theta algorithm: a cell is sampled at the rate A^(1/root), with A chosen to spend the
   * budget. A root of 0 means a rate of 0.
   *
   * <p>A underflows a double on ordinary data, so the search is over ln A.
   */
  public static long[] theta(long[] sizes, int[] roots, long budget, StopCheck stop) {
    if (budget >= Arrays.stream(sizes).sum()) {
      return sizes.clone();
    }
    double logA = solveLogA(sizes, roots, budget, stop);
    long[] parts = new long[sizes.length];
    Arrays.setAll(parts, cell -> Math.round(share(sizes[cell], roots[cell], logA)));
    return parts;
  }

  /** Returns the ln A at which the unrounded shares add up to the budget; at most 0. */
  public static double solveLogA(long[] sizes, int[] roots, long budget, StopCheck stop) {
    double high = 0;
    // Here even the highest rate is below 2^-64.
    double low = -45.0 * Arrays.stream(roots).max().orElse(0);
    for (int i = 0; i < BISECTIONS; i++) {
      stop.checkpoint();
      double middle = (low + high) / 2;
      double spent = 0;
      for (int cell = 0; cell < sizes.length; cell++) {
        spent += share(sizes[cell], roots[cell], middle);
      }
      if (spent < (double) budget) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private static double share(long size, int root, double logA) {
    // StrictMath, so that a seed gives the same rows on every processor.
    return root == 0 ? 0 : (double) size * StrictMath.exp(logA / root);
  }
}
