package org.joinsample.internal.files;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.avatica.util.ByteString;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.type.SqlTypeName;
import org.duckdb.DuckDBReadableVector;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.columnar.ColumnVector;

/**
 * One column of a file: its Calcite type, and how its values cross from DuckDB.
 *
 * @param template the SQL that reads it, with {@code %s} for the column
 */
record FileColumn(
    String name, SqlTypeName type, int precision, int scale, KeyType holder, String template) {
  private static final Pattern DECIMAL = Pattern.compile("DECIMAL\\((\\d+),(\\d+)\\)");
  private static final String AS_LONG = "CAST(%s AS BIGINT)";
  private static final String AS_DOUBLE = "CAST(%s AS DOUBLE)";

  /** Calcite's runtime holds times in milliseconds. */
  private static final int TIME_DIGITS = 3;

  /** Maps a DuckDB type. One that Calcite lacks arrives as text. */
  static FileColumn of(String name, String duckType) {
    Matcher decimal = DECIMAL.matcher(duckType);
    if (decimal.matches()) {
      return decimal(name, Integer.parseInt(decimal.group(1)), Integer.parseInt(decimal.group(2)));
    }
    return switch (duckType) {
      case "BOOLEAN" -> plain(name, SqlTypeName.BOOLEAN, KeyType.BOOLEAN, AS_LONG);
      case "TINYINT" -> plain(name, SqlTypeName.TINYINT, KeyType.BYTE, AS_LONG);
      case "SMALLINT", "UTINYINT" -> plain(name, SqlTypeName.SMALLINT, KeyType.SHORT, AS_LONG);
      case "INTEGER", "USMALLINT" -> plain(name, SqlTypeName.INTEGER, KeyType.INT, AS_LONG);
      case "BIGINT", "UINTEGER" -> plain(name, SqlTypeName.BIGINT, KeyType.LONG, AS_LONG);
      case "UBIGINT" -> decimal(name, 20, 0);
      case "FLOAT" -> plain(name, SqlTypeName.REAL, KeyType.FLOAT, AS_DOUBLE);
      case "DOUBLE" -> plain(name, SqlTypeName.DOUBLE, KeyType.DOUBLE, AS_DOUBLE);
      case "DATE" -> plain(name, SqlTypeName.DATE, KeyType.INT, "(%s - DATE '1970-01-01')::BIGINT");
      case "TIME_NS" ->
          new FileColumn(
              name, SqlTypeName.TIME, TIME_DIGITS, 0, KeyType.INT, "(epoch_ns(%s) // 1000000)");
      case "TIME" -> time(name, SqlTypeName.TIME, KeyType.INT);
      case "TIMESTAMP", "TIMESTAMP_S", "TIMESTAMP_MS", "TIMESTAMP_NS" ->
          time(name, SqlTypeName.TIMESTAMP, KeyType.LONG);
      case "TIMESTAMP WITH TIME ZONE" ->
          time(name, SqlTypeName.TIMESTAMP_WITH_LOCAL_TIME_ZONE, KeyType.LONG);
      case "BLOB" -> plain(name, SqlTypeName.VARBINARY, KeyType.COMPARABLE, "hex(%s)");
      default -> plain(name, SqlTypeName.VARCHAR, KeyType.COMPARABLE, "CAST(%s AS VARCHAR)");
    };
  }

  private static FileColumn plain(String name, SqlTypeName type, KeyType holder, String template) {
    return new FileColumn(name, type, RelDataType.PRECISION_NOT_SPECIFIED, 0, holder, template);
  }

  private static FileColumn decimal(String name, int precision, int scale) {
    String template = "CAST(%s AS DECIMAL(" + precision + ", " + scale + "))";
    return new FileColumn(name, SqlTypeName.DECIMAL, precision, scale, KeyType.DECIMAL, template);
  }

  private static FileColumn time(String name, SqlTypeName type, KeyType holder) {
    return new FileColumn(name, type, TIME_DIGITS, 0, holder, "epoch_ms(%s)");
  }

  RelDataType calciteType(RelDataTypeFactory factory) {
    RelDataType notNull =
        type == SqlTypeName.DECIMAL
            ? factory.createSqlType(type, precision, scale)
            : precision < 0 ? factory.createSqlType(type) : factory.createSqlType(type, precision);
    return factory.createTypeWithNullability(notNull, true);
  }

  String sql(String column) {
    return template.replace("%s", column);
  }

  /** Copies one chunk's values into a vector. */
  void read(DuckDBReadableVector from, int rows, ColumnVector to) {
    to.clearNulls();
    long[] longs = to.longs();
    boolean objects = to.holdsObjects();
    boolean floating = holder.isFloating();
    for (int row = 0; row < rows; row++) {
      if (from.isNull(row)) {
        to.setNull(row);
      } else if (objects) {
        to.setObject(row, object(from, row));
      } else {
        longs[row] = floating ? Double.doubleToLongBits(from.getDouble(row)) : from.getLong(row);
      }
    }
  }

  private Object object(DuckDBReadableVector from, int row) {
    return switch (type) {
      case DECIMAL -> from.getBigDecimal(row);
      case VARBINARY -> ByteString.of(from.getString(row), 16);
      default -> from.getString(row);
    };
  }
}
