package org.joinsample.columnar;

/**
 * A table whose values can be read by column and position. A Calcite table implements this, or
 * returns one from {@code unwrap}, beside its usual way of being scanned.
 *
 * <p>A sample then reads the columns of its keys and its filter once, and the other columns for the
 * drawn rows only. Queries without a sample scan the table as before.
 */
public interface ColumnarTable {
  /**
   * Returns the table's rows as they are now, in the order of its scan. Return equal sources for as
   * long as the rows are the same, and their key counts are cached.
   */
  ColumnSource open();
}
