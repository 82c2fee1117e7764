package org.joinsample.internal.planner.rel;

import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;

/** A sample of a join that must be run. Its one input is that join. */
public abstract class ReservoirSample extends JoinSample {
  private final String reason;

  protected ReservoirSample(RelTraitSet traits, RelNode join, SampleClause clause, String reason) {
    super(
        traits,
        List.of(join),
        clause,
        rowType(join.getCluster(), join.getRowType().getFieldList()));
    this.reason = reason;
  }

  /** Returns why the join must be run. */
  public String reason() {
    return reason;
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("reason", reason);
  }
}
