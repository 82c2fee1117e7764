package org.joinsample.internal.planner.enumerable;

import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.joinsample.internal.algorithm.method.Sampler;
import org.joinsample.internal.algorithm.method.StratJoin;
import org.joinsample.internal.planner.rel.GraphSample;

/** Draws a sample that is stratified by the first join's key. */
public final class EnumerableStratJoin extends EnumerableGraphSample {
  /** Creates one. */
  public EnumerableStratJoin(List<RelNode> inputs, Parts parts) {
    super(inputs, parts);
  }

  @Override
  protected GraphSample copy(RelTraitSet traits, List<RelNode> inputs, Parts parts) {
    return new EnumerableStratJoin(inputs, parts);
  }

  @Override
  protected String algorithm() {
    return "StratJoin";
  }

  @Override
  Sampler sampler() {
    return new StratJoin();
  }
}
