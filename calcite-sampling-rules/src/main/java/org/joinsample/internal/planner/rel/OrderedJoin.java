package org.joinsample.internal.planner.rel;

import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rex.RexNode;

/**
 * A join to be run as it was written: one beneath a sample, or a RIGHT or FULL one. A seed picks
 * rows by their order, so the optimizer must not swap or sort the inputs on costs that vary with
 * the columns selected. Its rules for that match {@link LogicalJoin} only.
 */
public final class OrderedJoin extends Join {
  private OrderedJoin(
      RelTraitSet traits,
      RelNode left,
      RelNode right,
      RexNode condition,
      Set<CorrelationId> variables,
      JoinRelType type) {
    super(left.getCluster(), traits, List.of(), left, right, condition, variables, type);
  }

  /** Fixes a join's order. */
  public static OrderedJoin of(LogicalJoin join) {
    return new OrderedJoin(
        join.getTraitSet(),
        join.getLeft(),
        join.getRight(),
        join.getCondition(),
        join.getVariablesSet(),
        join.getJoinType());
  }

  @Override
  public Join copy(
      RelTraitSet traits,
      RexNode condition,
      RelNode left,
      RelNode right,
      JoinRelType type,
      boolean semiJoinDone) {
    return new OrderedJoin(traits, left, right, condition, variablesSet, type);
  }
}
