package org.joinsample.internal.server;

import java.sql.Array;
import java.sql.Date;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Calendar;
import org.apache.calcite.avatica.util.DateTimeUtils;
import org.joinsample.internal.results.ForwardingResultSet;
import org.jspecify.annotations.Nullable;

/**
 * Makes Avatica's server send dates and times as Calcite holds them. The server takes the
 * milliseconds of java.sql objects, which it asks for in UTC for a first frame and in its own zone
 * for the rest, and which use the Julian calendar before 1582.
 */
final class WireResultSet extends ForwardingResultSet {
  WireResultSet(ResultSet rows) {
    super(rows);
  }

  @Override
  public @Nullable Date getDate(int column, Calendar calendar) throws SQLException {
    long days = getLong(column);
    return wasNull() ? null : new Date(days * DateTimeUtils.MILLIS_PER_DAY);
  }

  @Override
  public @Nullable Time getTime(int column, Calendar calendar) throws SQLException {
    long millis = getLong(column);
    return wasNull() ? null : new Time(millis);
  }

  @Override
  public @Nullable Timestamp getTimestamp(int column, Calendar calendar) throws SQLException {
    long millis = getLong(column);
    return wasNull() ? null : new Timestamp(millis);
  }

  @Override
  public @Nullable Array getArray(int column) throws SQLException {
    Array array = super.getArray(column);
    return array == null ? null : new WireArray(array);
  }
}
