package org.joinsample.internal.algorithm.count;

import org.joinsample.internal.algorithm.util.StopCheck;

/**
 * The keys of one input that match each key of another, as a few ranges of one fixed sequence. This
 * is all that counting and drawing know about a join condition.
 */
interface Partners {
  /** The size of an array that can hold any key's ranges. */
  int MAX_BOUNDS = 2 * (Integer.SIZE + 2);

  /** Returns the partner keys in the order to which the ranges refer. A key may recur. */
  int[] order();

  /** Writes the start and end of each of a key's ranges, and returns how many ints it wrote. */
  int ranges(int key, int[] bounds);

  /** Returns, for each key, the sum over its ranges. */
  default double[] totals(RangeSums sums, int keys, StopCheck stop) {
    double[] totals = new double[keys];
    int[] bounds = new int[MAX_BOUNDS];
    for (int key = 0; key < keys; key++) {
      stop.checkpoint(key);
      int length = ranges(key, bounds);
      for (int i = 0; i < length; i += 2) {
        totals[key] += sums.sum(bounds[i], bounds[i + 1]);
      }
    }
    return totals;
  }
}
