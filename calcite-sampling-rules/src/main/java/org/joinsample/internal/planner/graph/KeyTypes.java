package org.joinsample.internal.planner.graph;

import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeFactoryImpl;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlCollation;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.functions.TimeTypes;
import org.jspecify.annotations.Nullable;

/** Chooses how to hold a compared value so that keys match exactly when Calcite's join would. */
public final class KeyTypes {
  private KeyTypes() {}

  /** Two expressions, rewritten so that their values compare as the given types compare them. */
  record Operands(RexNode left, KeyType leftType, RexNode right, KeyType rightType) {
    boolean isOrdered() {
      return leftType != KeyType.OPAQUE;
    }
  }

  /**
   * Returns the operands of a comparison as keys, or null if only Calcite's code can compare them.
   */
  static @Nullable Operands of(RexNode first, RexNode second, RexBuilder rexBuilder) {
    RexNode left = internal(first, rexBuilder);
    RexNode right = internal(second, rexBuilder);
    RelDataType leftType = left.getType();
    RelDataType rightType = right.getType();
    if (SqlTypeUtil.isExactNumeric(leftType) && SqlTypeUtil.isExactNumeric(rightType)) {
      left = withoutWidening(left);
      right = withoutWidening(right);
      boolean decimal =
          typeOf(left.getType()) == KeyType.DECIMAL || typeOf(right.getType()) == KeyType.DECIMAL;
      return decimal
          ? new Operands(left, KeyType.DECIMAL, right, KeyType.DECIMAL)
          : new Operands(left, typeOf(left.getType()), right, typeOf(right.getType()));
    }
    RelDataTypeFactory types = rexBuilder.getTypeFactory();
    if (TimeTypes.isFine(leftType, types) || TimeTypes.isFine(rightType, types)) {
      // The sides of a comparison are both fine, whatever their digits.
      return new Operands(left, KeyType.FINE_TIME, right, KeyType.FINE_TIME);
    }
    boolean alike =
        (SqlTypeUtil.isApproximateNumeric(leftType) && SqlTypeUtil.isApproximateNumeric(rightType))
            || (SqlTypeUtil.inCharFamily(leftType) && SqlTypeUtil.inCharFamily(rightType))
            || (SqlTypeUtil.isBinary(leftType) && SqlTypeUtil.isBinary(rightType))
            || (leftType.getSqlTypeName() == rightType.getSqlTypeName() && !leftType.isStruct());
    return alike && !hasCollator(leftType) && !hasCollator(rightType)
        ? new Operands(left, typeOf(leftType), right, typeOf(rightType))
        : null;
  }

  /** Returns the type that gives a value back exactly as it was, for Calcite's code to read. */
  public static KeyType verbatim(RelDataType type, RelDataTypeFactory types) {
    if (TimeTypes.isFine(type, types)) {
      return KeyType.FINE_TIME;
    }
    KeyType held = typeOf(type);
    boolean converted =
        held == KeyType.DECIMAL
            || SqlTypeName.UNSIGNED_TYPES.contains(type.getSqlTypeName())
            || (RelDataTypeFactoryImpl.isJavaType(type) && SqlTypeUtil.isDatetime(type));
    return converted ? KeyType.OPAQUE : held;
  }

  private static KeyType typeOf(RelDataType type) {
    SqlTypeName name = type.getSqlTypeName();
    if (SqlTypeUtil.isInterval(type)) {
      return name.isYearMonth() ? KeyType.INT : KeyType.LONG;
    }
    return switch (name) {
      case BOOLEAN -> KeyType.BOOLEAN;
      case TINYINT -> KeyType.BYTE;
      case SMALLINT -> KeyType.SHORT;
      case INTEGER, DATE, TIME, TIME_WITH_LOCAL_TIME_ZONE -> KeyType.INT;
      case BIGINT, TIMESTAMP, TIMESTAMP_WITH_LOCAL_TIME_ZONE, UTINYINT, USMALLINT, UINTEGER ->
          KeyType.LONG;
      case REAL -> KeyType.FLOAT;
      case FLOAT, DOUBLE -> KeyType.DOUBLE;
      case DECIMAL, UBIGINT -> KeyType.DECIMAL;
      case CHAR, VARCHAR, BINARY, VARBINARY ->
          isByteArray(type) ? KeyType.OPAQUE : KeyType.COMPARABLE;
      default -> KeyType.OPAQUE;
    };
  }

  private static boolean isByteArray(RelDataType type) {
    return type instanceof RelDataTypeFactoryImpl.JavaType java
        && java.getJavaClass() == byte[].class;
  }

  /** A field of a Java class such as {@link java.sql.Date} becomes a number by a cast. */
  private static RexNode internal(RexNode rex, RexBuilder rexBuilder) {
    RelDataType type = rex.getType();
    return RelDataTypeFactoryImpl.isJavaType(type) && SqlTypeUtil.isDatetime(type)
        ? rexBuilder.makeAbstractCast(
            JavaTypeFactoryImpl.toSql(rexBuilder.getTypeFactory(), type), rex, false)
        : rex;
  }

  /** An integer is the same number in any wider type, and the bare column is faster to read. */
  private static RexNode withoutWidening(RexNode rex) {
    if (RexUtil.isLosslessCast(rex)) {
      RexNode operand = ((RexCall) rex).getOperands().get(0);
      if (SqlTypeUtil.isIntType(operand.getType())) {
        return withoutWidening(operand);
      }
    }
    return rex;
  }

  private static boolean hasCollator(RelDataType type) {
    SqlCollation collation = type.getCollation();
    return collation != null && collation.getCollator() != null;
  }
}
