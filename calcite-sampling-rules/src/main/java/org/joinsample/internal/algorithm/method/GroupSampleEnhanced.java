package org.joinsample.internal.algorithm.method;

import java.util.List;
import java.util.Optional;
import org.joinsample.internal.algorithm.count.Condition;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.count.RankedJoin;
import org.joinsample.internal.algorithm.estimate.SimpleDesign;
import org.joinsample.internal.algorithm.graph.JoinGraph;

/**
 * Group-Sample-Enhanced (section 5.1 of the paper): a simple random sample of a countable join.
 *
 * <p>The paper weights each row of one input by its partners, and then scans the other input once
 * per sampled row. Choosing ranks in the join does both at once, and lets one scan serve all rows.
 *
 * <p>Cost: time linear in the distinct keys, plus a binary search per drawn row and input. Memory
 * for the keys and the ranks.
 *
 * <p>Guarantee: exactly n of the join's N rows, every set of n equally likely, each with the weight
 * N / n. With replacement the draws are independent.
 */
public final class GroupSampleEnhanced implements Sampler {
  @Override
  public RankSample draw(JoinTree tree, List<Condition> conditions, Request request) {
    RankedJoin join = tree.ranked();
    double rows = request.rowsOf(join.size());
    SimpleRandom sample = new SimpleRandom(tree, request, rows);
    sample.draw(join, 0, join.keys(), join.size(), (int) rows);
    return new RankSample(
        sample.finish(),
        new SimpleDesign(join.size(), (int) rows, request.spec().withReplacement(), 0));
  }

  @Override
  public Optional<PartSampler> inParts(JoinGraph graph, List<int[]> split, Request request) {
    return Optional.of(new GroupInParts(request));
  }
}
