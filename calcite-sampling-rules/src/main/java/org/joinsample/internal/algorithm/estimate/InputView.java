package org.joinsample.internal.algorithm.estimate;

import java.util.Arrays;
import java.util.function.LongToIntFunction;
import org.joinsample.internal.algorithm.util.RadixSort;
import org.joinsample.internal.algorithm.util.Ranks;

/**
 * Some result rows of MaxRandJoin, as one input sees them.
 *
 * @param ranks the input row that each result row uses; negative for padding
 * @param strataOf that row's stratum; negative for padding
 * @param sum the sum over the input's rows of what each contributes
 * @param observations the distinct input rows, and the padded result rows
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and read in tight loops.
record InputView(
    DrawnStrata strata, long[] ranks, int[] strataOf, StratifiedSum sum, int observations) {
  static InputView of(
      DrawnStrata strata, long[] ranks, LongToIntFunction stratumOf, double[] values) {
    long[] sorted = ranks.clone();
    int[] order = RadixSort.identity(ranks.length);
    RadixSort.sort(sorted, order);
    int[] strataOf = new int[ranks.length];
    Arrays.fill(strataOf, -1);
    int padded = Ranks.lowerBound(sorted, 0, sorted.length, 0);
    int[] rowStrata = new int[ranks.length];
    double[] contributions = new double[ranks.length];
    int rows = 0;
    for (int i = padded; i < sorted.length; i++) {
      if (i == padded || sorted[i] != sorted[i - 1]) {
        rowStrata[rows++] = stratumOf.applyAsInt(sorted[i]);
      }
      strataOf[order[i]] = rowStrata[rows - 1];
      contributions[rows - 1] += values[order[i]];
    }
    StratifiedSum sum =
        new StratifiedSum(
            strata, Arrays.copyOf(rowStrata, rows), Arrays.copyOf(contributions, rows));
    return new InputView(strata, ranks, strataOf, sum, padded + rows);
  }
}
