package org.joinsample.internal.algorithm.method;

import java.util.List;
import java.util.Optional;
import org.joinsample.internal.algorithm.count.Condition;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.graph.JoinGraph;

/** A sampling method over a join tree. */
public interface Sampler {
  /**
   * Draws a sample. The rows come in no particular order, and must be shuffled for the user.
   *
   * @param conditions what the tree leaves out
   */
  RankSample draw(JoinTree tree, List<Condition> conditions, Request request);

  /**
   * Returns this method for a join that is counted one part at a time, or nothing if it has no such
   * form.
   *
   * @param split for each input, the key columns whose values choose its part; none if each part
   *     has it whole
   */
  default Optional<PartSampler> inParts(JoinGraph graph, List<int[]> split, Request request) {
    return Optional.empty();
  }

  /** Returns the memory that it needs for each key, beyond the counted join. */
  default long bytesPerKey() {
    return 0;
  }
}
