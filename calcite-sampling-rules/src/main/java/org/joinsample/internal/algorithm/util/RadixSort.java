package org.joinsample.internal.algorithm.util;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Stable least-significant-digit sorts. Unlike the library sorts they skip the bits that all keys
 * share, and return at once on sorted input, which is what key columns mostly are.
 */
public final class RadixSort {
  private static final int MAX_DIGIT_BITS = 12;
  private static final int SMALL = 256;

  private RadixSort() {}

  /** Returns 0, 1, ..., size - 1. */
  public static int[] identity(int size) {
    int[] order = new int[size];
    for (int i = 0; i < size; i++) {
      order[i] = i;
    }
    return order;
  }

  /** Sorts in place. */
  public static void sort(long[] keys) {
    if (keys.length < SMALL) {
      Arrays.sort(keys);
    } else {
      sort(keys, null);
    }
  }

  /** Reorders {@code order} by {@code keyOf[order[i]]}, and returns the keys in that order. */
  public static long[] sortBy(int[] order, long[] keyOf, StopCheck guard) {
    long[] keys = new long[order.length];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = keyOf[order[i]];
    }
    sort(keys, order, guard);
    return keys;
  }

  /** Sorts {@code keys} in place, and moves each payload with its key. */
  public static void sort(long[] keys, int @Nullable [] payload) {
    sort(keys, payload, StopCheck.NEVER);
  }

  /** The same, for arrays that may be long enough to delay a stop. */
  public static void sort(long[] keys, int @Nullable [] payload, StopCheck guard) {
    long min = Long.MAX_VALUE;
    long max = Long.MIN_VALUE;
    boolean sorted = true;
    for (long key : keys) {
      sorted &= key >= max;
      min = Math.min(min, key);
      max = Math.max(max, key);
    }
    if (sorted) {
      return;
    }
    int bits = Long.SIZE - Long.numberOfLeadingZeros(max - min);
    int passes = (bits + MAX_DIGIT_BITS - 1) / MAX_DIGIT_BITS;
    int digitBits = (bits + passes - 1) / passes;
    int mask = (1 << digitBits) - 1;
    long[] from = keys;
    long[] to = new long[keys.length];
    int[] payloadFrom = payload == null ? new int[0] : payload;
    int[] payloadTo = new int[payloadFrom.length];
    int[] next = new int[mask + 2];
    for (int shift = 0; shift < bits; shift += digitBits) {
      Arrays.fill(next, 0);
      for (long key : from) {
        next[((int) ((key - min) >>> shift) & mask) + 1]++;
      }
      for (int digit = 0; digit < mask; digit++) {
        next[digit + 1] += next[digit];
      }
      for (int i = 0; i < from.length; i++) {
        guard.checkpoint(i);
        int at = next[(int) ((from[i] - min) >>> shift) & mask]++;
        to[at] = from[i];
        if (payload != null) {
          payloadTo[at] = payloadFrom[i];
        }
      }
      long[] spare = from;
      from = to;
      to = spare;
      int[] sparePayload = payloadFrom;
      payloadFrom = payloadTo;
      payloadTo = sparePayload;
    }
    if (from != keys) {
      System.arraycopy(from, 0, keys, 0, keys.length);
      if (payload != null) {
        System.arraycopy(payloadFrom, 0, payload, 0, payload.length);
      }
    }
  }
}
