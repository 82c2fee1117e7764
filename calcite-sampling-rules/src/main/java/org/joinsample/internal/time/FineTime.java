package org.joinsample.internal.time;

import com.google.common.math.IntMath;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import org.joinsample.ErrorCode;

/**
 * A timestamp, a time of day or an interval, to the nanosecond. It counts from the start of 1970,
 * from midnight or from zero, in the Gregorian calendar. A timestamp with a zone counts in UTC.
 *
 * <p>Calcite holds these as milliseconds, in a Long or an Integer. A type with more than three
 * digits of a second is <em>fine</em>, and its values are of this class. It is no Number, so code
 * that expects milliseconds fails on it, and cannot cut it.
 *
 * @param nanos from 0 to 999,999,999, also where the seconds are negative
 */
public record FineTime(long seconds, int nanos) implements Comparable<FineTime> {
  /** The most digits of a second. */
  public static final int MAX_DIGITS = 9;

  /** The start of the count. */
  public static final FineTime ZERO = new FineTime(0, 0);

  /** Later than any other. In days or milliseconds, it is the greatest int or long. */
  public static final FineTime INFINITY = new FineTime(Long.MAX_VALUE, 0);

  /** Earlier than any other. */
  public static final FineTime MINUS_INFINITY = new FineTime(-Long.MAX_VALUE, 0);

  private static final int SECONDS_PER_DAY = 86_400;
  private static final int BILLION = 1_000_000_000;
  private static final int MILLION = 1_000_000;

  /** A {@link #code} counts nanoseconds for so many seconds either side of 1970. */
  private static final long NEAR_SECONDS = 8_900_000_000L;

  private static final long NEAR_MICROS = NEAR_SECONDS * MILLION;
  private static final long NEAR_NANOS = NEAR_SECONDS * BILLION;
  private static final long FAR_SECONDS = NEAR_SECONDS + (Long.MAX_VALUE - NEAR_NANOS) / MILLION;

  /** Returns a constant. Generated code calls this. */
  public static FineTime constant(long seconds, long nanos) {
    return new FineTime(seconds, (int) nanos);
  }

  /** Returns a timestamp. */
  public static FineTime of(LocalDateTime time) {
    return new FineTime(time.toEpochSecond(ZoneOffset.UTC), time.get(ChronoField.NANO_OF_SECOND));
  }

  /** Returns a timestamp with a zone. */
  public static FineTime of(Instant time) {
    return new FineTime(time.getEpochSecond(), time.getNano());
  }

  /** Returns a time of day. */
  public static FineTime of(LocalTime time) {
    return new FineTime(time.toSecondOfDay(), time.get(ChronoField.NANO_OF_SECOND));
  }

  /** Returns an interval. */
  public static FineTime of(Duration span) {
    return new FineTime(span.getSeconds(), span.getNano());
  }

  /** Returns the midnight of a DATE. */
  public static FineTime ofDays(long days) {
    return Math.abs(days) == Integer.MAX_VALUE
        ? infinity(days)
        : new FineTime(days * SECONDS_PER_DAY, 0);
  }

  /** Returns the value that Calcite holds as milliseconds. */
  public static FineTime ofMillis(long millis) {
    return Math.abs(millis) == Long.MAX_VALUE
        ? infinity(millis)
        : new FineTime(Math.floorDiv(millis, 1000), Math.floorMod(millis, 1000) * MILLION);
  }

  /** Returns a count of microseconds. */
  public static FineTime ofMicros(long micros) {
    return new FineTime(Math.floorDiv(micros, MILLION), Math.floorMod(micros, MILLION) * 1000);
  }

  /** Returns a count of seconds, rounded to a nanosecond. */
  public static FineTime ofSeconds(BigDecimal seconds) {
    BigDecimal rounded = seconds.setScale(MAX_DIGITS, RoundingMode.HALF_EVEN);
    BigDecimal whole = rounded.setScale(0, RoundingMode.FLOOR);
    if (whole.abs().compareTo(BigDecimal.valueOf(Long.MAX_VALUE / 1000)) >= 0) {
      throw ErrorCode.NUMERIC_OVERFLOW.exception(whole + " seconds", "an INTERVAL");
    }
    return new FineTime(whole.longValue(), rounded.subtract(whole).unscaledValue().intValue());
  }

  /** Returns a value of any precision: this class, or Calcite's milliseconds. */
  public static FineTime from(Object held) {
    return held instanceof FineTime fine ? fine : ofMillis(((Number) held).longValue());
  }

  private static FineTime infinity(long sign) {
    return sign < 0 ? MINUS_INFINITY : INFINITY;
  }

  /** Undoes {@link #code}. */
  public static FineTime ofCode(long code) {
    if (Math.abs(code) <= NEAR_NANOS) {
      return new FineTime(Math.floorDiv(code, BILLION), Math.floorMod(code, BILLION));
    }
    return Math.abs(code) == Long.MAX_VALUE
        ? infinity(code)
        : ofMicros(code - Long.signum(code) * (NEAR_NANOS - NEAR_MICROS));
  }

  /**
   * Returns a long that compares as this does, for keys and columns of primitives.
   *
   * <p>A long cannot count the nanoseconds of 10,000 years. So the code counts nanoseconds in the
   * years 1688 to 2251, and microseconds beyond them, as far as 8500 BC and AD 12,400. Every
   * precision has this one code, so keys of two precisions match as they are.
   */
  public long code() {
    if (seconds >= -NEAR_SECONDS && seconds < NEAR_SECONDS) {
      return seconds * BILLION + nanos;
    } else if (!isFinite()) {
      return seconds;
    } else if (!hasCode()) {
      throw ErrorCode.NUMERIC_OVERFLOW.exception(
          timestampText(),
          "a key or a file's column, which has nanoseconds in the years 1688 to 2251, and microseconds in the years 1 to 9999");
    }
    return seconds * MILLION + nanos / 1000 + Long.signum(seconds) * (NEAR_NANOS - NEAR_MICROS);
  }

  /** Returns the code of a count of microseconds, whose greatest value stands for infinity. */
  public static long codeOfMicros(long micros) {
    if (Math.abs(micros) < NEAR_MICROS) {
      return micros * 1000;
    }
    return Math.abs(micros) == Long.MAX_VALUE ? micros : ofMicros(micros).code();
  }

  /** Returns the code of a count of nanoseconds, whose greatest value stands for infinity. */
  public static long codeOfNanos(long nanos) {
    return Math.abs(nanos) < NEAR_NANOS || Math.abs(nanos) == Long.MAX_VALUE
        ? nanos
        : new FineTime(Math.floorDiv(nanos, BILLION), Math.floorMod(nanos, BILLION)).code();
  }

  /** Returns whether {@link #code} can hold this. */
  public boolean hasCode() {
    return (seconds >= -NEAR_SECONDS && seconds < NEAR_SECONDS)
        || (nanos % 1000 == 0 && Math.abs(seconds) < FAR_SECONDS)
        || !isFinite();
  }

  /** Returns whether this is neither infinity. */
  public boolean isFinite() {
    return Math.abs(seconds) != Long.MAX_VALUE;
  }

  /** Returns this, or fails if it is infinite. */
  public FineTime finite() {
    if (!isFinite()) {
      throw ErrorCode.INVALID_VALUE.exception("This function", timestampText(), "a finite time");
    }
    return this;
  }

  /** Returns the digits of a second that it takes to write this, in threes. */
  public int digits() {
    return nanos == 0 ? 0 : nanos % MILLION == 0 ? 3 : nanos % 1000 == 0 ? 6 : MAX_DIGITS;
  }

  /** Returns the sum with an interval. Infinity stays as it is. */
  public FineTime plus(FineTime span) {
    if (!isFinite()) {
      return this;
    }
    int sum = nanos + span.finite().nanos;
    return new FineTime(Math.addExact(seconds, span.seconds + sum / BILLION), sum % BILLION);
  }

  /** Returns the difference from a time, or less an interval. */
  public FineTime minus(FineTime other) {
    return plus(other.negated());
  }

  /** Returns an interval with the other sign. */
  public FineTime negated() {
    return nanos == 0 ? new FineTime(-seconds, 0) : new FineTime(-seconds - 1, BILLION - nanos);
  }

  /** Returns an interval without its sign. */
  public FineTime abs() {
    return seconds < 0 ? negated() : this;
  }

  /** Returns the latest value with so many digits of a second that is not after this. */
  public FineTime floor(int digits) {
    return new FineTime(seconds, nanos - nanos % step(digits));
  }

  /** Returns the earliest value with so many digits of a second that is not before this. */
  public FineTime ceil(int digits) {
    return plus(new FineTime(0, step(digits) - 1)).floor(digits);
  }

  /** Returns the nearest value with so many digits of a second; of two, the later. */
  public FineTime round(int digits) {
    return plus(new FineTime(0, step(digits) / 2)).floor(digits);
  }

  /** Returns an interval with its digits cut off, toward zero. */
  public FineTime cut(int digits) {
    return seconds < 0 ? ceil(digits) : floor(digits);
  }

  private static int step(int digits) {
    return IntMath.pow(10, MAX_DIGITS - digits);
  }

  /** Returns the time since the last midnight. */
  public FineTime timeOfDay() {
    return new FineTime(Math.floorMod(finite().seconds, SECONDS_PER_DAY), nanos);
  }

  /** Returns the DATE on which this falls. */
  public int floorDays() {
    return isFinite()
        ? Math.toIntExact(Math.floorDiv(seconds, SECONDS_PER_DAY))
        : Long.signum(seconds) * Integer.MAX_VALUE;
  }

  /** Returns the millisecond in which this falls. */
  public long floorMillis() {
    return isFinite() ? Math.addExact(Math.multiplyExact(seconds, 1000), nanos / MILLION) : seconds;
  }

  /** Returns the seconds, with their fraction. */
  public BigDecimal toSeconds() {
    return BigDecimal.valueOf(seconds).add(BigDecimal.valueOf(nanos, MAX_DIGITS));
  }

  /** Returns a timestamp. */
  public LocalDateTime toLocalDateTime() {
    return LocalDateTime.ofEpochSecond(finite().seconds, nanos, ZoneOffset.UTC);
  }

  /** Returns a timestamp with a zone. */
  public Instant toInstant() {
    return Instant.ofEpochSecond(finite().seconds, nanos);
  }

  /** Returns a time of day. */
  public LocalTime toLocalTime() {
    return toLocalDateTime().toLocalTime();
  }

  /** Returns an interval. */
  public Duration toDuration() {
    return Duration.ofSeconds(seconds, nanos);
  }

  /** Writes a timestamp with as much of a fraction as it has. */
  public String timestampText() {
    return TimeText.timestamp(this, 0, "");
  }

  /** Writes a time of day with as much of a fraction as it has. */
  public String timeText() {
    return TimeText.time(this, 0);
  }

  @Override
  public int compareTo(FineTime other) {
    return seconds == other.seconds
        ? Integer.compare(nanos, other.nanos)
        : Long.compare(seconds, other.seconds);
  }

  @Override
  public String toString() {
    return timestampText();
  }
}
