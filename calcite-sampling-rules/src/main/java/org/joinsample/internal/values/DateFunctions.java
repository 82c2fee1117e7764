package org.joinsample.internal.values;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.util.Locale;
import org.apache.calcite.util.format.postgresql.CompiledDateTimeFormat;
import org.apache.calcite.util.format.postgresql.PostgresqlDateTimeFormatter;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.time.FineTime;

/**
 * Functions on dates and timestamps, which are held as days and milliseconds since 1970. An operand
 * of the class Object may also be a {@link FineTime}.
 */
public final class DateFunctions {
  private static final long MILLIS_PER_DAY = 86_400_000;

  private static final LoadingCache<String, CompiledDateTimeFormat> FORMATS =
      CacheBuilder.newBuilder()
          .maximumSize(100)
          .build(CacheLoader.from(PostgresqlDateTimeFormatter::compilePattern));

  private DateFunctions() {}

  /** Writes a timestamp as a zone's clocks show it, in a format of PostgreSQL's to_char. */
  public static String format(Object time, String format, String zone) {
    return FORMATS
        .getUnchecked(format)
        .formatDateTime(FineTime.from(time).toInstant().atZone(TimeCasts.zone(zone)), Locale.US);
  }

  private static LocalDateTime dateTime(long millis) {
    return LocalDateTime.ofInstant(Instant.ofEpochMilli(millis), ZoneOffset.UTC);
  }

  private static String unit(String name) {
    String unit = name.toLowerCase(Locale.ROOT);
    return unit.endsWith("s") ? unit.substring(0, unit.length() - 1) : unit;
  }

  /** Returns the start of a timestamp's year, month, week and so on. Weeks start on Monday. */
  public static long truncate(String unit, long millis) {
    if (!FineTime.ofMillis(millis).isFinite()) {
      return millis;
    }
    LocalDate day = dateTime(millis).toLocalDate();
    return switch (unit(unit)) {
      case "millisecond", "microsecond" -> millis;
      case "second" -> millis - Math.floorMod(millis, 1000);
      case "minute" -> millis - Math.floorMod(millis, 60_000);
      case "hour" -> millis - Math.floorMod(millis, 3_600_000);
      case "day" -> start(day);
      case "week" -> start(day.with(DayOfWeek.MONDAY));
      case "month" -> start(day.withDayOfMonth(1));
      case "quarter" -> start(day.with(IsoFields.DAY_OF_QUARTER, 1));
      case "year" -> start(day.withDayOfYear(1));
      case "decade" -> startOfYears(day, 10, 0);
      case "century" -> startOfYears(day, 100, 1);
      case "millennium" -> startOfYears(day, 1000, 1);
      default -> throw unknown("DATE_TRUNC", unit);
    };
  }

  /** Returns the start of a fine timestamp's microsecond, or of a longer unit. */
  public static FineTime truncateFine(String unit, FineTime time) {
    return unit(unit).equals("microsecond")
        ? time.floor(6)
        : FineTime.ofMillis(truncate(unit, time.floorMillis()));
  }

  private static long startOfYears(LocalDate day, int span, int firstYear) {
    return start(
        LocalDate.of(day.getYear() - Math.floorMod(day.getYear() - firstYear, span), 1, 1));
  }

  private static long start(LocalDate day) {
    return day.toEpochDay() * MILLIS_PER_DAY;
  }

  /** Counts the boundaries of a unit between two timestamps, as DuckDB does; but whole weeks. */
  public static long difference(String unit, Object first, Object second) {
    FineTime start = FineTime.from(first).finite();
    FineTime end = FineTime.from(second).finite();
    if (unit(unit).equals("microsecond")) {
      return end.floor(6).minus(start.floor(6)).toSeconds().movePointRight(6).longValueExact();
    }
    long from = start.floorMillis();
    long to = end.floorMillis();
    ChronoUnit counted =
        switch (unit(unit)) {
          case "millisecond" -> ChronoUnit.MILLIS;
          case "second" -> ChronoUnit.SECONDS;
          case "minute" -> ChronoUnit.MINUTES;
          case "hour" -> ChronoUnit.HOURS;
          case "day" -> ChronoUnit.DAYS;
          case "week" -> ChronoUnit.WEEKS;
          case "month", "quarter" -> ChronoUnit.MONTHS;
          case "year" -> ChronoUnit.YEARS;
          default -> throw unknown("DATE_DIFF", unit);
        };
    String boundary = counted == ChronoUnit.WEEKS ? "day" : unit;
    long count =
        counted.between(dateTime(truncate(boundary, from)), dateTime(truncate(boundary, to)));
    return unit(unit).equals("quarter") ? count / 3 : count;
  }

  /** Returns the seconds since 1970, or those of an interval, with their fraction. */
  public static BigDecimal epoch(Object time) {
    return NumberCasts.trimmed(FineTime.from(time).finite().toSeconds());
  }

  /** Returns the time past the minute, in units of so many digits of a second. */
  public static BigDecimal withinMinute(Object time, long digits, boolean ofInterval) {
    return NumberCasts.trimmed(
        TimeArithmetic.secondsWithinMinute(time, ofInterval).movePointRight((int) digits));
  }

  public static int minusDays(long date, long days) {
    return plusDays(date, Arithmetic.negate(days));
  }

  public static int plusDays(long date, long days) {
    long sum = FineTime.ofDays(date).isFinite() ? Arithmetic.plus(date, days) : date;
    if ((int) sum != sum) {
      throw ErrorCode.NUMERIC_OVERFLOW.exception("a date plus " + days + " days", "DATE");
    }
    return (int) sum;
  }

  public static long daysBetween(long later, long earlier) {
    return TimeArithmetic.between(FineTime.ofDays(later), FineTime.ofDays(earlier)).floorDays();
  }

  public static int makeDate(long year, long month, long day) {
    try {
      return NumberCasts.toInteger(
          LocalDate.of(
                  NumberCasts.toInteger(year),
                  NumberCasts.toInteger(month),
                  NumberCasts.toInteger(day))
              .toEpochDay());
    } catch (DateTimeException e) {
      throw ErrorCode.INVALID_VALUE
          .exception("MAKE_DATE", year + "-" + month + "-" + day, "a day that exists")
          .causedBy(e);
    }
  }

  private static JoinSampleException unknown(String function, String unit) {
    return ErrorCode.INVALID_VALUE.exception(
        function,
        "the unit '" + unit + "'",
        "year, quarter, month, week, day, hour, minute or second");
  }
}
