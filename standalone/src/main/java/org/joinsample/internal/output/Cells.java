package org.joinsample.internal.output;

import java.math.BigDecimal;
import java.sql.JDBCType;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.joinsample.internal.files.ParquetWriter;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.results.TimeResultSet;
import org.joinsample.internal.time.FineTime;
import org.joinsample.internal.time.TimeText;
import org.jspecify.annotations.Nullable;

/** A result's values as text, the same in every locale and time zone. */
public final class Cells {

  private final ResultSet result;
  private final List<String> names = new ArrayList<>();
  private final int[] types;
  private final boolean[] times;
  private final boolean[] zoned;
  private final boolean[] numbers;

  /** Reads a result's columns. */
  public Cells(ResultSet result) throws SQLException {
    this.result = result;
    ResultSetMetaData columns = result.getMetaData();
    types = new int[columns.getColumnCount()];
    times = new boolean[types.length];
    zoned = new boolean[types.length];
    numbers = new boolean[types.length];
    for (int i = 0; i < types.length; i++) {
      names.add(columns.getColumnLabel(i + 1));
      types[i] = columns.getColumnType(i + 1);
      numbers[i] = SqlTypeName.NUMERIC_TYPES.contains(SqlTypeName.getNameForJdbcType(types[i]));
      times[i] =
          types[i] != Types.OTHER
              && TimeResultSet.timeType(columns.getColumnTypeName(i + 1)) != null;
      zoned[i] = columns.getColumnTypeName(i + 1).contains("ZONE");
    }
  }

  List<String> names() {
    return names;
  }

  /** Returns the names, with a suffix on each that recurs, so that no value is lost. */
  List<String> distinctNames() {
    return SqlValidatorUtil.uniquify(
        names, (name, attempt, size) -> name + "_" + (attempt + 2), false);
  }

  ResultSet result() {
    return result;
  }

  int count() {
    return types.length;
  }

  boolean next() throws SQLException {
    return result.next();
  }

  boolean isNumber(int index) {
    return numbers[index];
  }

  boolean isExact(int index) {
    return SqlTypeName.EXACT_TYPES.contains(SqlTypeName.getNameForJdbcType(types[index]));
  }

  boolean isBoolean(int index) {
    return types[index] == Types.BOOLEAN;
  }

  boolean isTime(int index) {
    return times[index];
  }

  /** Returns the DuckDB type that holds a column's values. */
  String duckType(int index) throws SQLException {
    ResultSetMetaData columns = result.getMetaData();
    return switch (types[index]) {
      case Types.BOOLEAN,
          Types.TINYINT,
          Types.SMALLINT,
          Types.INTEGER,
          Types.BIGINT,
          Types.REAL,
          Types.DATE ->
          JDBCType.valueOf(types[index]).getName();
      case Types.FLOAT, Types.DOUBLE -> "DOUBLE";
      case Types.DECIMAL ->
          columns.getPrecision(index + 1) == 0
                  || columns.getPrecision(index + 1) > PostgresTypeSystem.COMMON_DIGITS
              ? ParquetWriter.ANY_DECIMAL
              : "DECIMAL("
                  + columns.getPrecision(index + 1)
                  + ", "
                  + columns.getScale(index + 1)
                  + ")";
      case Types.TIME -> columns.getPrecision(index + 1) > TimeTypes.MICROS ? "TIME_NS" : "TIME";
      case Types.TIMESTAMP ->
          columns.getPrecision(index + 1) > TimeTypes.MICROS
              ? (zoned[index] ? "VARCHAR" : "TIMESTAMP_NS")
              : zoned[index] ? "TIMESTAMPTZ" : "TIMESTAMP";
      case Types.BINARY, Types.VARBINARY -> "BLOB";
      default -> "VARCHAR";
    };
  }

  /** Returns a value of the current row, counting from 0, or null for NULL. */
  public @Nullable String text(int index) throws SQLException {
    if (isTime(index)) {
      return time(index);
    }
    Object value = result.getObject(index + 1);
    if (value == null || value instanceof String) {
      return (String) value;
    } else if (value instanceof BigDecimal decimal && isNumber(index)) {
      return decimal.toPlainString();
    } else if (value instanceof Number && isNumber(index)) {
      return value.toString();
    } else if (value instanceof byte[] bytes) {
      return HexFormat.of().formatHex(bytes);
    }
    return result.getString(index + 1);
  }

  /** The value itself is read, since java.sql's classes shift old dates and summer times. */
  private @Nullable String time(int index) throws SQLException {

    FineTime time = result.getObject(index + 1, FineTime.class);
    return time == null
        ? null
        : switch (types[index]) {
          case Types.DATE -> TimeText.date(time);
          case Types.TIME -> time.timeText();
          default -> TimeText.timestamp(time, 0, zoned[index] ? "Z" : "");
        };
  }
}
