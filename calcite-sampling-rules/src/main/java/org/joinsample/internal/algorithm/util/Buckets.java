package org.joinsample.internal.algorithm.util;

/** Items grouped by a dense id with a counting sort; within an id they keep their order. */
public final class Buckets {
  private final int[] starts;
  private final int[] items;

  /** Groups the indexes of {@code ids}, leaving out those whose id is negative. */
  public Buckets(int[] ids, int idCount) {
    int[] next = new int[idCount + 2];
    for (int id : ids) {
      if (id >= 0) {
        next[id + 2]++;
      }
    }
    for (int id = 2; id < next.length; id++) {
      next[id] += next[id - 1];
    }
    items = new int[next[idCount + 1]];
    for (int i = 0; i < ids.length; i++) {
      if (ids[i] >= 0) {
        items[next[ids[i] + 1]++] = i;
      }
    }
    starts = next;
  }

  /** Returns the indexes, grouped by id. The array is shared. */
  public int[] items() {
    return items;
  }

  /** Returns where an id's items start, which is where the previous id's end. */
  public int start(int id) {
    return starts[id];
  }
}
