package org.joinsample.internal.time;

import com.google.common.base.Strings;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.avatica.util.DateTimeUtils;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.avatica.util.TimeUnitRange;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.jspecify.annotations.Nullable;

/** Reads and writes dates and times as PostgreSQL does, in every locale and time zone. */
public final class TimeText {
  private static final String CLOCK =
      "(?<hour>\\d\\d?):(?<minute>\\d\\d?)(?::(?<second>\\d\\d?)(?:\\.(?<fraction>\\d+))?)?";
  private static final String ZONE = "(?: ?(?<zone>[+-]\\d\\d(?::?\\d\\d){0,2}|[A-Z][\\w/+:-]*))?";
  private static final Pattern TIME = Pattern.compile(CLOCK + ZONE);
  private static final Pattern TIMESTAMP =
      Pattern.compile(
          "\\+?(?<year>\\d{1,7})-(?<month>\\d\\d?)-(?<day>\\d\\d?)(?:[ T]" + CLOCK + ZONE + ")?");

  /** How PostgreSQL and DuckDB mark a year before 1. */
  private static final Pattern BEFORE_CHRIST = Pattern.compile(" BC$| \\(BC\\)");

  private TimeText() {}

  /** A date and time as it was written, and the zone or offset after it, if there was one. */
  public record Written(FineTime local, @Nullable ZoneId zone) {}

  /** Reads a day, perhaps with a time and a zone. The type is for the error. */
  public static Written parseTimestamp(String text, SqlTypeName type) {
    String bare = text.strip();
    if (bare.equalsIgnoreCase("infinity") || bare.equalsIgnoreCase("-infinity")) {
      return new Written(bare.startsWith("-") ? FineTime.MINUS_INFINITY : FineTime.INFINITY, null);
    }
    String undated = bare.contains("BC") ? BEFORE_CHRIST.matcher(bare).replaceFirst("") : bare;
    Matcher parts = TIMESTAMP.matcher(undated);
    try {
      if (parts.matches()) {
        int year = number(parts, "year");
        LocalDate day =
            LocalDate.of(
                undated.equals(bare) ? year : 1 - year,
                number(parts, "month"),
                number(parts, "day"));
        String zone = parts.group("zone");
        return new Written(
            FineTime.ofDays(day.toEpochDay()).plus(clock(parts)),
            zone == null ? null : ZoneId.of(zone, ZoneId.SHORT_IDS));
      }
    } catch (DateTimeException e) {
      throw invalid(text, type).causedBy(e);
    }
    throw invalid(text, type);
  }

  /** Reads a time of day, alone or in a timestamp. */
  public static FineTime parseTime(String text) {
    Matcher parts = TIME.matcher(text.strip());
    try {
      return parts.matches()
          ? clock(parts)
          : parseTimestamp(text, SqlTypeName.TIME).local().timeOfDay();
    } catch (DateTimeException e) {
      throw invalid(text, SqlTypeName.TIME).causedBy(e);
    }
  }

  private static JoinSampleException invalid(String text, SqlTypeName type) {
    return ErrorCode.INVALID_TEXT.exception(text, type.getSpaceName());
  }

  private static FineTime clock(Matcher parts) {
    String fraction = Strings.padEnd(Strings.nullToEmpty(parts.group("fraction")), 9, '0');
    int hour = number(parts, "hour");
    FineTime past =
        FineTime.of(
            LocalTime.of(
                hour == 24 ? 0 : hour,
                number(parts, "minute"),
                number(parts, "second"),
                Integer.parseInt(fraction.substring(0, FineTime.MAX_DIGITS))));
    if (hour == 24 && !past.equals(FineTime.ZERO)) {
      throw new DateTimeException("A day ends at 24:00:00");
    }
    return hour == 24 ? FineTime.ofDays(1) : past;
  }

  private static int number(Matcher parts, String name) {
    String digits = parts.group(name);
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  /** Writes the day on which a timestamp falls. */
  public static String date(FineTime time) {
    return dated(time, "");
  }

  /** Writes a timestamp with at least so many digits of a second, and then a zone's text. */
  public static String timestamp(FineTime time, int digits, String zone) {
    return dated(time, time.isFinite() ? " " + time(time.timeOfDay(), digits) + zone : "");
  }

  private static String dated(FineTime time, String clock) {
    if (!time.isFinite()) {
      return time.seconds() < 0 ? "-infinity" : "infinity";
    }
    LocalDate day = LocalDate.ofEpochDay(Math.floorDiv(time.seconds(), 86_400));
    StringBuilder text = new StringBuilder();
    pad(text, day.getYear() > 0 ? day.getYear() : 1 - day.getYear(), 4).append('-');
    pad(text, day.getMonthValue(), 2).append('-');
    pad(text, day.getDayOfMonth(), 2).append(clock);
    return text.append(day.getYear() > 0 ? "" : " BC").toString();
  }

  /** Writes a time of day with at least so many digits of a second. */
  public static String time(FineTime time, int digits) {
    StringBuilder text = new StringBuilder();
    pad(text, time.seconds() / 3600, 2).append(':');
    pad(text, time.seconds() / 60 % 60, 2).append(':');
    return fraction(pad(text, time.seconds() % 60, 2), time, digits);
  }

  /** Writes an offset as in {@code +00} and {@code +05:30}. */
  public static String offset(ZoneOffset offset) {
    return offset.equals(ZoneOffset.UTC) ? "+00" : offset.getId().replaceFirst(":00$", "");
  }

  /** Writes an interval that ends in seconds as Calcite does, as in {@code +1 02:03:04.000005}. */
  public static String interval(FineTime span, SqlTypeName type, int digits) {
    TimeUnitRange units =
        type.getStartUnit() == TimeUnit.SECOND
            ? TimeUnitRange.SECOND
            : TimeUnitRange.of(type.getStartUnit(), TimeUnit.SECOND);
    String whole = DateTimeUtils.intervalDayTimeToString(span.abs().seconds() * 1000, units, 0);
    StringBuilder text = new StringBuilder(span.seconds() < 0 ? "-" : "+");
    return fraction(text.append(whole, 1, whole.length()), span.abs(), digits);
  }

  private static String fraction(StringBuilder text, FineTime time, int digits) {
    int point = text.length();
    int end = pad(text.append('.'), time.nanos(), FineTime.MAX_DIGITS).length();
    while (end > point + 1 + digits && text.charAt(end - 1) == '0') {
      end--;
    }
    return text.substring(0, end == point + 1 ? point : end);
  }

  private static StringBuilder pad(StringBuilder text, long number, int width) {
    return text.append(Strings.padStart(Long.toString(number), width, '0'));
  }
}
