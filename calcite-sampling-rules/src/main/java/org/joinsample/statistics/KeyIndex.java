package org.joinsample.statistics;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds a table's rows by key and rank, without a scan. */
public interface KeyIndex {
  /** Returns the table version that the index describes. An outdated index is not used. */
  Object version();

  /**
   * Returns one of the rows that have a key, with all the table's columns.
   *
   * @param key one value per column; a DECIMAL comes without trailing zeros, so match it by value
   * @param rank the row's place among that key's rows in the order of a scan, from 0
   * @return the row, or null if the key has too few
   */
  @Nullable Object @Nullable [] row(List<@Nullable Object> key, long rank);
}
