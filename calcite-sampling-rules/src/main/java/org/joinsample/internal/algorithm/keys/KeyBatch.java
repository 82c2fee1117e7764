package org.joinsample.internal.algorithm.keys;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The keys of a run of rows, column by column. A reader fills it and hands it to a counter. */
public final class KeyBatch {
  /** The most rows in a batch. */
  public static final int CAPACITY = 2048;

  /** The most columns in a key: each has a bit in a row's mask of NULLs. */
  public static final int MAX_COLUMNS = Long.SIZE;

  final long[][] values;
  final long[] nulls = new long[CAPACITY];
  boolean hasNulls;
  private final KeyType[] types;
  private final ValueDictionary[] dictionaries;

  KeyBatch(List<KeyType> types, ValueDictionary[] dictionaries) {
    this.types = types.toArray(KeyType[]::new);
    this.dictionaries = dictionaries;
    this.values = new long[this.types.length][CAPACITY];
  }

  /** Sets one value. */
  public void set(int column, int row, @Nullable Object value) {
    if (value == null) {
      setNull(column, row);
    } else {
      values[column][row] = encode(column, value);
    }
  }

  /** Gives a row the previous row's value, without looking it up. */
  public void repeat(int column, int row) {
    values[column][row] = values[column][row - 1];
    nulls[row] |= nulls[row - 1] & (1L << column);
  }

  /** Marks one value as NULL. */
  public void setNull(int column, int row) {
    values[column][row] = 0;
    nulls[row] |= 1L << column;
    hasNulls = true;
  }

  /** Returns a value's encoding, for a reader that writes {@link #column} itself. */
  public long encode(int column, Object value) {
    KeyType type = types[column];
    return type.isCoded() ? dictionaries[column].code(value) : type.encode(value);
  }

  /** Returns a column's encoded values, to be written. */
  public long[] column(int column) {
    return values[column];
  }
}
