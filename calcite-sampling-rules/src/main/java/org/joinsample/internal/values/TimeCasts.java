package org.joinsample.internal.values;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.time.FineTime;
import org.joinsample.internal.time.TimeText;
import org.jspecify.annotations.Nullable;

/**
 * The casts among text, DATE, TIME, TIMESTAMP and TIMESTAMP WITH LOCAL TIME ZONE. Generated code
 * calls these methods, so a zone comes as its name.
 */
public final class TimeCasts {
  private static final SqlTypeName ZONED = SqlTypeName.TIMESTAMP_WITH_LOCAL_TIME_ZONE;
  private static final Map<String, ZoneId> ZONES = new ConcurrentHashMap<>();

  private TimeCasts() {}

  /**
   * Casts a value, and returns it in the class that holds its new type. Digits that this type lacks
   * are rounded away, as in PostgreSQL. A cast to three digits cuts them off, which is how queries
   * have always brought a time to milliseconds.
   */
  public static Object cast(
      Object value, SqlTypeName from, SqlTypeName to, int digits, String zone) {
    FineTime time = read(value, from, to, zone(zone));
    if (to == SqlTypeName.VARCHAR) {
      return switch (from) {
        case DATE -> TimeText.date(time);
        case TIME -> time.timeText();
        case TIMESTAMP -> time.timestampText();
        default -> zonedText(FineTime.from(value), time);
      };
    }
    FineTime kept =
        to == SqlTypeName.TIME && from != to && from != SqlTypeName.VARCHAR
            ? time.timeOfDay()
            : time;
    return to == SqlTypeName.DATE
        ? held(kept, to, 0)
        : held(digits == 3 ? kept.floor(digits) : kept.round(digits), to, digits);
  }

  static ZoneId zone(String name) {
    return name.equals("Z") ? ZoneOffset.UTC : ZONES.computeIfAbsent(name, ZoneId::of);
  }

  /** As {@link #cast}, but gives NULL for a text that is no time. */
  public static @Nullable Object tryCast(
      Object value, SqlTypeName from, SqlTypeName to, int digits, String zone) {
    try {
      return cast(value, from, to, digits, zone);
    } catch (JoinSampleException e) {
      return null;
    }
  }

  /** Returns a value in the class that holds a type with so many digits of a second. */
  public static Object held(FineTime time, SqlTypeName type, int digits) {
    if (type == SqlTypeName.DATE) {
      return time.floorDays();
    } else if (digits > SqlTypeName.MAX_DATETIME_PRECISION) {
      return time;
    } else if (type == SqlTypeName.TIME) {
      return (int) time.floorMillis();
    }
    return time.floorMillis();
  }

  /** Undoes {@link #held}. */
  public static FineTime valueOf(Object held, SqlTypeName type) {
    return type == SqlTypeName.DATE
        ? FineTime.ofDays(((Number) held).longValue())
        : FineTime.from(held);
  }

  /**
   * Returns a value in UTC if its new type has a zone, and otherwise as the zone's clocks show it.
   */
  private static FineTime read(Object value, SqlTypeName from, SqlTypeName to, ZoneId zone) {
    if (value instanceof String text) {
      if (to == SqlTypeName.TIME) {
        return TimeText.parseTime(text);
      }
      TimeText.Written written = TimeText.parseTimestamp(text, to);
      return to == ZONED
          ? toInstant(written.local(), written.zone() == null ? zone : written.zone())
          : written.local();
    }
    FineTime time = valueOf(value, from);
    if ((from == ZONED) == (to == ZONED)) {
      return time;
    }
    return to == ZONED ? toInstant(time, zone) : toLocal(time, zone);
  }

  /**
   * Returns when a zone's clocks show a time. If they show it twice, PostgreSQL takes the later.
   */
  public static FineTime toInstant(FineTime local, ZoneId zone) {
    return zone.equals(ZoneOffset.UTC) || !local.isFinite()
        ? local
        : FineTime.of(
            ZonedDateTime.of(local.toLocalDateTime(), zone).withLaterOffsetAtOverlap().toInstant());
  }

  /** Returns what a zone's clocks show at a moment. */
  public static FineTime toLocal(FineTime instant, ZoneId zone) {
    return zone.equals(ZoneOffset.UTC) || !instant.isFinite()
        ? instant
        : FineTime.of(LocalDateTime.ofInstant(instant.toInstant(), zone));
  }

  private static String zonedText(FineTime instant, FineTime local) {
    ZoneOffset offset = ZoneOffset.ofTotalSeconds((int) (local.seconds() - instant.seconds()));
    return TimeText.timestamp(local, 0, TimeText.offset(offset));
  }
}
