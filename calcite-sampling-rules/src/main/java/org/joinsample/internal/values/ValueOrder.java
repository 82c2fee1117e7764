package org.joinsample.internal.values;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.jspecify.annotations.Nullable;

/**
 * The equality and order of SQL values, where Java's differ. NaN equals itself and is the greatest
 * number, -0.0 equals 0.0, and a decimal's scale does not count.
 */
public final class ValueOrder {
  private ValueOrder() {}

  /** Returns a long that compares as the value does. */
  public static long sortKey(double value) {
    long bits = Double.doubleToLongBits(value);
    return bits < 0 ? -(bits & Long.MAX_VALUE) : bits;
  }

  /** Returns the one double that stands for all that equal this one. */
  public static double canonical(double value) {
    return value + 0.0;
  }

  /** Returns the one decimal that stands for all that equal this one, with at least a scale. */
  public static BigDecimal canonical(BigDecimal value, long scale) {
    if (value.scale() == scale) {
      return value;
    }
    BigDecimal trimmed = NumberCasts.trimmed(value);
    return trimmed.scale() < scale ? trimmed.setScale((int) scale) : trimmed;
  }

  /** Returns an object that is equal for equal values of one SQL type. */
  public static @Nullable Object hashKey(@Nullable Object value) {
    if (value instanceof BigDecimal decimal) {
      return decimal.stripTrailingZeros();
    } else if (value instanceof Double || value instanceof Float) {
      return canonical(((Number) value).doubleValue());
    } else if (value instanceof Object[] fields) {
      return hashKey(fields, 0, fields.length);
    }
    return value;
  }

  /** Returns a list that is equal for rows whose fields in a range are equal, or both NULL. */
  public static List<@Nullable Object> hashKey(@Nullable Object[] row, int from, int to) {
    @Nullable Object[] key = new Object[to - from];
    for (int i = 0; i < key.length; i++) {
      key[i] = hashKey(row[from + i]);
    }
    return Arrays.asList(key);
  }

  /** Compares two values of one SQL type. Within an array, NULL is the greatest. */
  public static int compare(@Nullable Object a, @Nullable Object b) {
    if (a == null || b == null) {
      return Boolean.compare(a == null, b == null);
    } else if (a instanceof Double || a instanceof Float) {
      return Long.compare(sortKey(((Number) a).doubleValue()), sortKey(((Number) b).doubleValue()));
    } else if (a instanceof Object[] first && b instanceof Object[] second) {
      return Arrays.compare(first, second, ValueOrder::compare);
    } else if (a instanceof List<?> first && b instanceof List<?> second) {
      return compare(first.toArray(), second.toArray());
    }
    return KeyType.compare(a, b);
  }

  /** GREATEST of two, which passes over a NULL. */
  public static @Nullable Object greatest(@Nullable Object a, @Nullable Object b) {
    return a == null || (b != null && compare(b, a) > 0) ? b : a;
  }

  /** LEAST of two, which passes over a NULL. */
  public static @Nullable Object least(@Nullable Object a, @Nullable Object b) {
    return compare(b, a) < 0 ? b : a;
  }
}
