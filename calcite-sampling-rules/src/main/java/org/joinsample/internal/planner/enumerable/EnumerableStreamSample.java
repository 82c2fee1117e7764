package org.joinsample.internal.planner.enumerable;

import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.joinsample.internal.algorithm.method.GroupSampleEnhanced;
import org.joinsample.internal.algorithm.method.Sampler;
import org.joinsample.internal.planner.rel.GraphSample;

/**
 * Draws the same ranks as {@link EnumerableGroupSample}, and fetches them through an index where an
 * input has one. A row is fetched once however often it is drawn, so no key is ever held in more
 * copies than it has rows.
 */
public final class EnumerableStreamSample extends EnumerableGraphSample {
  /** Creates one. */
  public EnumerableStreamSample(List<RelNode> inputs, Parts parts) {
    super(inputs, parts);
  }

  @Override
  protected GraphSample copy(RelTraitSet traits, List<RelNode> inputs, Parts parts) {
    return new EnumerableStreamSample(inputs, parts);
  }

  @Override
  protected String algorithm() {
    return "Stream-Sample-Enhanced";
  }

  @Override
  Sampler sampler() {
    return new GroupSampleEnhanced();
  }
}
