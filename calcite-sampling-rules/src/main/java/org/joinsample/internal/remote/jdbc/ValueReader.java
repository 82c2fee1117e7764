package org.joinsample.internal.remote.jdbc;

import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.apache.calcite.avatica.util.ByteString;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.runtime.SqlFunctions;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.remote.sql.Target;
import org.joinsample.internal.time.FineTime;
import org.joinsample.internal.values.TimeCasts;
import org.jspecify.annotations.Nullable;

/** Reads one column of a database's result as Calcite holds its type, and changes no value. */
interface ValueReader {
  /** Returns the value. For NULL it may return anything, since the result is then asked. */
  @Nullable Object read(ResultSet row, int column) throws SQLException;

  /** Returns a reader for each column of a query that {@link QueryWriter#writeToRun} wrote. */
  static List<ValueReader> of(RelDataType rowType, Target target, RelDataTypeFactory types) {
    return rowType.getFieldList().stream()
        .map(field -> checked(field, target, of(field.getType(), types)))
        .toList();
  }

  private static ValueReader of(RelDataType type, RelDataTypeFactory types) {
    return switch (type.getSqlTypeName()) {
      case BOOLEAN -> ResultSet::getBoolean;
      case TINYINT -> ResultSet::getByte;
      case SMALLINT -> ResultSet::getShort;
      case INTEGER -> ResultSet::getInt;
      case BIGINT -> ResultSet::getLong;
      case REAL -> ResultSet::getFloat;
      case FLOAT, DOUBLE -> ResultSet::getDouble;
      case DECIMAL -> ValueReader::decimal;
      case CHAR, VARCHAR -> ResultSet::getString;
      case DATE, TIME, TIMESTAMP, TIMESTAMP_WITH_LOCAL_TIME_ZONE -> time(type, types);
      case ARRAY -> (row, column) -> SqlFunctions.arrayToList(row.getArray(column));
      case BINARY, VARBINARY ->
          (row, column) -> {
            byte[] bytes = row.getBytes(column);
            return bytes == null ? ByteString.EMPTY : new ByteString(bytes);
          };
      default -> ResultSet::getObject;
    };
  }

  private static @Nullable BigDecimal decimal(ResultSet row, int column) throws SQLException {
    Object value = row.getObject(column);
    try {
      return value == null || value instanceof BigDecimal
          ? (BigDecimal) value
          : new BigDecimal(value.toString());
    } catch (NumberFormatException e) {
      throw misfit(row, column, "a DECIMAL").causedBy(e);
    }
  }

  /** Times come as text, since drivers shift their own classes by the JVM's zone and calendar. */
  private static ValueReader time(RelDataType type, RelDataTypeFactory types) {
    int digits =
        Math.max(TimeTypes.MILLIS, TimeTypes.isFine(type, types) ? FineTime.MAX_DIGITS : 0);
    return (row, column) -> {
      String text = row.getString(column);
      try {
        return text == null
            ? null
            : TimeCasts.cast(text, SqlTypeName.VARCHAR, type.getSqlTypeName(), digits, "Z");
      } catch (JoinSampleException e) {
        throw misfit(row, column, "a " + type.getSqlTypeName()).causedBy(e);
      }
    };
  }

  /** A column of SQLite may hold any kind of value, and a BOOLEAN of MariaDB any small number. */
  private static ValueReader checked(RelDataTypeField field, Target target, ValueReader reader) {
    RelDataType type = field.getType();
    if (target == Target.MARIADB && SqlTypeUtil.isBoolean(type)) {
      return (row, column) -> {
        if (row.getLong(column) >>> 1 != 0) {
          throw misfit(
              row,
              column,
              "a BOOLEAN; add tinyInt1isBit=false to the database's URL to read numbers");
        }
        return reader.read(row, column);
      };
    } else if (target != Target.SQLITE) {
      return reader;
    }
    return (row, column) -> {
      Object value = row.getObject(column);
      boolean fits =
          value == null
              || (SqlTypeUtil.isIntType(type)
                  ? value instanceof Integer || value instanceof Long
                  : SqlTypeUtil.isNumeric(type)
                      ? value instanceof Number
                      : SqlTypeUtil.isBinary(type) || !(value instanceof byte[]));
      if (!fits) {
        throw misfit(row, column, "a " + type.getSqlTypeName());
      }
      return reader.read(row, column);
    };
  }

  private static JoinSampleException misfit(ResultSet row, int column, String expected)
      throws SQLException {
    return ErrorCode.INVALID_VALUE.exception(
        "The column " + row.getMetaData().getColumnLabel(column),
        "the database's value '" + row.getString(column) + "'",
        expected);
  }
}
