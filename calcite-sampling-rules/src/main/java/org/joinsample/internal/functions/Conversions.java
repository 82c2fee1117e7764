package org.joinsample.internal.functions;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.Types;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.joinsample.internal.values.NumberCasts;

/** Generates the code that turns a number, or its text, into a value of a numeric type. */
public final class Conversions {
  private Conversions() {}

  /** Returns whether a type is one of the signed numeric types, with which we compute. */
  public static boolean isNumber(RelDataType type) {
    return SqlTypeName.INT_TYPES.contains(type.getSqlTypeName())
        || SqlTypeUtil.isDecimal(type)
        || SqlTypeUtil.isApproximateNumeric(type);
  }

  /** Returns the widest Java type of a numeric type's kind: long, double or BigDecimal. */
  public static Class<?> widest(RelDataType type) {
    return SqlTypeUtil.isDecimal(type)
        ? BigDecimal.class
        : SqlTypeUtil.isApproximateNumeric(type) ? double.class : long.class;
  }

  /** Converts a primitive number, a BigDecimal or a String. The code consists of calls alone. */
  public static Expression convert(Expression value, RelDataType type, RelDataTypeFactory types) {
    RoundingMode rounding = types.getTypeSystem().roundingMode();
    return switch (type.getSqlTypeName()) {
      case TINYINT -> call("toTinyint", asLong(value, types));
      case SMALLINT -> call("toSmallint", asLong(value, types));
      case INTEGER -> call("toInteger", asLong(value, types));
      case BIGINT -> asLong(value, types);
      case REAL -> call("toReal", asDouble(value));
      case FLOAT, DOUBLE -> asDouble(value);
      default ->
          PostgresTypeSystem.isNumeric(type)
              ? call("toNumeric", asDecimal(value))
              : call(
                  "toDecimal",
                  asDecimal(value),
                  Expressions.constant(type.getPrecision()),
                  Expressions.constant(type.getScale()),
                  Expressions.constant(rounding));
    };
  }

  /** PostgreSQL rounds half a DOUBLE to the even integer, and half a decimal away from zero. */
  private static Expression asLong(Expression value, RelDataTypeFactory types) {
    RoundingMode rounding = types.getTypeSystem().roundingMode();
    if (value.type == String.class) {
      return call("parseInteger", value);
    } else if (value.type == BigDecimal.class) {
      return call("decimalToBigint", value, Expressions.constant(rounding));
    } else if (value.type == double.class || value.type == float.class) {
      RoundingMode mode = PostgresTypeSystem.isUsedBy(types) ? RoundingMode.HALF_EVEN : rounding;
      return call("doubleToBigint", asDouble(value), Expressions.constant(mode));
    }
    return widen(value, long.class);
  }

  private static Expression asDouble(Expression value) {
    if (value.type == String.class) {
      return call("parseDouble", value);
    }
    return value.type == BigDecimal.class
        ? call("decimalToDouble", value)
        : widen(value, double.class);
  }

  private static Expression asDecimal(Expression value) {
    if (value.type == String.class) {
      return call("parseDecimal", value);
    } else if (value.type == double.class || value.type == float.class) {
      return call(value.type == double.class ? "doubleToDecimal" : "realToDecimal", value);
    }
    return value.type == BigDecimal.class
        ? value
        : Expressions.call(
            Types.lookupMethod(BigDecimal.class, "valueOf", long.class), widen(value, long.class));
  }

  private static Expression widen(Expression value, Class<?> primitive) {
    return value.type == primitive
        ? value
        : Expressions.call(
            Types.lookupMethod(
                NumberCasts.class, primitive == long.class ? "asLong" : "asDouble", primitive),
            value);
  }

  private static Expression call(String method, Expression... arguments) {
    return Expressions.call(NumberCasts.class, method, arguments);
  }
}
