package org.joinsample.internal.algorithm.keys;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One column of a {@link KeyTable}: a value for each distinct key. Immutable. */
public final class KeyColumn {
  private final KeyType type;
  private final long[] values;
  private final BitSet nulls;
  private final Object[] dictionary;
  private final long valueBytes;

  KeyColumn(KeyType type, long[] values, BitSet nulls, Object[] dictionary) {
    this.type = type;
    this.values = values;
    this.nulls = nulls;
    this.dictionary = dictionary;
    // Only the values in use: which others a dictionary holds depends on how it was filled.
    BitSet used = new BitSet();
    for (int key = 0; type.isCoded() && key < values.length; key++) {
      if (!nulls.get(key)) {
        used.set((int) values[key]);
      }
    }
    this.valueBytes = used.stream().mapToLong(code -> KeyType.bytesOf(dictionary[code])).sum();
  }

  /** Estimates the memory of the distinct values of a coded column. */
  long valueBytes() {
    return valueBytes;
  }

  /** Returns how the values are held. */
  public KeyType type() {
    return type;
  }

  /** Returns the number of keys. */
  public int size() {
    return values.length;
  }

  /** Returns whether a key's value is NULL. */
  public boolean isNull(int key) {
    return nulls.get(key);
  }

  /** Returns whether a key's value is TRUE, in a boolean column. */
  public boolean isTrue(int key) {
    return values[key] != 0;
  }

  /** Returns whether two keys have the same value, taking NULL as one. */
  public boolean same(int key, int other) {
    return values[key] == values[other] && isNull(key) == isNull(other);
  }

  /** Returns a key's value. */
  public @Nullable Object value(int key) {
    if (isNull(key)) {
      return null;
    }
    return type.isCoded() ? dictionary[(int) values[key]] : type.decode(values[key]);
  }

  /** Returns whether a key's value equals the given one. */
  public boolean holds(int key, @Nullable Object other) {
    if (other == null || isNull(key)) {
      return other == null && isNull(key);
    }
    return type.isCoded()
        ? type.normalize(other).equals(value(key))
        : type.encode(other) == values[key];
  }

  long[] bits() {
    return values;
  }

  BitSet nulls() {
    return nulls;
  }

  Object[] dictionary() {
    return dictionary;
  }

  KeyColumn append(List<? extends @Nullable Object> more) {
    long[] longer = Arrays.copyOf(values, values.length + more.size());
    BitSet moreNulls = (BitSet) nulls.clone();
    List<Object> entries = new ArrayList<>(Arrays.asList(dictionary));
    for (int i = 0; i < more.size(); i++) {
      Object value = more.get(i);
      if (value == null) {
        moreNulls.set(values.length + i);
      } else if (type.isCoded()) {
        longer[values.length + i] = entries.size();
        entries.add(type.normalize(value));
      } else {
        longer[values.length + i] = type.encode(value);
      }
    }
    return new KeyColumn(type, longer, moreNulls, entries.toArray());
  }
}
