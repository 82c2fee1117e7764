package org.joinsample.columnar;

/** One version of a table's rows, which do not change. Several threads may read it at once. */
public interface ColumnSource {
  /** Returns the number of rows. Their positions count from 0. */
  long rowCount();

  /**
   * Writes one column's value at {@code positions[i]} as the value {@code i}, for each {@code i}
   * below {@code count}.
   *
   * @param column the column's index in the table's row type
   * @param positions consecutive ones in a scan; otherwise in any order, and with repeats. The
   *     array is used again.
   * @param count at most 2,048
   */
  void read(int column, long[] positions, int count, ColumnWriter values);
}
