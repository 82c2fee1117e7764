package org.joinsample.internal.algorithm.util;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.LongSampler;
import org.apache.commons.rng.sampling.distribution.UniformLongSampler;

/** Chooses ranks at random. */
public final class Ranks {
  private Ranks() {}

  /**
   * Returns {@code count} distinct ranks below {@code size} in ascending order, each choice equally
   * likely.
   *
   * <p>Time and memory are linear in {@code count}, whatever the size.
   */
  public static long[] choose(long size, int count, UniformRandomProvider random) {
    if (count == 1) {
      return new long[] {random.nextLong(size)};
    } else if (count > size / 4) {
      return select(size, count, random);
    }
    // Drawing until there are enough distinct ranks favours no subset, by symmetry.
    long[] ranks = new long[count];
    int filled = 0;
    while (filled < count) {
      for (int i = filled; i < count; i++) {
        ranks[i] = random.nextLong(size);
      }
      if (filled == 0) {
        RadixSort.sort(ranks);
      } else {
        mergeTail(ranks, filled);
      }
      filled = removeRepeats(ranks, count);
    }
    return ranks;
  }

  /** Returns independent ranks below {@code size}, as they were drawn. */
  public static long[] independent(long size, int count, UniformRandomProvider random) {
    long[] ranks = new long[count];
    // The prepared sampler saves a division per draw, and costs one to prepare.
    LongSampler sampler =
        count <= 1 ? () -> random.nextLong(size) : UniformLongSampler.of(random, 0, size - 1);
    for (int i = 0; i < count; i++) {
      ranks[i] = sampler.sample();
    }
    return ranks;
  }

  /** Moves the distinct values of a sorted prefix to its front, and returns their number. */
  public static int removeRepeats(long[] sorted, int length) {
    int distinct = 0;
    for (int i = 0; i < length; i++) {
      if (distinct == 0 || sorted[i] != sorted[distinct - 1]) {
        sorted[distinct++] = sorted[i];
      }
    }
    return distinct;
  }

  /** Returns the first index in [from, to) whose value is at least {@code value}, or to. */
  public static int lowerBound(long[] sorted, int from, int to, long value) {
    // Written so that the compiler can avoid a branch, which would be mispredicted half the time.
    int low = from;
    int length = to - from;
    while (length > 1) {
      int half = length >>> 1;
      low = sorted[low + half - 1] < value ? low + half : low;
      length -= half;
    }
    return length == 1 && sorted[low] < value ? low + 1 : low;
  }

  /** Returns the first index in [from, to) whose value is above {@code value}, or to. */
  public static int upperBound(long[] sorted, int from, int to, long value) {
    return value == Long.MAX_VALUE ? to : lowerBound(sorted, from, to, value + 1);
  }

  /** Selection sampling (Knuth's Algorithm S): one coin per rank, so only for dense choices. */
  private static long[] select(long size, int count, UniformRandomProvider random) {
    long[] ranks = new long[count];
    int filled = 0;
    for (long rank = 0; filled < count; rank++) {
      if (random.nextLong(size - rank) < count - filled) {
        ranks[filled++] = rank;
      }
    }
    return ranks;
  }

  private static void mergeTail(long[] ranks, int sorted) {
    long[] tail = Arrays.copyOfRange(ranks, sorted, ranks.length);
    RadixSort.sort(tail);
    int head = sorted - 1;
    int next = tail.length - 1;
    for (int out = ranks.length - 1; next >= 0; out--) {
      ranks[out] = head >= 0 && ranks[head] > tail[next] ? ranks[head--] : tail[next--];
    }
  }
}
