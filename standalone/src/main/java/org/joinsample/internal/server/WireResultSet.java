package org.joinsample.internal.server;

import java.sql.Array;
import java.sql.Date;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.avatica.AvaticaResultSetMetaData;
import org.apache.calcite.avatica.ColumnMetaData;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.avatica.util.DateTimeUtils;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.results.ForwardingResultSet;
import org.joinsample.internal.results.TimeResultSet;
import org.joinsample.internal.time.FineTime;
import org.jspecify.annotations.Nullable;

/**
 * Makes Avatica's server send dates and times as Calcite holds them. The server takes the
 * milliseconds of java.sql objects, which it asks for in UTC for a first frame and in its own zone
 * for the rest, and which use the Julian calendar before 1582.
 */
final class WireResultSet extends ForwardingResultSet {
  /** The type of each column that may have fine times, counting from 1. */
  private final @Nullable SqlTypeName[] fine;

  private final ResultSetMetaData described;

  WireResultSet(ResultSet rows) throws SQLException {
    super(rows);
    ResultSetMetaData own = rows.getMetaData();
    List<ColumnMetaData> columns = new ArrayList<>(SessionMeta.describe(own));
    fine = new SqlTypeName[columns.size() + 1];
    for (int i = 0; i < columns.size(); i++) {
      ColumnMetaData column = columns.get(i);
      SqlTypeName type = TimeResultSet.timeType(column.type.name);
      if (type != null
          && (TimeTypes.hasClock(type) ? column.precision : column.scale) > TimeTypes.MILLIS) {
        fine[i + 1] = type;
        // The server asks for a column of this type as an object, which it leaves to WireTimes.
        columns.set(
            i,
            WireTimes.withType(
                column,
                ColumnMetaData.scalar(
                    java.sql.Types.OTHER, column.type.name, ColumnMetaData.Rep.OBJECT)));
      }
    }
    described =
        Arrays.stream(fine).allMatch(Objects::isNull)
            ? own
            : new AvaticaResultSetMetaData(
                null,
                null,
                Meta.Signature.create(
                    columns, null, List.of(), Meta.CursorFactory.LIST, Meta.StatementType.SELECT));
  }

  @Override
  public ResultSetMetaData getMetaData() {
    return described;
  }

  @Override
  public @Nullable Object getObject(int column) throws SQLException {
    SqlTypeName type = fine[column];
    FineTime time = type == null ? null : getObject(column, FineTime.class);
    return type == null || time == null ? super.getObject(column) : new WireTimes.Value(time, type);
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
