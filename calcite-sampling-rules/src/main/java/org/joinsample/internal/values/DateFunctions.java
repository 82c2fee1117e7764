package org.joinsample.internal.values;

import com.google.common.base.Strings;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;

/** Functions on dates and timestamps, which are held as days and milliseconds since 1970. */
public final class DateFunctions {
  private static final long MILLIS_PER_DAY = 86_400_000;

  /** A day, perhaps a time, and perhaps an offset, which a type without a zone ignores. */
  private static final Pattern TIMESTAMP =
      Pattern.compile(
          "(\\d{1,4})-(\\d\\d?)-(\\d\\d?)"
              + "(?:[ T](\\d\\d?):(\\d\\d?)(?::(\\d\\d?)(?:\\.(\\d+))?)? ?(?:Z|[+-]\\d\\d(?::?\\d\\d)?)?)?");

  private DateFunctions() {}

  private static LocalDateTime dateTime(long millis) {
    return LocalDateTime.ofInstant(Instant.ofEpochMilli(millis), ZoneOffset.UTC);
  }

  private static String unit(String name) {
    String unit = name.toLowerCase(Locale.ROOT);
    return unit.endsWith("s") ? unit.substring(0, unit.length() - 1) : unit;
  }

  /** Returns the start of a timestamp's year, month, week and so on. Weeks start on Monday. */
  public static long truncate(String unit, long millis) {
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

  private static long startOfYears(LocalDate day, int span, int firstYear) {
    return start(
        LocalDate.of(day.getYear() - Math.floorMod(day.getYear() - firstYear, span), 1, 1));
  }

  private static long start(LocalDate day) {
    return day.toEpochDay() * MILLIS_PER_DAY;
  }

  /** Counts the boundaries of a unit between two timestamps, as DuckDB does; but whole weeks. */
  public static long difference(String unit, long from, long to) {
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
  public static BigDecimal epoch(long millis) {
    return NumberCasts.trimmed(BigDecimal.valueOf(millis, 3));
  }

  /** Returns the milliseconds past the minute with a scale, which is 3 for seconds. */
  public static BigDecimal withinMinute(long millis, long scale, boolean ofInterval) {
    return NumberCasts.trimmed(
        BigDecimal.valueOf(
            ofInterval ? millis % 60_000 : Math.floorMod(millis, 60_000), (int) scale));
  }

  public static int minusDays(long date, long days) {
    return plusDays(date, Arithmetic.negate(days));
  }

  public static int plusDays(long date, long days) {
    long sum = Arithmetic.plus(date, days);
    if ((int) sum != sum) {
      throw ErrorCode.NUMERIC_OVERFLOW.exception("a date plus " + days + " days", "DATE");
    }
    return (int) sum;
  }

  public static long daysBetween(long later, long earlier) {
    return later - earlier;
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

  public static int parseDate(String text) {
    return (int) Math.floorDiv(parse(text, "DATE"), MILLIS_PER_DAY);
  }

  /** Keeps milliseconds, which are all that a TIMESTAMP holds. */
  public static long parseTimestamp(String text) {
    return parse(text, "TIMESTAMP");
  }

  private static long parse(String text, String type) {
    Matcher parts = TIMESTAMP.matcher(text.strip());
    if (!parts.matches()) {
      throw ErrorCode.INVALID_TEXT.exception(text, type);
    }
    IntUnaryOperator part =
        group -> Integer.parseInt("0" + Strings.nullToEmpty(parts.group(group)));
    int millis = Integer.parseInt((Strings.nullToEmpty(parts.group(7)) + "000").substring(0, 3));
    try {
      return start(LocalDate.of(part.applyAsInt(1), part.applyAsInt(2), part.applyAsInt(3)))
          + 1000L
              * LocalTime.of(part.applyAsInt(4), part.applyAsInt(5), part.applyAsInt(6))
                  .toSecondOfDay()
          + millis;
    } catch (DateTimeException e) {
      throw ErrorCode.INVALID_TEXT.exception(text, type).causedBy(e);
    }
  }

  /** Writes a timestamp with as much of a fraction as it has. */
  public static String timestampText(long millis) {
    LocalDateTime time = dateTime(millis);
    return time.toLocalDate() + " " + DateTimeFormatter.ISO_LOCAL_TIME.format(time);
  }

  /** Writes a time of day with as much of a fraction as it has. */
  public static String timeText(long millis) {
    return DateTimeFormatter.ISO_LOCAL_TIME.format(dateTime(millis));
  }

  private static JoinSampleException unknown(String function, String unit) {
    return ErrorCode.INVALID_VALUE.exception(
        function,
        "the unit '" + unit + "'",
        "year, quarter, month, week, day, hour, minute or second");
  }
}
