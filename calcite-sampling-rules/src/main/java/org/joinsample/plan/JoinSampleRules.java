package org.joinsample.plan;

import com.google.common.base.Preconditions;
import java.util.List;
import org.apache.calcite.plan.Context;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.tools.Program;
import org.joinsample.internal.planner.metadata.RelMdKeyStatistics;
import org.joinsample.internal.planner.rules.SamplePrograms;
import org.joinsample.internal.planner.rules.SampleRules;
import org.joinsample.internal.runtime.memory.MemoryPool;
import org.joinsample.internal.runtime.memory.Resources;
import org.joinsample.statistics.KeyStatistics;

/** What a host's planner needs in order to run join samples. None of it is global state. */
public final class JoinSampleRules {
  private JoinSampleRules() {}

  /** Returns a whole program: Calcite's standard one, with the phases that samples need. */
  public static Program program() {
    return SamplePrograms.standard();
  }

  /**
   * Returns the rules that fuse each sample with its join. Run them in a {@code HepPlanner} before
   * any other rule, while the join is still as it was written.
   */
  public static List<RelOptRule> logicalRules() {
    return List.of(SampleRules.FUSE);
  }

  /** Returns the rules that convert fused samples to the enumerable convention. */
  public static List<RelOptRule> enumerableRules() {
    return SampleRules.ENUMERABLE;
  }

  /**
   * Returns the provider of {@link KeyStatistics}. The rules fall back on it; to answer for a scan
   * node of your own, chain your provider before it in the cluster's.
   */
  public static RelMetadataProvider metadataProvider() {
    return RelMdKeyStatistics.SOURCE;
  }

  /**
   * Returns a context that holds a memory budget and a statistics cache. Put it in the context of
   * each planner whose queries should share them. Without one, every plan has its own, with
   * defaults.
   *
   * @param memoryLimit in bytes
   * @param threads the most threads for one query
   */
  public static Context resources(long memoryLimit, int threads, boolean statisticsCache) {
    Preconditions.checkArgument(
        memoryLimit > 0, "memoryLimit must be positive, but is %s", memoryLimit);
    Preconditions.checkArgument(threads > 0, "threads must be positive, but is %s", threads);
    return Contexts.of(new Resources(new MemoryPool(memoryLimit), statisticsCache, threads));
  }
}
