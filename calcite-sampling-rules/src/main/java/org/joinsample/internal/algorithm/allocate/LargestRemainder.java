package org.joinsample.internal.algorithm.allocate;

import com.google.common.primitives.Longs;
import java.util.Arrays;

/** Splits a budget of rows among inputs, in proportion to their sizes. */
public final class LargestRemainder {
  private LargestRemainder() {}

  /**
   * Returns each input's part: at least one if it has rows, and never more than it has. Equal
   * remainders favour the earlier input.
   *
   * @param budget at least the number of inputs
   */
  public static long[] split(long[] sizes, long budget) {
    long whole = Arrays.stream(sizes).sum();
    if (budget >= whole) {
      return sizes.clone();
    }
    long[] parts = new long[sizes.length];
    long[] remainders = new long[sizes.length];
    for (int i = 0; i < sizes.length; i++) {
      parts[i] = RandomRounding.floorShare(sizes[i], budget, whole);
      remainders[i] = sizes[i] * budget - parts[i] * whole;
    }
    for (long left = budget - Arrays.stream(parts).sum(); left > 0; left--) {
      int winner = Longs.indexOf(remainders, Longs.max(remainders));
      parts[winner]++;
      remainders[winner] = -1;
    }
    for (int i = 0; i < sizes.length; i++) {
      if (parts[i] == 0 && sizes[i] > 0) {
        parts[Longs.indexOf(parts, Longs.max(parts))]--;
        parts[i] = 1;
      }
    }
    return parts;
  }
}
