package org.joinsample.internal.algorithm.count;

/** One row of a join: for each input, a key and a place among that key's rows. Used again. */
public final class JoinRow {
  final int[] bounds = new int[Partners.MAX_BOUNDS];
  private final int[] keys;
  private final long[] places;

  /** Creates a row over so many inputs. */
  public JoinRow(int inputs) {
    keys = new int[inputs];
    places = new long[inputs];
  }

  /** Sets one input's part. */
  public void set(int input, int key, long place) {
    keys[input] = key;
    places[input] = place;
  }

  /** Returns each input's key. The array is shared. */
  public int[] keys() {
    return keys;
  }

  /** Returns which of its key's rows an input contributes. */
  public long place(int input) {
    return places[input];
  }
}
