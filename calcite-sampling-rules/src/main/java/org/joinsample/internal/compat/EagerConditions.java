package org.joinsample.internal.compat;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.apache.calcite.util.Util;
import org.joinsample.internal.planner.rel.Plans;
import org.jspecify.annotations.Nullable;

/**
 * Calcite's code evaluates every operand of AND and OR, so {@code x <> 0 AND 10 / x > 1} can divide
 * by zero. Here the operands that cannot fail come first, and each other one runs only if it must.
 */
final class EagerConditions implements CallRewrite {
  @Override
  public @Nullable RexNode rewrite(RexCall call, RexBuilder builder) {
    if (!call.isA(Set.of(SqlKind.AND, SqlKind.OR))) {
      return null;
    }
    Map<Boolean, List<RexNode>> byRisk =
        call.getOperands().stream().collect(Collectors.partitioningBy(EagerConditions::canFail));
    List<RexNode> safe = requireNonNull(byRisk.get(false));
    List<RexNode> steps = new ArrayList<>(requireNonNull(byRisk.get(true)));
    if (!safe.isEmpty()) {
      steps.add(0, safe.size() == 1 ? safe.get(0) : builder.makeCall(call.getOperator(), safe));
    }
    boolean decisive = call.isA(SqlKind.OR);
    RexNode result = Util.last(steps);
    for (RexNode step : Lists.reverse(Util.skipLast(steps))) {
      result =
          builder.makeCall(
              SqlStdOperatorTable.CASE,
              builder.makeCall(
                  decisive ? SqlStdOperatorTable.IS_TRUE : SqlStdOperatorTable.IS_FALSE, step),
              builder.makeLiteral(decisive),
              builder.makeCall(call.getOperator(), step, result));
    }
    return steps.size() == 1 ? null : builder.ensureType(call.getType(), result, false);
  }

  private static boolean canFail(RexNode rex) {
    return Plans.anyPart(
        rex,
        part ->
            part instanceof RexCall call && call.getOperator() instanceof SqlUserDefinedFunction);
  }
}
