package org.joinsample.internal.remote.sql;

import com.google.common.base.CharMatcher;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Locale;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.ErrorCode;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.remote.lower.Functions;
import org.jspecify.annotations.Nullable;

/** An engine that SQL is written for, and how it spells what standard SQL leaves open. */
public enum Target {
  DUCKDB,
  POSTGRESQL,
  SPARK,
  SQLITE,
  MARIADB;

  /**
   * Returns whether the engine is trusted with arithmetic, casts and functions, and so can draw a
   * sample. The others only compare, join, sort and count.
   */
  public boolean computes() {
    return this != SQLITE && this != MARIADB;
  }

  /** Quotes a name. */
  String identifier(String name) {
    // Spark substitutes ${...} before it parses, and an identifier has no escapes.
    if (name.indexOf(0) >= 0 || (this == SPARK && name.contains("${"))) {
      throw ErrorCode.NOT_TRANSLATABLE.exception("the name '" + name + "' cannot be quoted");
    }
    String quote = this == SPARK || this == MARIADB ? "`" : "\"";
    return quote + name.replace(quote, quote + quote) + quote;
  }

  /** Quotes a text. */
  public String string(String text) {
    if (this == MARIADB && CharMatcher.anyOf("\\\0").matchesAnyOf(text)) {
      // What a backslash means depends on the session's mode.
      return "_utf8mb4 X'" + HexFormat.of().formatHex(text.getBytes(StandardCharsets.UTF_8)) + "'";
    } else if (text.indexOf(0) >= 0) {
      throw ErrorCode.NOT_TRANSLATABLE.exception("a string holds the character U+0000");
    }
    String escaped = text.replace("\\", "\\\\");
    if (this == SPARK) {
      return "'" + escaped.replace("'", "\\'").replace("${", "$\\u007B") + "'";
    }
    // An E string reads the same whatever standard_conforming_strings is.
    return this == POSTGRESQL && !escaped.equals(text)
        ? "E'" + escaped.replace("'", "''") + "'"
        : "'" + text.replace("'", "''") + "'";
  }

  String bytes(String hex) {
    return computes()
        ? format("from_hex('%s')", "decode('%s', 'hex')", "X'%s'", hex)
        : "X'" + hex + "'";
  }

  /** Returns a column of a result in a form from which the driver loses nothing. */
  String sent(String value, RelDataType type) {
    SqlTypeName name = type.getSqlTypeName();
    if (name == SqlTypeName.DATE || TimeTypes.hasClock(name)) {
      return "CAST(" + value + (this == MARIADB ? " AS CHAR)" : " AS TEXT)");
    }
    // MariaDB writes six digits of a FLOAT.
    return this == MARIADB && name == SqlTypeName.REAL ? "CAST(" + value + " AS DOUBLE)" : value;
  }

  /** Returns any value as a text that compares by its bytes, whatever its column's collation. */
  String text(String value) {
    return format(
        "(CAST(%s AS VARCHAR) COLLATE \"binary\")",
        "(CAST(%s AS TEXT) COLLATE \"C\")", "(CAST(%s AS STRING) COLLATE UTF8_BINARY)", value);
  }

  /** Returns the name of a type that is not a text's, or null if it has none in every target. */
  @Nullable String type(RelDataType type) {
    boolean nanos = this == DUCKDB && TimeTypes.digits(type) > TimeTypes.MICROS;
    return switch (computes() ? type.getSqlTypeName() : SqlTypeName.OTHER) {
      case BOOLEAN, SMALLINT, INTEGER, BIGINT, REAL, DATE -> type.getSqlTypeName().name();
      case TINYINT -> "SMALLINT";
      case FLOAT, DOUBLE -> this == POSTGRESQL ? "DOUBLE PRECISION" : "DOUBLE";
      case DECIMAL -> decimal(type);
      case TIMESTAMP -> this == SPARK ? "TIMESTAMP_NTZ" : nanos ? "TIMESTAMP_NS" : "TIMESTAMP";
      case TIMESTAMP_WITH_LOCAL_TIME_ZONE -> this == SPARK ? "TIMESTAMP_LTZ" : "TIMESTAMPTZ";
      case TIME -> this == SPARK ? null : nanos ? "TIME_NS" : "TIME";
      default -> null;
    };
  }

  /** Only PostgreSQL has more than 38 digits. In the others, a mean or a quotient is a DOUBLE. */
  private String decimal(RelDataType type) {
    if (PostgresTypeSystem.isNumeric(type)) {
      return this == POSTGRESQL ? "NUMERIC" : "DOUBLE";
    }
    if (this == DUCKDB
        && type.getScale() == 0
        && type.getPrecision() > PostgresTypeSystem.COMMON_DIGITS) {
      return "HUGEINT";
    }
    int most = this == POSTGRESQL ? type.getPrecision() : PostgresTypeSystem.COMMON_DIGITS;
    return "DECIMAL("
        + Math.min(type.getPrecision(), most)
        + ", "
        + Math.min(type.getScale(), most)
        + ")";
  }

  /** See {@link Functions#hash}. DuckDB only combines its arguments' hashes, so it hashes twice. */
  String hash(String fields) {
    return format(
        "CAST(hash(hash(%s)) >> 2 AS BIGINT)",
        "(hashtextextended(CAST(ROW(%s) AS TEXT), 0) & 4611686018427387903)",
        "shiftrightunsigned(xxhash64(%s), 2)",
        fields);
  }

  String wide(String value) {
    return format(
        "CAST(%s AS HUGEINT)", "CAST(%s AS NUMERIC)", "CAST(%s AS DECIMAL(38, 0))", value);
  }

  /** Spark's div gives a BIGINT, and its / rounds unless the division is exact. */
  String wideQuotient(String dividend, String divisor) {
    return format(
        "(%s // %s)",
        "div(%s, %s)", "CAST((%1$s - %1$s %% %2$s) / %2$s AS DECIMAL(38, 0))", dividend, divisor);
  }

  String integerQuotient(String dividend, String divisor) {
    return format("(%s // %s)", "(%s / %s)", "(%s div %s)", dividend, divisor);
  }

  /** Rounds a DOUBLE to a whole number, and a half to the even one. */
  String roundToEven(String value) {
    return format("round_even(%s, 0)", "round(%s)", "bround(%s)", value);
  }

  /**
   * Returns a select item that repeats its row; or for PostgreSQL, a sub-query with the column i.
   * PostgreSQL expects 1,000 rows of any series, and then sorts whole inputs and compiles the plan
   * for seconds. Each LIMIT cuts that guess to a tenth.
   */
  String series(String length) {
    return format(
        "unnest(range(%s))",
        "(SELECT i FROM (SELECT generate_series(0, %1$s - 1) AS i LIMIT %1$s) AS s LIMIT %1$s)",
        "explode(sequence(0L, %s - 1))",
        length);
  }

  /** See {@link Functions#check}. In PostgreSQL only a failed cast can carry a message. */
  String check(String condition, String message) {
    return format(
        "CASE WHEN %s THEN TRUE ELSE error(%s) END",
        "CAST(CASE WHEN %s THEN 'true' ELSE %s END AS BOOLEAN)",
        "CASE WHEN %s THEN TRUE ELSE raise_error(%s) END",
        condition,
        message);
  }

  /**
   * Defines a CTE that is computed once. Spark has no word for that, but it does not inline a CTE
   * that calls a function which it takes for non-deterministic.
   */
  String shared(String name, String query) {
    return format(
        "%s AS MATERIALIZED (\n%s)",
        "%s AS MATERIALIZED (\n%s)",
        "%s AS (SELECT * FROM (\n%s) WHERE spark_partition_id() >= 0)",
        name,
        query);
  }

  /**
   * Spark copies a CTE's plan for each reader, and plans all copies again after every stage. A
   * scalar sub-query is planned apart and run once, so a few rows are passed through one.
   */
  String collected(String query) {
    return format("%s", "%s", "SELECT inline((SELECT collect_list(struct(*)) FROM (%s)))", query);
  }

  @SuppressWarnings("AnnotateFormatMethod") // There are three formats, and all are constants.
  private String format(String duckdb, String postgresql, String spark, Object... arguments) {
    String pattern =
        switch (this) {
          case DUCKDB -> duckdb;
          case POSTGRESQL -> postgresql;
          case SPARK -> spark;
          case SQLITE, MARIADB -> throw Scalars.refuse("this expression");
        };
    return String.format(Locale.ROOT, pattern, arguments);
  }
}
