package org.joinsample.internal.planner.rel;

import java.util.List;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;

/** The logical {@link ReservoirSample}. */
public final class LogicalReservoirSample extends ReservoirSample {
  private LogicalReservoirSample(
      RelTraitSet traits, RelNode join, SampleClause clause, String reason) {
    super(traits, join, clause, reason);
  }

  /** Creates one. */
  public static LogicalReservoirSample create(RelNode join, SampleClause clause, String reason) {
    return new LogicalReservoirSample(
        join.getCluster().traitSetOf(Convention.NONE), join, clause, reason);
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new LogicalReservoirSample(traits, sole(inputs), clause(), reason());
  }
}
