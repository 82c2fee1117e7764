package org.joinsample.internal.files;

import java.sql.SQLException;
import java.util.List;
import org.joinsample.internal.algorithm.util.StopCheck;

/**
 * The rows of a table's parts, as DuckDB reads them. Parts are known by their ascending indexes.
 */
sealed interface Storage permits ParquetStorage, TextStorage {
  /** Returns the columns that the files themselves hold. */
  List<FileColumn> columns();

  /** The same whenever it is asked, so that plans do not depend on what was read. */
  double estimatedRows();

  /** Returns the number of rows in each of some parts, or fails on one that does not fit. */
  long[] rows(List<Integer> parts, StopCheck stop) throws SQLException;

  /**
   * Returns a query for the rows of some parts, in order. Its columns are c0, c1 and so on, then
   * {@code part}, an index into {@code wanted}, and {@code part_row}, which counts from 0 in each.
   */
  String select(List<Integer> wanted, StopCheck stop) throws SQLException;

  /** Frees what DuckDB holds. */
  void discard() throws SQLException;
}
