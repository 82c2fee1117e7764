package org.joinsample.internal.algorithm.util;

import java.util.Arrays;

/** One input's rank in each row of a sample. It takes four bytes a row unless the input is huge. */
public final class RankColumn {
  private final boolean wide;
  private int[] ints = new int[0];
  private long[] longs = new long[0];

  /** Creates an empty column for an input with so many rows. */
  public RankColumn(long inputRows) {
    this.wide = bytesPerRow(inputRows) == Long.BYTES;
  }

  /** Returns the memory of one rank in an input with so many rows. */
  public static int bytesPerRow(long inputRows) {
    return inputRows > Integer.MAX_VALUE ? Long.BYTES : Integer.BYTES;
  }

  /** Makes room for so many rows. */
  public void ensureCapacity(int rows) {
    if (wide && longs.length < rows) {
      longs = Arrays.copyOf(longs, rows);
    } else if (!wide && ints.length < rows) {
      ints = Arrays.copyOf(ints, rows);
    }
  }

  /** Returns a row's rank. */
  public long get(int row) {
    return wide ? longs[row] : ints[row];
  }

  /** Sets a row's rank. */
  public void set(int row, long rank) {
    if (wide) {
      longs[row] = rank;
    } else {
      ints[row] = (int) rank;
    }
  }

  /** Returns the memory held. */
  public long bytes() {
    return (long) Integer.BYTES * ints.length + (long) Long.BYTES * longs.length;
  }
}
