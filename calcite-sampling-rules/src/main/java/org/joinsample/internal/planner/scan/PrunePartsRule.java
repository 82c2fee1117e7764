package org.joinsample.internal.planner.scan;

import java.util.List;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.rel.logical.LogicalFilter;

/**
 * Tells a scan of the filter above it, so that it skips the parts that cannot match.
 *
 * <pre>
 * Filter(year = 2024 AND x &gt; 0)        Filter(year = 2024 AND x &gt; 0)
 *   ColumnarScan(t)               to     ColumnarScan(t, parts: year = 2024)
 * </pre>
 *
 * <p>The filter gives the same rows in the same order, so a sample above it is unchanged.
 */
final class PrunePartsRule extends RelOptRule {
  static final RelOptRule INSTANCE = new PrunePartsRule();

  @SuppressWarnings("deprecation") // Its successor needs a generated class for its configuration.
  private PrunePartsRule() {
    super(
        operand(
            LogicalFilter.class,
            operandJ(ColumnarScan.class, null, ColumnarScan::canPrune, none())));
  }

  @Override
  public void onMatch(RelOptRuleCall call) {
    LogicalFilter filter = call.rel(0);
    ColumnarScan pruned = call.<ColumnarScan>rel(1).prune(filter.getCondition());
    if (!pruned.canPrune()) {
      call.transformTo(filter.copy(filter.getTraitSet(), List.of(pruned)));
    }
  }
}
