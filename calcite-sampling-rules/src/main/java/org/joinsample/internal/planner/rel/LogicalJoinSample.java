package org.joinsample.internal.planner.rel;

import java.util.List;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;

/**
 * A sample as it was written: its one input is a tree of joins, under any filters that come before
 * the sample. It cannot be executed, so a planner without our rules fails on it.
 */
public final class LogicalJoinSample extends JoinSample {
  private LogicalJoinSample(RelTraitSet traits, RelNode join, SampleClause clause) {
    super(
        traits,
        List.of(join),
        clause,
        rowType(join.getCluster(), join.getRowType().getFieldList()));
  }

  /** Creates a sample of a join. */
  public static LogicalJoinSample create(RelNode join, SampleClause clause) {
    return new LogicalJoinSample(join.getCluster().traitSetOf(Convention.NONE), join, clause);
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new LogicalJoinSample(traits, sole(inputs), clause());
  }
}
