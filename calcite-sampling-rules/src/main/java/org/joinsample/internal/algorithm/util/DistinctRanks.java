package org.joinsample.internal.algorithm.util;

import java.util.Arrays;

/**
 * A list of ranks or positions without its repeats, so that each row is read once.
 *
 * @param sorted the distinct ones that are not negative, in ascending order
 * @param slots for each one in the list, its index in {@code sorted}, or -1 if it is negative
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record DistinctRanks(long[] sorted, int[] slots) {
  /** The memory that {@link #of} needs for each rank, while it runs. */
  private static final long SORT_BYTES = 24;

  /** Finds the distinct ranks, and reserves the memory of the result. */
  public static DistinctRanks of(long[] ranks, Guard guard) {
    guard.reserve((SORT_BYTES + Integer.BYTES) * ranks.length, "the sampled rows");
    long[] sorted = ranks.clone();
    int[] order = RadixSort.identity(ranks.length);
    RadixSort.sort(sorted, order, guard);
    int[] slots = new int[ranks.length];
    int distinct = 0;
    for (int i = 0; i < sorted.length; i++) {
      long rank = sorted[i];
      if (rank >= 0 && (distinct == 0 || rank != sorted[distinct - 1])) {
        sorted[distinct++] = rank;
      }
      slots[order[i]] = distinct - 1;
    }
    guard.release(SORT_BYTES * ranks.length);
    return new DistinctRanks(Arrays.copyOf(sorted, distinct), slots);
  }
}
