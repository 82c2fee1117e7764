package org.joinsample.internal.algorithm.allocate;

import com.google.common.primitives.Ints;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.joinsample.internal.algorithm.util.RadixSort;
import org.joinsample.internal.algorithm.util.StopCheck;

/**
 * The integer allocation with the most possible samples: it maximises the product over cells of
 * C(size, part)^exponent.
 *
 * <p>The logarithm is a sum of concave terms, in which a cell's next row gains exponent x ln((size
 * - part) / (part + 1)). Taking the largest gains is therefore exact. A bisection finds a gain that
 * nearly spends the budget, and a heap hands out the rest; the time does not grow with the budget.
 */
public final class OptimalAllocation {
  private static final int BISECTIONS = 64;

  private OptimalAllocation() {}

  /**
   * Returns each cell's part. Ties are broken at random, so that no key is favoured by its place.
   *
   * @param exponents all positive
   */
  public static long[] allocate(
      long[] sizes, int[] exponents, long budget, UniformRandomProvider random, StopCheck stop) {
    if (budget >= Arrays.stream(sizes).sum()) {
      return sizes.clone();
    }
    long[] parts = new long[sizes.length];
    // No gain is further from zero than this, since no size reaches e^45.
    double high = 45.0 * Ints.max(exponents);
    double low = -high;
    for (int i = 0; i < BISECTIONS; i++) {
      stop.checkpoint();
      double middle = (low + high) / 2;
      if (takeGainsAbove(middle, sizes, exponents, parts) > budget) {
        low = middle;
      } else {
        high = middle;
      }
    }
    // Stop a little short, so that rounding cannot settle a tie before the heap does.
    long left =
        budget - takeGainsAbove(high + 1e-9 * (1 + Math.abs(high)), sizes, exponents, parts);

    int[] tieBreak = ArraySampler.shuffle(random, RadixSort.identity(sizes.length));
    double[] gains = new double[sizes.length];
    Arrays.setAll(gains, cell -> gain(sizes[cell], exponents[cell], parts[cell]));
    IntHeapPriorityQueue best =
        new IntHeapPriorityQueue(
            RadixSort.identity(sizes.length),
            (a, b) ->
                gains[a] == gains[b]
                    ? Integer.compare(tieBreak[a], tieBreak[b])
                    : Double.compare(gains[b], gains[a]));
    for (; left > 0; left--) {
      stop.checkpoint(left);
      int cell = best.firstInt();
      gains[cell] = gain(sizes[cell], exponents[cell], ++parts[cell]);
      best.changed();
    }
    return parts;
  }

  private static double gain(long size, int exponent, long part) {
    return exponent * StrictMath.log((double) (size - part) / (double) (part + 1));
  }

  private static long takeGainsAbove(
      double threshold, long[] sizes, int[] exponents, long[] parts) {
    long total = 0;
    int exponent = 0;
    double ratio = 0;
    for (int cell = 0; cell < sizes.length; cell++) {
      if (exponents[cell] != exponent) {
        exponent = exponents[cell];
        ratio = StrictMath.exp(threshold / exponent);
      }
      // (size - x) / (x + 1) > ratio exactly when x + 1 < (size + 1) / (ratio + 1).
      long part = (long) Math.ceil(((double) sizes[cell] + 1) / (ratio + 1)) - 1;
      parts[cell] = Math.max(0, Math.min(sizes[cell], part));
      total += parts[cell];
    }
    return total;
  }
}
