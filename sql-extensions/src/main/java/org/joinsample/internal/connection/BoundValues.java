package org.joinsample.internal.connection;

import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Calendar;
import java.util.TimeZone;
import org.apache.calcite.avatica.AvaticaPreparedStatement;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.results.TimeResultSet;
import org.joinsample.internal.time.FineTime;
import org.joinsample.internal.time.TimeText;
import org.jspecify.annotations.Nullable;

/**
 * Binds the values that Avatica would cut or refuse. A time goes as text, with all of its digits.
 */
final class BoundValues {
  private BoundValues() {}

  /**
   * Binds a value, if this is a call of a setter with a time.
   *
   * @return whether it has, so that Avatica's setter must not be called
   */
  static boolean bind(
      AvaticaPreparedStatement statement, String setter, @Nullable Object[] arguments)
      throws SQLException {
    if (!(setter.equals("setObject") || setter.equals("setTimestamp"))
        || !(arguments[0] instanceof Integer index)) {
      return false;
    }
    SqlTypeName type =
        TimeResultSet.timeType(statement.getParameterMetaData().getParameterTypeName(index));
    TimeZone zone =
        arguments.length > 2 && arguments[2] instanceof Calendar calendar
            ? calendar.getTimeZone()
            : ClientZone.of(statement.connection);
    String text = text(arguments[1], type, zone);
    if (type == null && arguments[1] instanceof Timestamp) {
      return false;
    }
    if (text != null) {
      statement.setString(index, text);
    }
    return text != null;
  }

  private static @Nullable String text(
      @Nullable Object value, @Nullable SqlTypeName type, TimeZone zone) {
    if (value instanceof Timestamp timestamp) {
      long millis = timestamp.getTime();
      long shown =
          FineTime.of(timestamp.toLocalDateTime()).floorMillis()
              + zone.getOffset(millis)
              - TimeZone.getDefault().getOffset(millis);
      return type != null && TimeTypes.isZoned(type)
          ? text(timestamp.toInstant(), type, zone)
          : new FineTime(
                  Math.floorDiv(shown, 1000),
                  timestamp.toLocalDateTime().get(ChronoField.NANO_OF_SECOND))
              .timestampText();
    } else if (value instanceof Instant instant) {
      return TimeText.timestamp(FineTime.of(instant), 0, "Z");
    } else if (value instanceof OffsetDateTime || value instanceof ZonedDateTime) {
      return text(Instant.from((TemporalAccessor) value), type, zone);
    } else if (value instanceof LocalDateTime time) {
      return FineTime.of(time).timestampText();
    } else if (value instanceof LocalDate day) {
      return TimeText.date(FineTime.of(day.atStartOfDay()));
    } else if (value instanceof LocalTime time) {
      return FineTime.of(time).timeText();
    }
    return value instanceof Duration span ? span.toString() : null;
  }
}
