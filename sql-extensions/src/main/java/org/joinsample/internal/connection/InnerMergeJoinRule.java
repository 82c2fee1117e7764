package org.joinsample.internal.connection;

import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRules;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterRule;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.jspecify.annotations.Nullable;

/**
 * Calcite's rule for merge joins, on all joins but outer ones. Calcite takes the padded side of an
 * outer merge join to be sorted, and a merge join above it then loses rows.
 */
public final class InnerMergeJoinRule extends ConverterRule {
  private static final ConverterRule STOCK =
      (ConverterRule) EnumerableRules.ENUMERABLE_MERGE_JOIN_RULE;

  private InnerMergeJoinRule() {
    super(
        Config.INSTANCE.withConversion(
            LogicalJoin.class,
            join -> !join.getJoinType().isOuterJoin(),
            Convention.NONE,
            EnumerableConvention.INSTANCE,
            "InnerMergeJoinRule"));
  }

  /** Puts this rule in the place of Calcite's. */
  public static void install(RelOptPlanner planner) {
    if (planner.removeRule(STOCK)) {
      planner.addRule(new InnerMergeJoinRule());
    }
  }

  @Override
  public @Nullable RelNode convert(RelNode join) {
    return STOCK.convert(join);
  }
}
