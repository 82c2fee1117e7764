package org.joinsample.internal.planner.enumerable;

import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.joinsample.internal.algorithm.method.MaxRandJoin;
import org.joinsample.internal.algorithm.method.Sampler;
import org.joinsample.internal.planner.rel.GraphSample;

/** Samples each input per key and joins the samples. */
public final class EnumerableMaxRandJoin extends EnumerableGraphSample {
  /** Creates one. */
  public EnumerableMaxRandJoin(List<RelNode> inputs, Parts parts) {
    super(inputs, parts);
  }

  @Override
  protected GraphSample copy(RelTraitSet traits, List<RelNode> inputs, Parts parts) {
    return new EnumerableMaxRandJoin(inputs, parts);
  }

  @Override
  protected String algorithm() {
    return shape().graph().isCountable()
        ? "MaxRandJoin"
        : "MaxRandJoin, then rejection; mean size approximate; runs the join if too few rows pass";
  }

  @Override
  Sampler sampler() {
    return new MaxRandJoin();
  }
}
