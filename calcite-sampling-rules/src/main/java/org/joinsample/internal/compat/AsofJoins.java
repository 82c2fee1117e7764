package org.joinsample.internal.compat;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AsofJoin;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.operators.LogicalRowOperator;
import org.joinsample.internal.operators.NearestMatch;
import org.joinsample.internal.planner.rel.Plans;

/**
 * Calcite's ASOF join gives the farthest match for some ways of writing its condition, and fails on
 * columns of different types. This runs it as a {@link NearestMatch}.
 */
final class AsofJoins {
  private AsofJoins() {}

  static RelNode rewrite(RelNode node) {
    if (!(node instanceof AsofJoin join)) {
      return node;
    }
    List<RexNode> left = new ArrayList<>();
    List<RexNode> right = new ArrayList<>();
    for (RexNode key : RelOptUtil.conjunctions(join.getCondition())) {
      if (split(key, join, left, right) != SqlKind.EQUALS) {
        throw unsupported();
      }
    }
    int keys = left.size();
    SqlKind comparison = split(join.getMatchCondition(), join, left, right);
    return new LogicalRowOperator(
        List.of(Plans.append(join.getLeft(), left), Plans.append(join.getRight(), right)),
        join.getRowType(),
        new NearestMatch(
            keys,
            comparison,
            join.getJoinType() == JoinRelType.LEFT_ASOF,
            join.getRight().getRowType().getFieldCount()),
        List.of());
  }

  /** Adds a comparison's sides in one type, and returns its kind as read from the left input. */
  private static SqlKind split(
      RexNode condition, Join join, List<RexNode> left, List<RexNode> right) {
    if (!condition.isA(SqlKind.BINARY_COMPARISON)) {
      throw unsupported();
    }
    RexBuilder builder = join.getCluster().getRexBuilder();
    List<RexNode> sides = ((RexCall) condition).getOperands();
    int width = join.getLeft().getRowType().getFieldCount();
    boolean swapped = RelOptUtil.InputFinder.bits(sides.get(0)).nextSetBit(width) >= 0;
    RelDataType type = builder.getTypeFactory().leastRestrictive(RexUtil.types(sides));
    if (type == null) {
      throw unsupported();
    }
    left.add(builder.ensureType(type, sides.get(swapped ? 1 : 0), true));
    right.add(builder.ensureType(type, RexUtil.shift(sides.get(swapped ? 0 : 1), -width), true));
    return swapped ? condition.getKind().reverse() : condition.getKind();
  }

  private static JoinSampleException unsupported() {
    return ErrorCode.UNSUPPORTED_QUERY.exception(
        "This ASOF join", "compare columns of its two inputs that have like types");
  }
}
