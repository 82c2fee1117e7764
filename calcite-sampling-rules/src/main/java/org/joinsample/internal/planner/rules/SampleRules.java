package org.joinsample.internal.planner.rules;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.rel.RelNode;
import org.joinsample.SampleMethod;
import org.joinsample.internal.planner.enumerable.EnumerableFrequencyPartitionSample;
import org.joinsample.internal.planner.enumerable.EnumerableGroupSample;
import org.joinsample.internal.planner.enumerable.EnumerableLoopJoin;
import org.joinsample.internal.planner.enumerable.EnumerableMaxRandJoin;
import org.joinsample.internal.planner.enumerable.EnumerableRejectionSample;
import org.joinsample.internal.planner.enumerable.EnumerableReservoirSample;
import org.joinsample.internal.planner.enumerable.EnumerableStratJoin;
import org.joinsample.internal.planner.enumerable.EnumerableStreamSample;
import org.joinsample.internal.planner.rel.GraphSample;
import org.joinsample.internal.planner.rel.InputInfo;
import org.joinsample.internal.planner.rel.LogicalGraphSample;
import org.joinsample.internal.planner.rel.LogicalReservoirSample;
import org.joinsample.internal.planner.rel.OrderedJoin;

/**
 * All planner rules. Exactly one of the enumerable rules matches any sample, so cost has no say.
 */
public final class SampleRules {
  /** Fuses samples with their joins. It must run first, in a Hep phase of its own. */
  public static final RelOptRule FUSE = new FuseJoinRule();

  /** The rules that choose a physical operator. */
  public static final List<RelOptRule> ENUMERABLE =
      List.of(
          graph("EnumerableMaxRandJoinRule", Algorithm.MAX_RAND_JOIN, EnumerableMaxRandJoin::new),
          graph("EnumerableStratJoinRule", Algorithm.STRAT_JOIN, EnumerableStratJoin::new),
          graph("EnumerableGroupSampleRule", Algorithm.GROUP_SAMPLE, EnumerableGroupSample::new),
          graph("EnumerableStreamSampleRule", Algorithm.STREAM_SAMPLE, EnumerableStreamSample::new),
          graph(
              "EnumerableFrequencyPartitionSampleRule",
              Algorithm.FREQUENCY_PARTITION,
              EnumerableFrequencyPartitionSample::new),
          graph(
              "EnumerableRejectionSampleRule", Algorithm.REJECTION, EnumerableRejectionSample::new),
          new ImplementRule<>(
              "EnumerableReservoirSampleRule",
              LogicalReservoirSample.class,
              sample -> true,
              (sample, inputs) ->
                  new EnumerableReservoirSample(inputs.get(0), sample.clause(), sample.reason())),
          new ImplementRule<>(
              "EnumerableOrderedJoinRule",
              OrderedJoin.class,
              join -> true,
              EnumerableLoopJoin::implement));

  private SampleRules() {}

  private enum Algorithm {
    MAX_RAND_JOIN,
    STRAT_JOIN,
    GROUP_SAMPLE,
    STREAM_SAMPLE,
    FREQUENCY_PARTITION,
    REJECTION
  }

  private static Algorithm choose(GraphSample sample) {
    SampleMethod method = sample.clause().spec().method();
    if (method == SampleMethod.MAXRAND) {
      return Algorithm.MAX_RAND_JOIN;
    } else if (!sample.shape().graph().isCountable()) {
      return Algorithm.REJECTION;
    } else if (method == SampleMethod.STRAT) {
      return Algorithm.STRAT_JOIN;
    }
    List<InputInfo.Statistics> known = Lists.transform(sample.infos(), InputInfo::statistics);
    if (known.stream().anyMatch(InputInfo.Statistics::hasIndex)) {
      return Algorithm.STREAM_SAMPLE;
    }
    return known.contains(InputInfo.Statistics.FREQUENT_KEYS)
        ? Algorithm.FREQUENCY_PARTITION
        : Algorithm.GROUP_SAMPLE;
  }

  private static RelOptRule graph(
      String name,
      Algorithm algorithm,
      BiFunction<List<RelNode>, GraphSample.Parts, RelNode> factory) {
    return new ImplementRule<>(
        name,
        LogicalGraphSample.class,
        sample -> choose(sample) == algorithm,
        (sample, inputs) -> factory.apply(inputs, sample.parts()));
  }
}
