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
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.time.FineTime;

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

  /** How a type's name says that its values are finer than milliseconds, as in TIMESTAMP(6). */
  private static final Pattern FINE = Pattern.compile("(TIME|TIMESTAMP)\\(([69])\\)(.*)");

  /** Days or milliseconds, with the greatest number for infinity. */
  private static final String FINITE =
      "CASE WHEN isfinite(%%s) THEN %s WHEN %%s > DATE '1970-01-01' THEN %d WHEN %%s IS NOT NULL THEN -%2$d END::BIGINT";

  /** Maps a DuckDB type. One that Calcite lacks arrives as text. */
  static FileColumn of(String name, String duckType) {
    Matcher decimal = DECIMAL.matcher(duckType);
    if (decimal.matches()) {
      return decimal(name, Integer.parseInt(decimal.group(1)), Integer.parseInt(decimal.group(2)));
    }
    Matcher fine = FINE.matcher(duckType);
    if (fine.matches()) {
      return fine(
          name, of(name, fine.group(1) + fine.group(3)).type(), Integer.parseInt(fine.group(2)));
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
      case "DATE" ->
          plain(
              name,
              SqlTypeName.DATE,
              KeyType.INT,
              FINITE.formatted("%s - DATE '1970-01-01'", Integer.MAX_VALUE));
      case "TIME_NS" ->
          new FileColumn(
              name,
              SqlTypeName.TIME,
              TimeTypes.MILLIS,
              0,
              KeyType.INT,
              "(epoch_ns(%s) // 1000000)");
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
    return new FileColumn(
        name,
        type,
        TimeTypes.MILLIS,
        0,
        holder,
        type == SqlTypeName.TIME
            ? "epoch_ms(%s)"
            : FINITE.formatted("epoch_ms(%s)", Long.MAX_VALUE));
  }

  /** DuckDB counts microseconds or nanoseconds, of which {@link #read} makes codes. */
  private static FileColumn fine(String name, SqlTypeName type, int digits) {
    String count = digits == TimeTypes.MICROS ? "epoch_us(%s)" : "epoch_ns(%s)";
    return new FileColumn(
        name,
        type,
        digits,
        0,
        KeyType.FINE_TIME,
        type == SqlTypeName.TIME ? count : FINITE.formatted(count, Long.MAX_VALUE));
  }

  /** Returns the name of a type whose values have so many digits of a second. */
  static String withDigits(String duckType, int digits) {
    return duckType.replaceFirst("^(TIME(STAMP)?)(_NS)?", "$1(" + digits + ")");
  }

  /** Returns the type in which DuckDB holds the values of a type that {@link #of} knows. */
  static String stored(String type) {
    Matcher fine = FINE.matcher(type);
    return !fine.matches()
        ? type
        : fine.group(1) + (fine.group(2).equals("9") ? "_NS" : fine.group(3));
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

  /**
   * Returns the SQL for the column's values in the type that we give them.
   *
   * @param mayBeFiner whether a user's declaration may have given a time fewer digits than it has
   */
  String typedSql(String column, boolean mayBeFiner) {
    return switch (type) {
      case DECIMAL, VARCHAR -> sql(column);
      case TIMESTAMP ->
          mayBeFiner && precision == TimeTypes.MILLIS
              ? "date_trunc('millisecond', " + column + ")"
              : precision > TimeTypes.MICROS ? column : "CAST(" + column + " AS TIMESTAMP)";
      case TINYINT, SMALLINT, INTEGER, BIGINT -> "CAST(" + column + " AS " + type + ")";
      default -> column;
    };
  }

  /** Returns a NULL that {@link #typedSql} gives our type. */
  String nullSql() {
    return "NULL::" + (TimeTypes.isZoned(type) ? "TIMESTAMPTZ" : type);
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
    for (int row = 0; holder == KeyType.FINE_TIME && row < rows; row++) {
      longs[row] =
          precision == TimeTypes.MICROS
              ? FineTime.codeOfMicros(longs[row])
              : FineTime.codeOfNanos(longs[row]);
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
