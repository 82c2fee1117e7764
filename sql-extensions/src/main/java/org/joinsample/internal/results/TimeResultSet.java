package org.joinsample.internal.results;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.sql.Date;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.Locale;
import java.util.TimeZone;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.sql.type.SqlTypeFamily;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.time.FineTime;
import org.joinsample.internal.time.TimeText;
import org.joinsample.internal.values.TimeCasts;
import org.jspecify.annotations.Nullable;

/**
 * Reads dates, times and intervals with all of their digits, as java.sql and as java.time values. A
 * timestamp with a zone is the same instant in every JVM. Avatica reads the other columns.
 */
public class TimeResultSet extends ForwardingResultSet {
  /** What PostgreSQL's driver gives for infinity, in milliseconds. */
  private static final long INFINITY = 9_223_372_036_825_200_000L;

  private final TimeZone zone;

  /** Each column's type, counting from 1, or null if it is no date, time or interval of days. */
  private final @Nullable SqlTypeName[] types;

  private final boolean[] fine;

  /** Wraps Avatica's rows, whose connection has a zone for the times that have none. */
  protected TimeResultSet(ResultSet rows, TimeZone zone) throws SQLException {
    super(rows);
    this.zone = zone;
    ResultSetMetaData columns = rows.getMetaData();
    this.types = new SqlTypeName[columns.getColumnCount() + 1];
    this.fine = new boolean[types.length];
    for (int column = 1; column < types.length; column++) {
      SqlTypeName type = timeType(columns.getColumnTypeName(column));
      types[column] = type;
      fine[column] =
          type != null
              && TimeTypes.hasClock(type)
              && columns.getPrecision(column) > TimeTypes.MILLIS;
    }
  }

  /** Returns the type with a name, if it is a date, a time, a timestamp or an interval of days. */
  public static @Nullable SqlTypeName timeType(@Nullable String name) {
    SqlTypeName type = name == null ? null : SqlTypeName.get(name.replace("_TO_", "_"));
    return type != null && (type == SqlTypeName.DATE || TimeTypes.hasClock(type) || isSpan(type))
        ? type
        : null;
  }

  private static boolean isSpan(@Nullable SqlTypeName type) {
    return type != null && type.getFamily() == SqlTypeFamily.INTERVAL_DAY_TIME;
  }

  private @Nullable SqlTypeName type(int column) {
    return column > 0 && column < types.length ? types[column] : null;
  }

  /** Returns whether Avatica would cut or shift a column's values. */
  private boolean isOurs(int column) {
    SqlTypeName type = type(column);
    return type != null && (fine[column] || TimeTypes.isZoned(type));
  }

  private @Nullable FineTime time(int column) throws SQLException {
    SqlTypeName type = requireNonNull(type(column));
    if (fine[column] || isSpan(type)) {
      Object value = fine[column] ? super.getBigDecimal(column) : super.getObject(column);
      return value instanceof CarriedTime carried
          ? carried.time()
          : value == null ? null : FineTime.from(value);
    }
    long number = super.getLong(column);
    return wasNull() ? null : TimeCasts.valueOf(number, type);
  }

  /** Returns a value that Avatica would misread: a fine one, a zoned one, or an infinite one. */
  private @Nullable FineTime special(int column) throws SQLException {
    FineTime time = type(column) == null ? null : time(column);
    boolean misread =
        time != null && (isOurs(column) || !time.isFinite() || time.digits() > TimeTypes.MILLIS);
    return misread ? time : null;
  }

  @Override
  public @Nullable String getString(int column) throws SQLException {
    SqlTypeName type = type(column);
    FineTime time =
        type == null
            ? null
            : isSpan(type)
                    && getMetaData().getScale(column) > TimeTypes.MILLIS
                    && type.getEndUnit() == TimeUnit.SECOND
                ? time(column)
                : special(column);
    if (type == null || time == null) {
      return super.getString(column);
    }
    return switch (type) {
      case DATE -> TimeText.date(time);
      case TIME -> TimeText.time(time, TimeTypes.MILLIS);
      case TIMESTAMP -> TimeText.timestamp(time, TimeTypes.MILLIS, "");
      case TIMESTAMP_WITH_LOCAL_TIME_ZONE -> TimeText.timestamp(time, TimeTypes.MILLIS, "+00");
      default ->
          TimeText.interval(
              time,
              type,
              time.digits() > TimeTypes.MILLIS ? TimeTypes.MILLIS : getMetaData().getScale(column));
    };
  }

  @Override
  public @Nullable Object getObject(int column) throws SQLException {
    SqlTypeName type = type(column);
    FineTime time = type == null ? null : special(column);
    if (type == null || time == null) {
      return super.getObject(column);
    }
    return switch (type) {
      case DATE -> getDate(column);
      case TIME -> getTime(column);
      case TIMESTAMP, TIMESTAMP_WITH_LOCAL_TIME_ZONE -> timestamp(time, type, zone);
      default -> TimeTypes.millis(time);
    };
  }

  @Override
  public @Nullable BigDecimal getBigDecimal(int column) throws SQLException {
    FineTime time = type(column) == SqlTypeName.DATE ? null : special(column);
    return time == null ? super.getBigDecimal(column) : TimeTypes.millis(time);
  }

  @Override
  public long getLong(int column) throws SQLException {
    FineTime span = isSpan(type(column)) ? time(column) : null;
    return span == null ? super.getLong(column) : span.cut(TimeTypes.MILLIS).floorMillis();
  }

  @Override
  public double getDouble(int column) throws SQLException {
    FineTime span = isSpan(type(column)) ? time(column) : null;
    return span == null ? super.getDouble(column) : TimeTypes.millis(span).doubleValue();
  }

  @Override
  public @Nullable Timestamp getTimestamp(int column) throws SQLException {
    return getTimestamp(column, Calendar.getInstance(zone, Locale.ROOT));
  }

  @Override
  public @Nullable Timestamp getTimestamp(int column, @Nullable Calendar calendar)
      throws SQLException {
    FineTime time = isSpan(type(column)) ? null : special(column);
    Calendar clocks = calendar == null ? Calendar.getInstance(zone, Locale.ROOT) : calendar;
    return time == null
        ? super.getTimestamp(column, clocks)
        : timestamp(time, requireNonNull(type(column)), clocks.getTimeZone());
  }

  private static Timestamp timestamp(FineTime time, SqlTypeName type, TimeZone clocks) {
    if (!time.isFinite()) {
      return new Timestamp(Long.signum(time.seconds()) * INFINITY);
    } else if (TimeTypes.isZoned(type)) {
      return Timestamp.from(time.toInstant());
    }
    // Avatica's conversion goes by the zone that the JVM had when it was loaded.
    Timestamp shown = Timestamp.valueOf(time.floor(0).toLocalDateTime());
    long millis = shown.getTime();
    shown.setTime(millis + TimeZone.getDefault().getOffset(millis) - clocks.getOffset(millis));
    shown.setNanos(time.nanos());
    return shown;
  }

  @Override
  public @Nullable Date getDate(int column) throws SQLException {
    FineTime time = type(column) == SqlTypeName.DATE ? special(column) : null;
    return time == null ? super.getDate(column) : new Date(Long.signum(time.seconds()) * INFINITY);
  }

  @Override
  public <T> @Nullable T getObject(int column, Class<T> wanted) throws SQLException {
    SqlTypeName type = type(column);
    if (type == null) {
      return super.getObject(column, wanted);
    }
    FineTime time = time(column);
    Object value = time == null ? null : as(time, type, wanted, column);
    if (value != null && !wanted.isInstance(value)) {
      throw new SQLDataException(
          "Cannot read " + getString(column) + " as " + wanted.getName(), "22018");
    }
    return wanted.cast(value);
  }

  private @Nullable Object as(FineTime time, SqlTypeName type, Class<?> wanted, int column)
      throws SQLException {
    if (wanted == FineTime.class || wanted == String.class) {
      return wanted == FineTime.class ? time : getString(column);
    } else if (isSpan(type)) {
      return wanted == Duration.class ? time.toDuration() : getObject(column);
    }
    LocalDateTime clock =
        time.isFinite()
            ? time.toLocalDateTime()
            : time.seconds() < 0 ? LocalDateTime.MIN : LocalDateTime.MAX;
    if (wanted == LocalTime.class && type != SqlTypeName.DATE) {
      return type == SqlTypeName.TIME
              && time.seconds() > 0
              && clock.toLocalTime().equals(LocalTime.MIDNIGHT)
          ? LocalTime.MAX
          : clock.toLocalTime();
    } else if (type == SqlTypeName.TIME) {
      return getObject(column);
    } else if (wanted == LocalDate.class || wanted == LocalDateTime.class) {
      return wanted == LocalDate.class ? clock.toLocalDate() : clock;
    } else if (wanted == Instant.class || wanted == OffsetDateTime.class) {
      return wanted == Instant.class
          ? clock.toInstant(ZoneOffset.UTC)
          : clock.atOffset(ZoneOffset.UTC);
    } else if (wanted == ZonedDateTime.class) {
      return clock.atZone(ZoneOffset.UTC);
    }
    return wanted == Timestamp.class
        ? getTimestamp(column)
        : wanted == Date.class ? getDate(column) : getObject(column);
  }
}
