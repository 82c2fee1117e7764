package org.joinsample.internal.compat;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.calcite.linq4j.tree.Types;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.joinsample.internal.functions.Conversions;
import org.joinsample.internal.functions.JavaFunction;
import org.joinsample.internal.values.Arithmetic;
import org.joinsample.internal.values.MathFunctions;
import org.jspecify.annotations.Nullable;

/**
 * Calcite's integer arithmetic wraps, its doubles run to infinity or NaN, and its decimal quotients
 * stop at 16 digits. Its checked operators cover integers only, and the optimizer takes them to be
 * safe to move (CALCITE-7725). So the plan keeps the plain operators, and only their code is ours.
 */
final class CheckedArithmetic implements CallRewrite {
  private static final ImmutableMap<String, String> ON_DOUBLES =
      ImmutableMap.of("SQRT", "sqrt", "POWER", "power", "EXP", "exp", "LN", "ln", "LOG10", "log10");

  @Override
  public @Nullable RexNode rewrite(RexCall call, RexBuilder builder) {
    RelDataType type = call.getType();
    if (!Conversions.isNumber(type)
        || !CallRewrite.allOperands(call, Conversions::isNumber)
        || call.getOperator() instanceof SqlUserDefinedFunction) {
      return null;
    }
    String name = call.getOperator().getName();
    String operator =
        switch (call.getKind()) {
          case PLUS, CHECKED_PLUS -> "plus";
          case MINUS, CHECKED_MINUS -> "minus";
          case TIMES, CHECKED_TIMES -> "times";
          case DIVIDE, CHECKED_DIVIDE -> name.equals("/") ? "divide" : null;
          case MOD -> "mod";
          case MINUS_PREFIX, CHECKED_MINUS_PREFIX -> "negate";
          default -> name.equals("ABS") ? "abs" : null;
        };
    Class<?>[] parameters = new Class<?>[call.operandCount()];
    if (operator != null) {
      Arrays.fill(parameters, computedAs(call));
      return call(call, builder, Arithmetic.class, operator, parameters);
    } else if (ON_DOUBLES.containsKey(name)) {
      Arrays.fill(parameters, double.class);
      return call(
          call, builder, MathFunctions.class, requireNonNull(ON_DOUBLES.get(name)), parameters);
    } else if (name.equals("ROUND") || name.equals("TRUNCATE")) {
      Arrays.fill(parameters, long.class);
      parameters[0] = SqlTypeUtil.isApproximateNumeric(type) ? double.class : BigDecimal.class;
      return call(call, builder, MathFunctions.class, name.toLowerCase(Locale.ROOT), parameters);
    }
    return null;
  }

  /** MOD has the type of its divisor, which need not hold its dividend. */
  private static Class<?> computedAs(RexCall call) {
    List<Class<?>> kinds = new ArrayList<>(List.of(Conversions.widest(call.getType())));
    call.getOperands().forEach(operand -> kinds.add(Conversions.widest(operand.getType())));
    return kinds.contains(double.class)
        ? double.class
        : kinds.contains(BigDecimal.class) ? BigDecimal.class : long.class;
  }

  private static RexNode call(
      RexCall call, RexBuilder builder, Class<?> owner, String method, Class<?>[] parameters) {
    return JavaFunction.call(
        builder, call.getType(), Types.lookupMethod(owner, method, parameters), call.getOperands());
  }
}
