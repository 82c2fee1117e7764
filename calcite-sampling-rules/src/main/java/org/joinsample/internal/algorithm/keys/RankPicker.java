package org.joinsample.internal.algorithm.keys;

/**
 * Finds the rows with given ranks during one scan. Each key counts down to its next wanted row,
 * which is the paper's coin of 1/(m - i + 1) with the outcome chosen in advance.
 */
public final class RankPicker {
  private final long[] ranks;
  private final long[] countdown;
  private final int[] next;
  private final int[] idOfRank;

  /**
   * Creates a picker.
   *
   * @param idOfKey the id that the scan will report for each key of the table
   * @param ranks distinct, in ascending order
   */
  public RankPicker(KeyTable table, int[] idOfKey, int idCount, long[] ranks) {
    this.ranks = ranks;
    this.countdown = new long[idCount];
    this.next = new int[idCount];
    this.idOfRank = new int[ranks.length];
    int key = 0;
    for (int i = 0; i < ranks.length; i++) {
      key = table.keyOf(ranks[i], key);
      int id = idOfKey[key];
      idOfRank[i] = id;
      if (countdown[id] == 0) {
        countdown[id] = ranks[i] - table.start(key) + 1;
        next[id] = i;
      }
    }
  }

  /** Takes the next row's key id, and returns the index of the row's rank, or -1 if unwanted. */
  public int pick(int id) {
    if (id < 0 || id >= countdown.length || --countdown[id] != 0) {
      return -1;
    }
    int index = next[id]++;
    if (index + 1 < ranks.length && idOfRank[index + 1] == id) {
      countdown[id] = ranks[index + 1] - ranks[index];
    }
    return index;
  }
}
