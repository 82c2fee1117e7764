package org.joinsample.internal.planner.graph;

import com.google.common.collect.ImmutableSet;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.Strong;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.apache.calcite.util.Util;
import org.joinsample.internal.planner.rel.Plans;

/**
 * The counts need an expression over a padded input on every row of that input, and on a row of
 * NULLs. The join may hold neither, so an expression that can fail must wait for the join's rows.
 */
final class PaddedExpressions {
  private static final ImmutableSet<String> PARTIAL_FUNCTIONS =
      ImmutableSet.of("LN", "LOG10", "SQRT", "POWER", "EXP", "SUBSTRING");

  private PaddedExpressions() {}

  /** Returns an expression's value on a row of NULLs, as an expression. */
  static RexNode onNulls(RexNode expression, RexBuilder builder) {
    return Leaf.replaceFields(expression, ref -> builder.makeNullLiteral(ref.getType()));
  }

  /** Returns whether an expression could fail on a row that the join does not have. */
  static boolean canFail(RexNode expression, RelOptCluster cluster) {
    if (Strong.isNull(expression, RelOptUtil.InputFinder.bits(expression))) {
      return false;
    } else if (Plans.anyPart(expression, PaddedExpressions::isPartial)) {
      return true;
    }
    RexNode padded = onNulls(expression, cluster.getRexBuilder());
    if (!Plans.anyPart(padded, part -> part.isA(SqlKind.BINARY_ARITHMETIC))
        || Plans.anyPart(padded, RexDynamicParam.class::isInstance)) {
      return false;
    }
    // An executor gives back what it cannot evaluate, as when a default value overflows.
    List<RexNode> values = new ArrayList<>();
    Util.first(cluster.getPlanner().getExecutor(), RexUtil.EXECUTOR)
        .reduce(cluster.getRexBuilder(), List.of(padded), values);
    return values.get(0).equals(padded);
  }

  /** Returns whether a call is not defined for all values of its operands. */
  private static boolean isPartial(RexNode rex) {
    if (!(rex instanceof RexCall call)) {
      return false;
    }
    return switch (call.getKind()) {
      case DIVIDE, MOD -> !(call.getOperands().get(1) instanceof RexLiteral);
      case CAST -> {
        RelDataType from = call.getOperands().get(0).getType();
        yield !RexUtil.isLosslessCast(call)
            && !SqlTypeUtil.equalSansNullability(from, call.getType())
            && (SqlTypeUtil.isCharacter(from) || SqlTypeUtil.isExactNumeric(call.getType()));
      }
      default ->
          PARTIAL_FUNCTIONS.contains(call.getOperator().getName())
              || call.getOperator() instanceof SqlUserDefinedFunction;
    };
  }
}
