package org.joinsample.internal.planner.rel;

import java.util.List;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;

/** The logical {@link GraphSample}. */
public final class LogicalGraphSample extends GraphSample {
  private LogicalGraphSample(RelTraitSet traits, List<RelNode> inputs, Parts parts) {
    super(traits, inputs, parts);
  }

  /** Creates one. */
  public static LogicalGraphSample create(List<RelNode> inputs, Parts parts) {
    return new LogicalGraphSample(
        inputs.get(0).getCluster().traitSetOf(Convention.NONE), inputs, parts);
  }

  @Override
  protected GraphSample copy(RelTraitSet traits, List<RelNode> inputs, Parts parts) {
    return new LogicalGraphSample(traits, inputs, parts);
  }
}
