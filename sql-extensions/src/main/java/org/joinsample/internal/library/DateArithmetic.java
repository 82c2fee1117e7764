package org.joinsample.internal.library;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlBinaryOperator;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.InferTypes;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.SqlTypeFamily;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.sql2rel.SqlRexContext;
import org.apache.calcite.sql2rel.SqlRexConvertlet;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.values.DateFunctions;
import org.jspecify.annotations.Nullable;

/**
 * The forms of + and - that standard SQL lacks: a date and a number of days, the difference of two
 * dates or timestamps, and a date or a time with an interval that is finer than it.
 */
public final class DateArithmetic extends SqlBinaryOperator implements SqlRexConvertlet {
  private static final DateArithmetic PLUS = new DateArithmetic(SqlStdOperatorTable.PLUS);
  private static final DateArithmetic MINUS = new DateArithmetic(SqlStdOperatorTable.MINUS);

  private DateArithmetic(SqlOperator standard) {
    super(
        standard.getName(),
        standard.getKind(),
        standard.getLeftPrec(),
        true,
        null,
        InferTypes.FIRST_KNOWN,
        OperandTypes.ANY_ANY);
  }

  /** Binds a call to one of these operators if its types call for that, and returns its type. */
  public static @Nullable RelDataType bind(
      SqlNode node, SqlValidator validator, SqlValidatorScope scope) {
    if (!(node instanceof SqlBasicCall call)
        || !call.isA(Set.of(SqlKind.PLUS, SqlKind.MINUS))
        || call.operandCount() != 2) {
      return null;
    }
    DateArithmetic operator = call.getKind() == SqlKind.PLUS ? PLUS : MINUS;
    RelDataType type =
        operator.typeOf(
            validator.deriveType(scope, call.operand(0)),
            validator.deriveType(scope, call.operand(1)),
            validator.getTypeFactory());
    if (type != null) {
      call.setOperator(operator);
    }
    return type;
  }

  private @Nullable RelDataType typeOf(
      RelDataType left, RelDataType right, RelDataTypeFactory types) {
    RelDataType type;
    int digits = Math.max(TimeTypes.MILLIS, TimeTypes.mostDigits(List.of(left, right)));
    if (kind == SqlKind.PLUS && isMoment(right) && !isMoment(left)) {
      return typeOf(right, left, types);
    } else if (SqlTypeUtil.isDate(left) && SqlTypeUtil.isIntType(right)) {
      type = types.createSqlType(SqlTypeName.DATE);
    } else if (SqlTypeUtil.isDate(left)
        && right.getFamily() == SqlTypeFamily.INTERVAL_DAY_TIME
        && right.getSqlTypeName() != SqlTypeName.INTERVAL_DAY) {
      type = types.createSqlType(SqlTypeName.TIMESTAMP, digits);
    } else if (TimeTypes.hasClock(left.getSqlTypeName())
        && TimeTypes.isSpan(right)
        && TimeTypes.isFine(right, types)) {
      type = types.createSqlType(left.getSqlTypeName(), digits);
    } else if (kind == SqlKind.MINUS && SqlTypeUtil.isDate(left) && SqlTypeUtil.isDate(right)) {
      type = types.createSqlType(SqlTypeName.INTEGER);
    } else if (kind == SqlKind.MINUS
        && isMoment(left)
        && isMoment(right)
        && TimeTypes.hasDay(left.getSqlTypeName()) == TimeTypes.hasDay(right.getSqlTypeName())) {
      type =
          types.createSqlIntervalType(
              new SqlIntervalQualifier(
                  TimeUnit.DAY,
                  RelDataType.PRECISION_NOT_SPECIFIED,
                  TimeUnit.SECOND,
                  digits,
                  SqlParserPos.ZERO));
    } else {
      return null;
    }
    return types.createTypeWithNullability(type, left.isNullable() || right.isNullable());
  }

  private static boolean isMoment(RelDataType type) {
    return SqlTypeUtil.isDate(type) || TimeTypes.hasClock(type.getSqlTypeName());
  }

  @Override
  public RexNode convertCall(SqlRexContext context, SqlCall call) {
    RexBuilder builder = context.getRexBuilder();
    List<RexNode> operands =
        call.getOperandList().stream().map(context::convertExpression).toList();
    RexNode moment = operands.get(isMoment(operands.get(0).getType()) ? 0 : 1);
    RexNode other = operands.get(isMoment(operands.get(0).getType()) ? 1 : 0);
    RelDataType type =
        requireNonNull(typeOf(moment.getType(), other.getType(), builder.getTypeFactory()));
    LibraryFunction.Call parts = new LibraryFunction.Call(builder, type, operands);
    if (SqlTypeUtil.isDate(type)) {
      return parts.java(
          DateFunctions.class, kind == SqlKind.PLUS ? "plusDays" : "minusDays", moment, other);
    } else if (SqlTypeUtil.isIntType(type)) {
      return parts.java(DateFunctions.class, "daysBetween", moment, other);
    }
    RelDataType common =
        isMoment(type) ? type : TimeTypes.common(RexUtil.types(operands), builder.getTypeFactory());
    UnaryOperator<RexNode> timestamp =
        value ->
            isMoment(value.getType()) && common != null
                ? builder.ensureType(common, value, true)
                : value;
    return builder.makeCall(
        type,
        kind == SqlKind.PLUS ? SqlStdOperatorTable.DATETIME_PLUS : SqlStdOperatorTable.MINUS_DATE,
        List.of(timestamp.apply(moment), timestamp.apply(other)));
  }
}
