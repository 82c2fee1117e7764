package org.joinsample.columnar;

import org.jspecify.annotations.Nullable;

/** Takes a batch of one column's values. A host calls it, and does not implement it. */
public interface ColumnWriter {
  /**
   * Sets an integer of any width, a BOOLEAN as 0 or 1, a DATE as days, or a time as milliseconds.
   */
  void setLong(int index, long value);

  /** Sets a REAL or a DOUBLE. */
  void setDouble(int index, double value);

  /** Sets NULL, or a value of any type in the class that the table's scan gives it. */
  void setObject(int index, @Nullable Object value);
}
