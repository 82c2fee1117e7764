package org.joinsample.statistics;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a table knows about its join keys. A Calcite {@code Table} implements this, or returns it
 * from {@code Wrapper.unwrap}.
 *
 * <p>Statistics affect speed, never the answer. Counts are checked whenever the table is scanned,
 * and replaced if they are wrong. Only counts and indexes that carry the table's current {@link
 * #version} are trusted without a scan.
 *
 * <p>Columns are ordinals in the table's row type. Values are as the table's scan returns them: a
 * DATE is an {@code Integer}, for one. The methods are called when a query is planned and again
 * each time it runs, so they should be cheap.
 */
public interface TableStatistics {
  /**
   * Returns a value that changes, by {@code equals}, whenever the rows or their order change; or
   * null if the table cannot tell. A table with a version has its counts cached.
   */
  default @Nullable Object version() {
    return null;
  }

  /** Returns the number of rows for each value of these columns, or null if it is not known. */
  default @Nullable KeyCounts counts(List<Integer> columns) {
    return null;
  }

  /** Returns an index on these columns, or null if there is none. */
  default @Nullable KeyIndex index(List<Integer> columns) {
    return null;
  }
}
