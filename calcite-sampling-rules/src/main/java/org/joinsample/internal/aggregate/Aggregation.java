package org.joinsample.internal.aggregate;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.internal.values.NumberCasts;
import org.joinsample.internal.values.ValueOrder;
import org.jspecify.annotations.Nullable;

/** One aggregate call on one group or frame: it passes over NULLs and, with DISTINCT, repeats. */
public final class Aggregation {
  private final Accumulator accumulator;
  private final @Nullable Set<@Nullable Object> seen;

  private final SqlTypeName type;
  private final boolean keepsNulls;
  private final @Nullable Object ofNoRows;

  /** Starts with no rows. The type is that of the result. */
  public Aggregation(AggregateKind kind, boolean distinct, SqlTypeName type) {
    this.type = type;
    this.keepsNulls = kind == AggregateKind.ARRAY_AGG;
    this.ofNoRows = kind == AggregateKind.SUM_OR_ZERO ? 0L : null;
    this.accumulator = kind.start();
    this.seen = distinct ? new HashSet<>() : null;
  }

  /** Takes the argument of a function that has one. */
  public void add(@Nullable Object value) {
    Object taken = keepsNulls ? Optional.ofNullable(value) : value;
    if (taken != null && (seen == null || seen.add(ValueOrder.hashKey(value)))) {
      accumulator.add(taken, taken);
    }
  }

  /** Takes the arguments of a function that has two. */
  public void add(@Nullable Object value, @Nullable Object second) {
    if (value != null
        && second != null
        && (seen == null || seen.add(ValueOrder.hashKey(new Object[] {value, second})))) {
      accumulator.add(value, second);
    }
  }

  /** Returns the value so far; more rows may follow. */
  public @Nullable Object result() {
    Object result = accumulator.result();
    return held(result == null ? ofNoRows : result, type);
  }

  /**
   * Returns a value in the class that holds a type. Only under a host's type system can that drop a
   * fraction, as in a mean that is an INTEGER.
   */
  public static @Nullable Object held(@Nullable Object value, SqlTypeName type) {
    if (!(value instanceof Number number)) {
      return value;
    }
    return switch (type) {
      case TINYINT -> Byte.valueOf(NumberCasts.toTinyint(whole(number)));
      case SMALLINT -> Short.valueOf(NumberCasts.toSmallint(whole(number)));
      case INTEGER -> Integer.valueOf(NumberCasts.toInteger(whole(number)));
      case BIGINT -> Long.valueOf(whole(number));
      case REAL -> Float.valueOf(NumberCasts.toReal(number.doubleValue()));
      case FLOAT, DOUBLE -> Double.valueOf(number.doubleValue());
      case DECIMAL -> decimal(number);
      default -> value;
    };
  }

  private static long whole(Number number) {
    return number instanceof Long integer
        ? integer
        : NumberCasts.decimalToBigint(decimal(number), RoundingMode.DOWN);
  }

  private static BigDecimal decimal(Number number) {
    return number instanceof Double approximate
        ? NumberCasts.doubleToDecimal(approximate)
        : NumberCasts.exact(number);
  }
}
