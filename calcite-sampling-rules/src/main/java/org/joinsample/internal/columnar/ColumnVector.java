package org.joinsample.internal.columnar;

import java.util.Arrays;
import org.joinsample.internal.algorithm.keys.KeyBatch;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.jspecify.annotations.Nullable;

/** One column's values for a batch of rows: primitives, codes into a dictionary, or objects. */
public final class ColumnVector {
  private final KeyType type;
  private final Object @Nullable [] dictionary;
  private final long[] longs = new long[KeyBatch.CAPACITY];
  private final boolean[] nulls = new boolean[KeyBatch.CAPACITY];
  private final @Nullable Object[] objects = new Object[KeyBatch.CAPACITY];
  private boolean hasNulls;

  /** Creates a vector. A coded type without a dictionary holds objects. */
  public ColumnVector(KeyType type, Object @Nullable [] dictionary) {
    this.type = type;
    this.dictionary = dictionary;
  }

  /** Returns the type by which {@link #longs} are encoded. */
  public KeyType type() {
    return type;
  }

  /** Returns the dictionary into which {@link #longs} point, if there is one. */
  public Object @Nullable [] dictionary() {
    return dictionary;
  }

  /** Returns whether the values are held as objects. */
  public boolean holdsObjects() {
    return type.isCoded() && dictionary == null;
  }

  /** Returns the encoded values, to be read or written. */
  public long[] longs() {
    return longs;
  }

  /** Forgets the previous batch's NULLs. */
  public void clearNulls() {
    if (hasNulls) {
      Arrays.fill(nulls, false);
      hasNulls = false;
    }
  }

  /** Marks a row as NULL. */
  public void setNull(int row) {
    longs[row] = 0;
    nulls[row] = true;
    hasNulls = true;
  }

  /** Sets a row of a vector that holds objects. */
  public void setObject(int row, Object value) {
    objects[row] = value;
  }

  /** Returns whether any row is NULL. */
  public boolean hasNulls() {
    return hasNulls;
  }

  /** Returns whether a row is NULL. */
  public boolean isNull(int row) {
    return nulls[row];
  }

  /** Returns a row's value as Calcite's runtime represents it. */
  public @Nullable Object get(int row) {
    if (nulls[row]) {
      return null;
    }
    if (dictionary != null) {
      return dictionary[(int) longs[row]];
    }
    return type.isCoded() ? objects[row] : type.decode(longs[row]);
  }
}
