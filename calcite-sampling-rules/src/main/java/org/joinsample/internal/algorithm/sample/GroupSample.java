package org.joinsample.internal.algorithm.sample;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.internal.algorithm.count.Condition;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.count.RankedJoin;
import org.joinsample.internal.algorithm.estimate.SimpleDesign;
import org.joinsample.internal.algorithm.util.Seed;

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
    RankedJoin join = new RankedJoin(tree.count());
    double rows = request.rowsOf(join.size());
    boolean withReplacement = request.spec().withReplacement();
    Draws draws =
        new Draws(
            tree.tables(), request, rows, SimpleRandom.needsDistinctDraws(join.size(), request));
    UniformRandomProvider random = request.seed().stream(Seed.Purpose.DRAW);
    SimpleRandom.draw(join, 0, join.keys(), (int) rows, withReplacement, random, draws);
    return new Drawn(draws, new SimpleDesign(join.size(), draws.size(), withReplacement, 0));
  }
}
