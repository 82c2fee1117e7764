package org.joinsample.internal.values;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.apache.calcite.DataContext;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.ErrorCode;
import org.joinsample.internal.time.FineTime;
import org.joinsample.internal.time.TimeText;
import org.jspecify.annotations.Nullable;

/**
 * The operators on times that are finer than milliseconds. Generated code calls these methods. An
 * operand of the class Object is a {@link FineTime}, or Calcite's milliseconds.
 */
public final class TimeArithmetic {
  private TimeArithmetic() {}

  /** Returns a value of any precision as a fine one. */
  public static FineTime widen(Object value) {
    return FineTime.from(value);
  }

  /** Returns a negative number if the first value is the earlier or the shorter. */
  public static long compare(Object a, Object b) {
    return widen(a).compareTo(widen(b));
  }

  /** Adds an interval to a timestamp or to another interval. */
  public static FineTime plus(Object a, Object b) {
    return widen(a).plus(widen(b));
  }

  /** Subtracts an interval or a time. */
  public static FineTime minus(Object a, Object b) {
    return widen(a).minus(widen(b));
  }

  /** Returns the time between two times, which must be finite. */
  public static FineTime between(Object later, Object earlier) {
    return widen(later).finite().minus(widen(earlier).finite());
  }

  /** Adds months by a zone's calendar. A day that the month lacks becomes its last. */
  public static FineTime plusMonths(Object time, long months, String zone) {
    FineTime local = TimeCasts.toLocal(widen(time), TimeCasts.zone(zone));
    return local.isFinite()
        ? TimeCasts.toInstant(
            FineTime.of(local.toLocalDateTime().plusMonths(months)), TimeCasts.zone(zone))
        : local;
  }

  /** Returns a time of day that has run past midnight as a clock shows it. */
  public static FineTime timeOfDay(FineTime time) {
    return time.timeOfDay();
  }

  /** Returns an interval with the other sign. */
  public static FineTime negate(FineTime span) {
    return span.negated();
  }

  /** Returns an interval without its sign. */
  public static FineTime abs(FineTime span) {
    return span.abs();
  }

  /** Multiplies an interval by a number, to so many digits of a second. */
  public static FineTime times(FineTime span, Object factor, int digits) {
    return FineTime.ofSeconds(
        span.toSeconds().multiply(decimal(factor)).setScale(digits, RoundingMode.HALF_EVEN));
  }

  /** Divides an interval by a number, to so many digits of a second. */
  public static FineTime divide(FineTime span, Object divisor, int digits) {
    if (decimal(divisor).signum() == 0) {
      throw ErrorCode.DIVISION_BY_ZERO.exception("an interval / 0");
    }
    return FineTime.ofSeconds(
        span.toSeconds().divide(decimal(divisor), digits, RoundingMode.HALF_EVEN));
  }

  private static BigDecimal decimal(Object number) {
    return number instanceof Double || number instanceof Float
        ? NumberCasts.doubleToDecimal(((Number) number).doubleValue())
        : NumberCasts.exact(number);
  }

  /** Rounds down or up to so many digits of a second. */
  public static FineTime toDigits(FineTime time, int digits, boolean up) {
    return up ? time.ceil(digits) : time.floor(digits);
  }

  /** Returns an interval with its further digits cut off. */
  public static FineTime cut(Object span, int digits) {
    return widen(span).cut(digits);
  }

  /** Returns the time past the minute, in units of so many digits of a second. */
  public static long withinMinute(Object value, int digits, boolean ofInterval) {
    return secondsWithinMinute(value, ofInterval).movePointRight(digits).longValue();
  }

  /** Returns the seconds past the minute. Those of a negative interval are negative. */
  public static BigDecimal secondsWithinMinute(Object value, boolean ofInterval) {
    FineTime time = widen(value).finite();
    return ofInterval
        ? time.toSeconds().remainder(BigDecimal.valueOf(60))
        : new FineTime(Math.floorMod(time.seconds(), 60), time.nanos()).toSeconds();
  }

  /** Returns the millisecond in which a value falls. */
  public static long millis(FineTime value) {
    return value.floorMillis();
  }

  /** Reads a count of seconds. */
  public static FineTime parseSeconds(String seconds) {
    return FineTime.ofSeconds(new BigDecimal(seconds));
  }

  /** Returns a value that a function which knows only milliseconds can take, or fails. */
  public static FineTime requireMillis(FineTime value, String function) {
    if (value.digits() > SqlTypeName.MAX_DATETIME_PRECISION) {
      throw ErrorCode.INVALID_VALUE.exception(
          function,
          "a time that is finer than milliseconds",
          "a CAST to TIMESTAMP(3) or TIME(3), which cuts it");
    }
    return value;
  }

  /** Writes an interval. */
  public static String intervalText(FineTime span, SqlTypeName type) {
    return TimeText.interval(span, type, SqlTypeName.MAX_DATETIME_PRECISION);
  }

  /** Returns NULL. */
  public static @Nullable FineTime none() {
    return null;
  }

  /** Returns the value of a statement's parameter. */
  public static @Nullable FineTime parameter(DataContext execution, String name) {
    return (FineTime) execution.get(name);
  }
}
