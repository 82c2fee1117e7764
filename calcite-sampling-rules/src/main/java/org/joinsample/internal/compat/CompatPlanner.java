package org.joinsample.internal.compat;

import java.util.List;
import java.util.Set;
import org.apache.calcite.adapter.enumerable.EnumerableRules;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.config.CalciteConnectionConfigImpl;
import org.apache.calcite.config.CalciteConnectionProperty;
import org.apache.calcite.plan.Context;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptCostFactory;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.rel.RelCollationTraitDef;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableModify;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.rules.AggregateExpandDistinctAggregatesRule;
import org.apache.calcite.rel.rules.AggregateReduceFunctionsRule;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.rel.rules.JoinPushThroughJoinRule;
import org.apache.calcite.rel.rules.SingleValuesOptimizationRules;
import org.apache.calcite.rex.RexExecutor;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.joinsample.internal.planner.rel.Plans;
import org.jspecify.annotations.Nullable;

/** Calcite's planner, with the workarounds in place of the rules that give wrong answers. */
public final class CompatPlanner extends VolcanoPlanner {
  private static final List<RelOptRule> REMOVED =
      List.of(
          // Replaced below.
          EnumerableRules.ENUMERABLE_MERGE_JOIN_RULE,
          EnumerableRules.ENUMERABLE_AGGREGATE_RULE,
          CoreRules.AGGREGATE_REDUCE_FUNCTIONS,
          CoreRules.AGGREGATE_EXPAND_DISTINCT_AGGREGATES,
          CoreRules.PROJECT_TO_LOGICAL_PROJECT_AND_WINDOW,
          // They put a literal in the place of a column of another type.
          SingleValuesOptimizationRules.JOIN_LEFT_INSTANCE,
          SingleValuesOptimizationRules.JOIN_RIGHT_INSTANCE,
          SingleValuesOptimizationRules.JOIN_LEFT_PROJECT_INSTANCE,
          SingleValuesOptimizationRules.JOIN_RIGHT_PROJECT_INSTANCE,
          // JoinOrder does their work.
          JoinPushThroughJoinRule.LEFT,
          JoinPushThroughJoinRule.RIGHT,
          // They sum partial sums, and cast the total back to the narrower type (CALCITE-7702).
          CoreRules.AGGREGATE_JOIN_TRANSPOSE,
          CoreRules.AGGREGATE_MERGE,
          // It evaluates an aggregate's argument on the rows that a CASE was to guard it from.
          CoreRules.AGGREGATE_CASE_TO_FILTER);

  /** A database can change its table only by running the whole statement, in its own way. */
  private boolean changesTable;

  /** Creates a planner. The context has the connection's settings. */
  public CompatPlanner(
      @Nullable RelOptCostFactory costs, CalciteConnectionConfig config, Context context) {
    super(costs, Contexts.chain(Contexts.of(withoutDecorrelation(config)), context));
    setExecutor(RexUtil.EXECUTOR);
    addRelTraitDef(ConventionTraitDef.INSTANCE);
    addRelTraitDef(RelCollationTraitDef.INSTANCE);
    setTopDownOpt(config.topDownOpt());
    RelOptUtil.registerDefaultRules(this, config.materializationsEnabled(), false);
    REMOVED.forEach(this::removeRule);
    addRule(new InnerMergeJoinRule());
    addRule(new ExactAggregateRule());
    addRule(new WindowRule());
    // A database can then compute a mean's sum and count.
    addRule(
        AggregateReduceFunctionsRule.Config.DEFAULT
            .withFunctionsToReduce(Set.of(SqlKind.AVG))
            .toRule());
    // Calcite runs WITHIN DISTINCT only once the functions are reduced to sums and counts.
    addRule(
        AggregateReduceFunctionsRule.Config.DEFAULT
            .withDescription("ReduceWithinDistinct")
            .withOperandSupplier(
                operand ->
                    operand
                        .operand(LogicalAggregate.class)
                        .predicate(
                            aggregate ->
                                aggregate.getAggCallList().stream()
                                    .anyMatch(call -> call.distinctKeys != null))
                        .anyInputs())
            .toRule());
    addRule(
        AggregateExpandDistinctAggregatesRule.Config.DEFAULT
            .withOperandSupplier(
                operand ->
                    operand
                        .operand(LogicalAggregate.class)
                        .predicate(ExactAggregateRule::needsRewriteOfDistinct)
                        .anyInputs())
            .toRule());
  }

  /** See {@link CorrelatedQueries}. */
  private static CalciteConnectionConfig withoutDecorrelation(CalciteConnectionConfig config) {
    return (config instanceof CalciteConnectionConfigImpl given
            ? given
            : CalciteConnectionConfig.DEFAULT)
        .set(CalciteConnectionProperty.FORCE_DECORRELATE, "false")
        .set(CalciteConnectionProperty.TOPDOWN_GENERAL_DECORRELATION_ENABLED, "false");
  }

  /** Applies the workarounds that must see sub-queries as they were written. */
  public RelNode beforeSubQueries(RelNode plan) {
    changesTable = plan instanceof TableModify;
    return OuterReferences.rewrite(
        Plans.rewriteAll(
            JoinOrder.rewrite(RandomValues.prepare(plan)),
            node -> QuantifiedComparisons.rewrite(FilteredArguments.rewrite(node))));
  }

  /** Applies the workarounds whose nodes would keep columns from being pruned. */
  public RelNode afterPruning(RelNode plan) {
    RelNode fenced =
        Plans.rewrite(
            plan, node -> RandomValues.fence(EmptyTotals.rewrite(AsofJoins.rewrite(node))));
    return Plans.rewrite(fenced, CorrelatedQueries::rewrite);
  }

  @Override
  public void setExecutor(@Nullable RexExecutor executor) {
    super.setExecutor(executor == null ? null : ExecutablePlans.executor(executor));
  }

  @Override
  public @Nullable RelOptCost getCost(RelNode rel, RelMetadataQuery mq) {
    if (!changesTable && ForeignExpressions.wouldDiffer(rel)) {
      return getCostFactory().makeInfiniteCost();
    }
    RelOptCost cost = super.getCost(rel, mq);
    double more = JoinCosts.ofInputs(rel, mq);
    return cost == null || more == 0 ? cost : cost.plus(getCostFactory().makeCost(more, 0, 0));
  }
}
