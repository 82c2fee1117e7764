package org.joinsample.internal.algorithm.keys;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.joinsample.internal.algorithm.util.RadixSort;
import org.joinsample.internal.algorithm.util.Ranks;
import org.jspecify.annotations.Nullable;

/**
 * An input's distinct keys in canonical order, with their row counts. Immutable.
 *
 * <p>The input's rows, ordered by key and then as they were read, have <em>ranks</em> 0, 1, 2 and
 * so on. A draw is such a rank.
 */
public final class KeyTable {
  private final List<KeyColumn> columns;
  private final long[] starts;

  KeyTable(List<KeyColumn> columns, long[] starts) {
    this.columns = List.copyOf(columns);
    this.starts = starts;
  }

  static long bytes(int keys, int columns) {
    return 8L * keys * (columns + 2);
  }

  /** Estimates the memory that this table holds. */
  public long bytes() {
    return bytes(size(), columns.size()) + columns.stream().mapToLong(KeyColumn::valueBytes).sum();
  }

  /** Estimates the most memory that it takes to count an input with these keys and join it. */
  public double countingBytes() {
    return countingBytes(size(), columns.size())
        + columns.stream().mapToDouble(KeyColumn::valueBytes).sum();
  }

  /** The same, apart from the values of coded columns. */
  public static double countingBytes(double keys, int columns) {
    return keys * (48 + 24.0 * columns);
  }

  /** Returns the number of distinct keys. */
  public int size() {
    return starts.length - 1;
  }

  /** Returns the number of rows. */
  public long rows() {
    return starts[size()];
  }

  /** Returns the number of rows that have a key. */
  public long count(int key) {
    return starts[key + 1] - starts[key];
  }

  /** Returns the rank of a key's first row. */
  public long start(int key) {
    return starts[key];
  }

  /** Returns the key of the row with a rank, which must be {@code from} or a later key. */
  public int keyOf(long rank, int from) {
    return rank < starts[from + 1] ? from : Ranks.upperBound(starts, from, size(), rank) - 1;
  }

  /** Returns one column. */
  public KeyColumn column(int column) {
    return columns.get(column);
  }

  /** Returns a key's values. */
  public List<@Nullable Object> values(int key) {
    List<@Nullable Object> values = new ArrayList<>();
    for (KeyColumn column : columns) {
      values.add(column.value(key));
    }
    return values;
  }

  /** Returns the runs of keys that share their first columns. */
  public KeyRuns runs(int leadingColumns) {
    int[] runStarts = null;
    int runs = leadingColumns == columns.size() ? size() : 0;
    for (int key = runs; key < size(); key++) {
      boolean same = key > 0;
      for (int column = 0; same && column < leadingColumns; column++) {
        same = columns.get(column).same(key, key - 1);
      }
      if (same && runStarts == null) {
        runStarts = RadixSort.identity(size());
      } else if (!same && runStarts != null) {
        runStarts[runs] = key;
      }
      runs += same ? 0 : 1;
    }
    return new KeyRuns(runStarts, runs, size());
  }

  /** Returns this table followed by {@code copies} more keys of one row each. */
  public KeyTable append(List<? extends @Nullable Object> key, int copies) {
    if (copies == 0) {
      return this;
    }
    List<KeyColumn> longer = new ArrayList<>();
    for (int column = 0; column < columns.size(); column++) {
      longer.add(columns.get(column).append(Collections.nCopies(copies, key.get(column))));
    }
    long[] moreStarts = Arrays.copyOf(starts, starts.length + copies);
    for (int i = starts.length; i < moreStarts.length; i++) {
      moreStarts[i] = moreStarts[i - 1] + 1;
    }
    return new KeyTable(longer, moreStarts);
  }
}
