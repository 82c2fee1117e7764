package org.joinsample.internal.algorithm.keys;

import it.unimi.dsi.fastutil.HashCommon;
import java.math.BigDecimal;
import java.util.List;
import org.joinsample.internal.time.FineTime;
import org.jspecify.annotations.Nullable;

/** How one key column's values are held as longs, and when two of them are equal. */
public enum KeyType {
  BOOLEAN,
  BYTE,
  SHORT,
  INT,
  LONG,
  /** Held as a double, which every float is. */
  FLOAT,
  /** Equal as in PostgreSQL: NaN matches NaN, and 0.0 matches -0.0. */
  DOUBLE,
  /** A time finer than milliseconds, held as its {@link FineTime#code}. */
  FINE_TIME,
  /** Any exact number, equal by value whatever its scale. */
  DECIMAL,
  /** Comparable objects whose hash code depends on their value alone: text and bytes. */
  COMPARABLE,
  /** Any other object, equal as {@link Object#equals} has it. */
  OPAQUE;

  /** Returns whether values are held as codes in a dictionary. */
  public boolean isCoded() {
    return this == DECIMAL || this == COMPARABLE || this == OPAQUE;
  }

  /** Returns whether values are held as the bits of a double. */
  public boolean isFloating() {
    return this == FLOAT || this == DOUBLE;
  }

  /** Turns a value into a long; for types that are not coded. */
  public long encode(Object value) {
    if (value instanceof Boolean flag) {
      return flag ? 1 : 0;
    } else if (this == FINE_TIME) {
      return FineTime.from(value).code();
    }
    Number number = (Number) value;
    return switch (this) {
      // Adding zero turns -0.0 into 0.0.
      case FLOAT -> Double.doubleToLongBits(number.floatValue() + 0.0);
      case DOUBLE -> Double.doubleToLongBits(number.doubleValue() + 0.0);
      default -> number.longValue();
    };
  }

  /** Undoes {@link #encode}. */
  public Object decode(long bits) {
    return switch (this) {
      case BOOLEAN -> Boolean.valueOf(bits != 0);
      case BYTE -> Byte.valueOf((byte) bits);
      case SHORT -> Short.valueOf((short) bits);
      case INT -> Integer.valueOf((int) bits);
      case FLOAT -> Float.valueOf((float) Double.longBitsToDouble(bits));
      case DOUBLE -> Double.valueOf(Double.longBitsToDouble(bits));
      case FINE_TIME -> FineTime.ofCode(bits);
      default -> Long.valueOf(bits);
    };
  }

  /** Returns a hash that is the same for values that match, whatever their columns' types. */
  public long hash(Object value) {
    return isCoded() ? normalize(value).hashCode() : encode(value);
  }

  /** Returns a hash of some columns of a key. Keys that match across a join have the same one. */
  public static long hash(@Nullable Object[] key, int[] columns, List<KeyType> types) {
    long hash = 0;
    for (int column : columns) {
      Object value = key[column];
      hash =
          HashCommon.murmurHash3(
              hash + (value == null ? Long.MIN_VALUE : types.get(column).hash(value)));
    }
    return hash;
  }

  /** Estimates the memory of a coded value and its entry in a dictionary. */
  public static long bytesOf(Object value) {
    return 96L + (value instanceof String text ? text.length() : 0);
  }

  /** Returns the one object that stands for all that equal {@code value}; for coded types. */
  Object normalize(Object value) {
    if (this != DECIMAL) {
      return value;
    }
    BigDecimal decimal =
        value instanceof BigDecimal exact ? exact : new BigDecimal(value.toString());
    return decimal.stripTrailingZeros();
  }

  /** Compares two values of a {@link #DECIMAL} or {@link #COMPARABLE} column. */
  @SuppressWarnings("unchecked") // The planner gives these types to comparable values only.
  public static int compare(Object left, Object right) {
    return ((Comparable<Object>) left).compareTo(right);
  }
}
