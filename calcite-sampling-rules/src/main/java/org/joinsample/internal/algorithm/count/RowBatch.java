package org.joinsample.internal.algorithm.count;

/**
 * Rows of a join, input by input: a key, and a place among that key's rows. Used again.
 *
 * <p>Ranks are resolved a batch at a time, one step for all rows before the next. The steps read
 * scattered memory, and in this order the processor can wait for several rows at once.
 */
public final class RowBatch {
  /** The most rows in a batch. */
  public static final int CAPACITY = 256;

  final int[][] keys;
  final long[][] places;
  final int[] bounds = new int[Partners.MAX_BOUNDS];
  final int[] from = new int[CAPACITY];
  final int[] to = new int[CAPACITY];

  /** Creates a batch over so many inputs. */
  public RowBatch(int inputs) {
    keys = new int[inputs][CAPACITY];
    places = new long[inputs][CAPACITY];
  }

  /** Returns each row's key of an input. The array is shared. */
  public int[] keys(int input) {
    return keys[input];
  }

  /** Returns which of its key's rows an input contributes to each row. The array is shared. */
  public long[] places(int input) {
    return places[input];
  }
}
