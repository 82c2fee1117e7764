package org.joinsample.internal.remote.sql;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.Set;
import org.apache.calcite.avatica.util.ByteString;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.functions.TimeTypes;

/** Writes constants and casts. */
record Literals(Target target) {
  private static final int LONG_DIGITS = 18;

  String literal(RexLiteral literal) {
    RelDataType type = literal.getType();
    if (literal.isNull()) {
      return SqlTypeUtil.inCharFamily(type) || target.type(type) == null
          ? "NULL"
          : as("NULL", type);
    }
    if (!target.computes() && SqlTypeUtil.isNumeric(type)) {
      return SqlTypeUtil.isExactNumeric(type)
          ? number(literal)
          : approximate(value(literal, Double.class));
    }
    return switch (type.getSqlTypeName()) {
      case BOOLEAN -> literal.isAlwaysTrue() ? "TRUE" : "FALSE";
      case CHAR, VARCHAR -> target.string(value(literal, String.class));
      case BINARY, VARBINARY -> target.bytes(value(literal, ByteString.class).toString(16));
      case TINYINT, SMALLINT, INTEGER, DECIMAL -> number(literal);
      case BIGINT -> as(number(literal), type);
      case REAL, FLOAT, DOUBLE -> as("'" + value(literal, Double.class) + "'", type);
      case DATE, TIME, TIMESTAMP, TIMESTAMP_WITH_LOCAL_TIME_ZONE ->
          time(value(literal, Comparable.class).toString(), type);
      default -> throw Scalars.refuse("a literal of type " + type);
    };
  }

  private static String approximate(double value) {
    if (!Double.isFinite(value)) {
      throw Scalars.refuse("the number " + value);
    }
    String text = Double.toString(value);
    return "(" + text + (text.contains("E") ? ")" : "E0)");
  }

  private String time(String text, RelDataType type) {
    boolean zoned = TimeTypes.isZoned(type.getSqlTypeName());
    if (TimeTypes.digits(text) > TimeTypes.MICROS && (target != Target.DUCKDB || zoned)) {
      throw Scalars.refuse("a time with nanoseconds");
    } else if (target == Target.MARIADB) {
      // Its session is in UTC.
      return (zoned ? SqlTypeName.TIMESTAMP : type.getSqlTypeName()) + " '" + text + "'";
    }
    return as("'" + text + (zoned ? "+00:00'" : "'"), type);
  }

  /** Writes the casts that give the same value in every engine, and refuses the others. */
  String cast(String value, RelDataType from, RelDataType to) {
    SqlTypeName source = from.getSqlTypeName();
    SqlTypeName result = to.getSqlTypeName();
    boolean roomy =
        to.getPrecision() == RelDataType.PRECISION_NOT_SPECIFIED
            || (from.getPrecision() >= 0 && from.getPrecision() <= to.getPrecision());
    if (SqlTypeUtil.equalSansNullability(from, to)
        || (source == SqlTypeName.VARCHAR && result == source && roomy)
        || (TimeTypes.hasClock(source) && result == source && roomy)
        || (!target.computes()
            && SqlTypeUtil.isExactNumeric(from)
            && SqlTypeUtil.isExactNumeric(to)
            && RexUtil.isLosslessCast(from, to))) {
      return value;
    } else if (source == SqlTypeName.CHAR && result == SqlTypeName.VARCHAR && roomy) {
      return "RTRIM(" + value + ")";
    } else if (SqlTypeUtil.isIntType(from)
        && result == SqlTypeName.VARCHAR
        && to.getPrecision() < 0) {
      return target.text(value);
    } else if (SqlTypeUtil.isNumeric(from) && SqlTypeUtil.isIntType(to)) {
      boolean whole = SqlTypeUtil.isExactNumeric(from) && from.getScale() <= 0;
      return as(
          whole
              ? value
              : SqlTypeUtil.isDecimal(from) ? "ROUND(" + value + ")" : target.roundToEven(value),
          to);
    } else if (SqlTypeUtil.isDecimal(from) && PostgresTypeSystem.isNumeric(to)) {
      return value;
    } else if (SqlTypeUtil.isIntType(from) && PostgresTypeSystem.isNumeric(to)) {
      return target.wide(value);
    }
    // All targets round half a decimal away from zero.
    boolean exact = SqlTypeUtil.isExactNumeric(from) && result == SqlTypeName.DECIMAL;
    Set<SqlTypeName> dates = Set.of(SqlTypeName.DATE, SqlTypeName.TIMESTAMP);
    if (exact
        || source == SqlTypeName.NULL
        || (SqlTypeUtil.isNumeric(from) && SqlTypeUtil.isApproximateNumeric(to))
        || (source != result && dates.contains(source) && dates.contains(result))) {
      return as(value, to);
    }
    throw Scalars.refuse("a cast from " + from + " to " + to);
  }

  /**
   * Writes an operand that is narrower than its operator's result, so that it cannot overflow
   * sooner.
   */
  String widened(String value, RelDataType from, RelDataType to) {
    boolean narrower =
        SqlTypeUtil.isIntType(to)
            ? from.getPrecision() < to.getPrecision()
            : SqlTypeUtil.isApproximateNumeric(to)
                && from.getSqlTypeName() == SqlTypeName.REAL
                && to.getSqlTypeName() != SqlTypeName.REAL;
    if (target == Target.DUCKDB
        && SqlTypeUtil.isDecimal(from)
        && SqlTypeUtil.isDecimal(to)
        && from.getPrecision() <= LONG_DIGITS
        && to.getPrecision() > LONG_DIGITS) {
      // It would compute in 64 bits, and fail where they overflow.
      return "CAST(" + value + " AS DECIMAL(" + (LONG_DIGITS + 1) + ", " + from.getScale() + "))";
    }
    return narrower && SqlTypeUtil.isNumeric(from) ? as(value, to) : value;
  }

  String as(String value, RelDataType type) {
    String name = target.type(type);
    if (name == null) {
      throw Scalars.refuse("the type " + type);
    }
    return "CAST(" + value + " AS " + name + ")";
  }

  private static String number(RexLiteral literal) {
    BigDecimal value = value(literal, BigDecimal.class);
    return value.signum() < 0 ? "(" + value.toPlainString() + ")" : value.toPlainString();
  }

  private static <T> T value(RexLiteral literal, Class<T> type) {
    return requireNonNull(literal.getValueAs(type));
  }
}
