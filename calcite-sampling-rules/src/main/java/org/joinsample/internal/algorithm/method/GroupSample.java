package org.joinsample.internal.algorithm.method;

import java.util.List;
import org.joinsample.internal.algorithm.count.Condition;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.count.RankedJoin;
import org.joinsample.internal.algorithm.estimate.SimpleDesign;

/**
 * Group-Sample-Enhanced: a simple random sample of a countable join.
 *
 * <p>The paper weights each row of one input by its partners, and then scans the other input once
 * per sampled row. Choosing ranks in the join does both at once, and lets one scan serve all rows.
 * Time is linear in the distinct keys, plus a binary search per row and input.
 */
public final class GroupSample implements Sampler {
  @Override
  public Drawn draw(JoinTree tree, List<Condition> conditions, Request request) {
    RankedJoin join = tree.ranked();
    double rows = request.rowsOf(join.size());
    SimpleRandom sample = new SimpleRandom(tree, request, rows);
    sample.draw(join, 0, join.keys(), join.size(), (int) rows);
    return new Drawn(
        sample.finish(),
        new SimpleDesign(join.size(), (int) rows, request.spec().withReplacement(), 0));
  }
}
