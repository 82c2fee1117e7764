package org.joinsample.internal.algorithm.keys;

/** A source of keys that gives the same rows in the same order each time it is scanned. */
public interface KeyScan {
  /**
   * Counts every row with the counter, and shows the visitor the ids that it gave them. It stops
   * early if the counter is full.
   */
  void scan(KeyCounter counter, Visitor visitor);

  /** Sees the key ids of consecutive rows. A row that is filtered out has the id -1. */
  interface Visitor {
    /** Takes the first {@code rows} ids, from an array that is used again. */
    void visit(int[] ids, int rows);
  }
}
