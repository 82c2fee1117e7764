package org.joinsample.internal.columnar;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Some columns of a list of rows, ready to be copied into result rows a batch at a time. */
public interface FetchedRows {
  /** Rows without columns. */
  FetchedRows NO_COLUMNS = (from, count, rows, field) -> {};

  /**
   * Copies {@code count} rows of the list, starting at {@code from}, into the first of {@code
   * rows}. The columns go to {@code field} and the fields after it. A padded row's fields are left
   * as they are.
   */
  void copy(int from, int count, @Nullable Object[][] rows, int field);

  /**
   * Returns a list whose i-th row is {@code values[slots[i]]}, or is padded if that slot is
   * negative.
   */
  static FetchedRows of(@Nullable Object[][] values, int[] slots) {
    return (from, count, rows, field) -> {
      for (int row = 0; row < count; row++) {
        int slot = slots[from + row];
        if (slot >= 0) {
          System.arraycopy(values[slot], 0, rows[row], field, values[slot].length);
        }
      }
    };
  }

  /** The same for rows of one column, which are given as its values. */
  static FetchedRows ofColumn(@Nullable Object[] values, int[] slots) {
    return (from, count, rows, field) -> {
      for (int row = 0; row < count; row++) {
        int slot = slots[from + row];
        if (slot >= 0) {
          rows[row][field] = values[slot];
        }
      }
    };
  }

  /** Returns the columns of several lists of one column each, side by side. */
  static FetchedRows sideBySide(List<FetchedRows> columns) {
    return (from, count, rows, field) -> {
      for (int i = 0; i < columns.size(); i++) {
        columns.get(i).copy(from, count, rows, field + i);
      }
    };
  }
}
