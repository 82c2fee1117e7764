package org.joinsample.internal.planner.enumerable;

import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.joinsample.internal.algorithm.method.GroupSampleEnhanced;
import org.joinsample.internal.algorithm.method.Sampler;
import org.joinsample.internal.planner.rel.GraphSample;

/**
 * GROUP where a table names its frequent keys only. That table's other rows are kept as it is
 * counted, and joined in memory; only the frequent keys' rows are picked by rank in a second scan.
 * The ranks are those of {@link EnumerableGroupSample}, so the statistics cannot change the rows.
 */
public final class EnumerableFrequencyPartitionSample extends EnumerableGraphSample {
  /** Creates one. */
  public EnumerableFrequencyPartitionSample(List<RelNode> inputs, Parts parts) {
    super(inputs, parts);
  }

  @Override
  protected GraphSample copy(RelTraitSet traits, List<RelNode> inputs, Parts parts) {
    return new EnumerableFrequencyPartitionSample(inputs, parts);
  }

  @Override
  protected String algorithm() {
    return "Frequency-Partition-Sample-Enhanced";
  }

  @Override
  Sampler sampler() {
    return new GroupSampleEnhanced();
  }
}
