package org.joinsample.internal.compat;

import static org.apache.calcite.sql.fun.SqlStdOperatorTable.CASE;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.joinsample.internal.functions.Conversions;
import org.joinsample.internal.functions.JavaFunction;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.time.FineTime;
import org.joinsample.internal.values.TimeArithmetic;
import org.jspecify.annotations.Nullable;

/**
 * Calcite's code takes every time for milliseconds. This gives the values that are finer, which are
 * of the class {@link FineTime}, code of their own. A function that has none is given milliseconds
 * if that loses nothing, and fails otherwise, so no time is ever cut unasked.
 */
final class FineTimeCalls implements CallRewrite {
  /** The operators that pass a value on without looking into it. */
  private static final ImmutableSet<SqlKind> INDIFFERENT =
      Sets.immutableEnumSet(
          SqlKind.IS_NULL,
          SqlKind.IS_NOT_NULL,
          SqlKind.ITEM,
          SqlKind.ROW,
          SqlKind.ARRAY_VALUE_CONSTRUCTOR,
          SqlKind.MAP_VALUE_CONSTRUCTOR,
          SqlKind.MULTISET_VALUE_CONSTRUCTOR);

  @Override
  public @Nullable RexNode rewrite(RexCall call, RexBuilder builder) {
    boolean concerned =
        FineTimes.isFine(call, builder)
            || call.getOperands().stream().anyMatch(operand -> FineTimes.isFine(operand, builder));
    if (!concerned || call.getOperator() instanceof JavaFunction || call.isA(INDIFFERENT)) {
      return null;
    }
    return new Call(call, builder).rewrite();
  }

  /** One call that has a fine operand or a fine result. */
  private record Call(RexCall call, RexBuilder builder) {
    @Nullable RexNode rewrite() {
      if (call.isA(Set.of(SqlKind.IS_DISTINCT_FROM, SqlKind.IS_NOT_DISTINCT_FROM))) {
        return call.clone(
            call.getType(),
            FineTimes.comparable(call.getOperands(), builder).stream().map(this::widened).toList());
      } else if (call.isA(SqlKind.BINARY_COMPARISON)) {
        RexNode order =
            java(
                CallRewrite.typeLike(call, SqlTypeName.BIGINT, builder),
                "compare",
                call.getOperands());
        return call.clone(
            call.getType(), List.of(order, builder.makeBigintLiteral(BigDecimal.ZERO)));
      }
      return switch (call.getKind()) {
        case CASE, COALESCE -> choice();
        case CAST, SAFE_CAST -> ExactCasts.ofTime(call, builder) ? null : throughMillis(true);
        case PLUS, CHECKED_PLUS -> sum(false);
        case MINUS, CHECKED_MINUS -> sum(true);
        case PLUS_PREFIX -> operand(0);
        case MINUS_PREFIX, CHECKED_MINUS_PREFIX ->
            java(call.getType(), "negate", call.getOperands());
        case TIMES, CHECKED_TIMES -> scaled("times", FineTimes.isFine(operand(0), builder) ? 0 : 1);
        case DIVIDE, CHECKED_DIVIDE -> scaled("divide", 0);
        case EXTRACT -> extract();
        case FLOOR, CEIL -> rounded();
        default -> byName();
      };
    }

    private RexNode byName() {
      return switch (call.getOperator().getName()) {
        case "ABS" -> java(call.getType(), "abs", call.getOperands());
        case "LAST_DAY", "TIMESTAMPDIFF" -> throughMillis(false);

        default -> throughMillis(true);
      };
    }

    private RexNode choice() {
      return call.clone(
          call.getType(),
          call.getOperands().stream()
              .map(
                  operand ->
                      FineTimes.isFine(call, builder)
                              && !FineTimes.isFine(operand, builder)
                              && !SqlTypeUtil.isBoolean(operand.getType())
                          ? ExactCasts.to(call.getType(), operand, builder)
                          : operand)
              .toList());
    }

    private RexNode sum(boolean minus) {
      RelDataType type = call.getType();
      int first =
          !minus && SqlTypeUtil.isInterval(operand(0).getType()) && !SqlTypeUtil.isInterval(type)
              ? 1
              : 0;
      RexNode left = timestamp(operand(first));
      RexNode right = timestamp(operand(1 - first));
      if (type.getSqlTypeName().isYearMonth()) {
        return throughMillis(false);
      }
      RelDataType fine =
          TimeTypes.withDigits(
              SqlTypeUtil.isDate(type) ? left.getType() : type,
              FineTime.MAX_DIGITS,
              builder.getTypeFactory());
      RexNode result;
      if (right.getType().getSqlTypeName().isYearMonth()) {
        ZoneId zone =
            TimeTypes.isZoned(type.getSqlTypeName())
                ? PostgresTypeSystem.zone(builder.getTypeFactory())
                : ZoneOffset.UTC;
        RexNode months = minus ? builder.makeCall(SqlStdOperatorTable.UNARY_MINUS, right) : right;
        result = java(fine, "plusMonths", List.of(left, months), zone.getId());
      } else {
        result =
            java(
                fine,
                !minus ? "plus" : TimeTypes.isSpan(right.getType()) ? "minus" : "between",
                List.of(left, right));
      }
      return as(
          type,
          type.getSqlTypeName() == SqlTypeName.TIME
              ? java(fine, "timeOfDay", List.of(result))
              : result);
    }

    /**
     * Gives a call on fine values the type that the plan expects, which loses nothing if it is
     * fine.
     */
    private RexNode as(RelDataType type, RexNode value) {
      return TimeTypes.isFine(type, builder.getTypeFactory())
          ? ((RexCall) value).clone(type, ((RexCall) value).getOperands())
          : ExactCasts.to(type, value, builder);
    }

    private RexNode timestamp(RexNode value) {
      return SqlTypeUtil.isDate(value.getType())
          ? ExactCasts.to(
              builder.getTypeFactory().createSqlType(SqlTypeName.TIMESTAMP, TimeTypes.MILLIS),
              value,
              builder)
          : value;
    }

    private RexNode scaled(String method, int span) {
      return FineTimes.isFine(call, builder) && Conversions.isNumber(operand(1 - span).getType())
          ? java(
              call.getType(),
              method,
              List.of(widened(operand(span)), operand(1 - span)),
              TimeTypes.digits(call.getType()))
          : throughMillis(true);
    }

    private RexNode extract() {
      int digits = digitsOf(operand(0));
      if (digits > TimeTypes.MILLIS) {
        return java(
            call.getType(),
            "withinMinute",
            List.of(operand(1)),
            digits,
            TimeTypes.isSpan(operand(1).getType()));
      }
      RexNode coarse = throughMillis(false);
      return Objects.requireNonNullElse(new DateParts().rewrite((RexCall) coarse, builder), coarse);
    }

    /** Rounds to a millisecond in the same direction, which then rounds to the same unit. */
    private RexNode rounded() {
      if (call.operandCount() != 2) {
        return throughMillis(true);
      }
      int digits = digitsOf(operand(1));
      RexNode near =
          java(
              operand(0).getType(),
              "toDigits",
              List.of(operand(0)),
              Math.max(digits, TimeTypes.MILLIS),
              call.isA(SqlKind.CEIL));
      return digits > 0
          ? as(call.getType(), near)
          : new Call(call.clone(call.getType(), List.of(near, operand(1))), builder)
              .throughMillis(false);
    }

    private static int digitsOf(RexNode unit) {
      return switch (unit instanceof RexLiteral flag ? String.valueOf(flag.getValue()) : "") {
        case "MILLISECOND" -> TimeTypes.MILLIS;
        case "MICROSECOND" -> TimeTypes.MICROS;
        case "NANOSECOND" -> FineTime.MAX_DIGITS;
        default -> 0;
      };
    }

    /**
     * Lets Calcite's code compute the call on milliseconds.
     *
     * @param exact whether further digits could change the result, so that they are an error
     */
    private RexNode throughMillis(boolean exact) {
      List<RexNode> operands = new ArrayList<>();
      for (RexNode operand : call.getOperands()) {
        RexNode checked =
            exact && FineTimes.isFine(operand, builder)
                ? java(
                    operand.getType(),
                    "requireMillis",
                    List.of(operand),
                    call.getOperator().getName())
                : operand;
        operands.add(
            FineTimes.isFine(operand, builder)
                ? ExactCasts.to(coarse(operand), checked, builder)
                : operand);
      }
      return FineTimes.isFine(call, builder)
          ? java(call.getType(), "widen", List.of(call.clone(coarse(call), operands)))
          : call.clone(call.getType(), operands);
    }

    private RelDataType coarse(RexNode value) {
      return TimeTypes.withDigits(value.getType(), TimeTypes.MILLIS, builder.getTypeFactory());
    }

    private RexNode widened(RexNode value) {
      return FineTimes.isFine(value, builder)
          ? value
          : java(
              TimeTypes.withDigits(value.getType(), TimeTypes.MICROS, builder.getTypeFactory()),
              "widen",
              List.of(value));
    }

    private RexNode operand(int index) {
      return call.getOperands().get(index);
    }

    private RexNode java(
        RelDataType type, String method, List<RexNode> operands, Object... constants) {
      return JavaFunction.call(builder, type, TimeArithmetic.class, method, operands, constants);
    }
  }
}
