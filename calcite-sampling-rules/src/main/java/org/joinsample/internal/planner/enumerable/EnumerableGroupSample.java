package org.joinsample.internal.planner.enumerable;

import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.joinsample.internal.algorithm.method.GroupSampleEnhanced;
import org.joinsample.internal.algorithm.method.Sampler;
import org.joinsample.internal.planner.rel.GraphSample;

/** Draws a simple random sample from key counts, and fetches it in one scan of each input. */
public final class EnumerableGroupSample extends EnumerableGraphSample {
  /** Creates one. */
  public EnumerableGroupSample(List<RelNode> inputs, Parts parts) {
    super(inputs, parts);
  }

  @Override
  protected GraphSample copy(RelTraitSet traits, List<RelNode> inputs, Parts parts) {
    return new EnumerableGroupSample(inputs, parts);
  }

  @Override
  protected String algorithm() {
    return "Group-Sample-Enhanced";
  }

  @Override
  Sampler sampler() {
    return new GroupSampleEnhanced();
  }
}
