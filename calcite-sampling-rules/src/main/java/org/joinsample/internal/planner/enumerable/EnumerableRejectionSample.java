package org.joinsample.internal.planner.enumerable;

import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.joinsample.internal.algorithm.method.RejectionSample;
import org.joinsample.internal.algorithm.method.Sampler;
import org.joinsample.internal.planner.rel.GraphSample;

/** Draws from the wider join that can be counted, and rejects by the other conditions. */
public final class EnumerableRejectionSample extends EnumerableGraphSample {
  /** Creates one. */
  public EnumerableRejectionSample(List<RelNode> inputs, Parts parts) {
    super(inputs, parts);
  }

  @Override
  protected GraphSample copy(RelTraitSet traits, List<RelNode> inputs, Parts parts) {
    return new EnumerableRejectionSample(inputs, parts);
  }

  @Override
  protected String algorithm() {
    return "rejection; a simple random sample; join size estimated; runs the join if too few rows pass";
  }

  @Override
  Sampler sampler() {
    return new RejectionSample();
  }
}
