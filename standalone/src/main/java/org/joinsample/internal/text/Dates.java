package org.joinsample.internal.text;

import com.google.common.base.Strings;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads dates and times as people write them. The canonical forms are {@code 2024-01-31}, {@code
 * 12:00:00.5}, both with a space between, and the same in UTC with a Z after it.
 */
final class Dates {
  private static final String CLOCK =
      "(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?(?:\\h?(?<half>[AP])M)?";
  private static final Pattern TIME = Pattern.compile("(?i)" + CLOCK);
  private static final Pattern DATE =
      Pattern.compile(
          "(?i)(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
              + "(?<first>\\d{4}|\\d\\d?|[a-z]{3,9})(?:st|nd|rd|th)?(?<mark>\\. |[-/. ])"
              + "(?<middle>\\d\\d?|[a-z]{3,9})(?:st|nd|rd|th)?(?:[,.] |[-/. ])(?<last>\\d{4}|\\d\\d?)"
              + "(?:(?:T|,? )"
              + CLOCK
              + " ?(?<zone>Z|UTC|GMT|[-+]\\d\\d(?::?\\d\\d)?)?)?");

  /** POSIX's rule: a year of two digits is from 1969 to 2068. */
  private static final int FIRST_YEAR = 1969;

  private Dates() {}

  /** Returns a strict reader for a pattern such as dd/MM/yyyy. */
  static DateTimeFormatter formatter(String pattern) {
    // A strict reader takes y only together with an era; u is the plain year.
    return new DateTimeFormatterBuilder()
        .parseCaseInsensitive()
        .appendPattern(
            pattern
                .replace('y', 'u')
                .replaceAll("(?<!d)dd(?=[-/. ])", "d")
                .replaceAll("(?<!M)MM(?=[-/. ])(?<![ud]MM)", "M"))
        .toFormatter(Locale.ENGLISH)
        .withResolverStyle(ResolverStyle.STRICT);
  }

  static @Nullable String byPattern(String text, DateTimeFormatter pattern) {
    try {
      TemporalAccessor value = pattern.parse(text);
      return write(
          LocalDate.from(value),
          value.query(TemporalQueries.localTime()),
          value.query(TemporalQueries.zone()));
    } catch (DateTimeException e) {
      return null;
    }
  }

  static @Nullable String clock(String text) {
    Matcher time = TIME.matcher(text);
    try {
      // Two bare numbers may as well be a score, or minutes and seconds.
      return time.matches()
              && (time.group("second") != null || time.group("half") != null || text.length() == 5)
          ? DateTimeFormatter.ISO_LOCAL_TIME.format(time(time))
          : null;
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** Reads a date, perhaps with a time. The order matters only where the text does not show it. */
  static @Nullable String canonical(String text, boolean dayFirst) {
    Matcher date = DATE.matcher(text);
    try {
      LocalDate day = date.matches() ? date(date, dayFirst) : null;
      if (day == null) {
        return null;
      }
      String zone = date.group("zone");
      return write(
          day,
          date.group("hour") == null ? null : time(date),
          zone == null ? null : ZoneId.of(zone.toUpperCase(Locale.ROOT)));
    } catch (DateTimeException | NumberFormatException e) {
      return null;
    }
  }

  private static @Nullable LocalDate date(Matcher date, boolean dayFirst) {
    String first = date.group("first");
    String middle = date.group("middle");
    String last = date.group("last");
    boolean namedFirst = Character.isLetter(first.charAt(0));
    boolean named = namedFirst || Character.isLetter(middle.charAt(0));
    char mark = date.group("mark").charAt(0);
    if (!named && (mark == ' ' || date.group().charAt(date.end("middle")) != mark)) {
      return null;
    } else if (!namedFirst && first.length() == 4) {
      return LocalDate.of(Integer.parseInt(first), month(middle), Integer.parseInt(last));
    } else if (last.length() == 1 || (last.length() == 2 && !named && mark != '/')) {
      // 1.2.10 and 10-11-12 are more often versions and codes.
      return null;
    }
    int year = Integer.parseInt(last);
    year = last.length() == 2 ? FIRST_YEAR + Math.floorMod(year - FIRST_YEAR, 100) : year;
    // Nobody who writes points puts the month first.
    return (named ? !namedFirst : dayFirst || mark == '.')
        ? LocalDate.of(year, month(middle), Integer.parseInt(first))
        : LocalDate.of(year, month(first), Integer.parseInt(middle));
  }

  private static int month(String text) {
    for (Month month : Month.values()) {
      if (month.name().regionMatches(true, 0, text, 0, text.length())) {
        return month.getValue();
      }
    }
    return Integer.parseInt(text);
  }

  private static LocalTime time(Matcher time) {
    int hour = Integer.parseInt(time.group("hour"));
    String half = time.group("half");
    if (half != null && hour <= 12) {
      hour = hour % 12 + (half.equalsIgnoreCase("P") ? 12 : 0);
    }
    return LocalTime.of(
        hour,
        Integer.parseInt(time.group("minute")),
        Integer.parseInt(Objects.requireNonNullElse(time.group("second"), "0")),
        Integer.parseInt(Strings.padEnd(Strings.nullToEmpty(time.group("fraction")), 9, '0')));
  }

  private static @Nullable String write(
      LocalDate day, @Nullable LocalTime time, @Nullable ZoneId zone) {
    if (day.getYear() < 1 || day.getYear() > 9999) {
      return null;
    } else if (time == null) {
      return day.toString();
    }
    LocalDateTime moment =
        zone == null
            ? day.atTime(time)
            : LocalDateTime.ofInstant(day.atTime(time).atZone(zone).toInstant(), ZoneOffset.UTC);
    return moment.toLocalDate()
        + " "
        + DateTimeFormatter.ISO_LOCAL_TIME.format(moment)
        + (zone == null ? "" : "Z");
  }
}
