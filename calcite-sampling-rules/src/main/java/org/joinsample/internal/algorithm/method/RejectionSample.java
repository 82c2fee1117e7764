package org.joinsample.internal.algorithm.method;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.SizeUnit;
import org.joinsample.internal.algorithm.count.Condition;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.count.RankedJoin;
import org.joinsample.internal.algorithm.estimate.SimpleDesign;
import org.joinsample.internal.algorithm.util.Seed;

/**
 * A simple random sample of a join that cannot be counted: draws from the wider join that the tree
 * gives, and keeps the rows that pass the other conditions.
 *
 * <p>The rows that pass are uniform, and independent of how many trials they took. The weight comes
 * from that number of trials, and is therefore unbiased, though no longer exact.
 */
public final class RejectionSample implements Sampler {
  @Override
  public RankSample draw(JoinTree tree, List<Condition> conditions, Request request) {
    Pilot.Verdict verdict = Pilot.decide(tree, conditions, request);
    if (!(verdict instanceof Pilot.Reject reject)) {
      return ((Pilot.Ran) verdict).run().draw(request);
    }
    boolean percent = request.spec().unit() == SizeUnit.PERCENT;
    double rows = request.size().rowsOf(percent ? reject.estimateSize() : 0);
    return reject(tree, reject.wider(), conditions, rows, request);
  }

  /** Draws so many rows. Without replacement, the join must have at least as many. */
  static RankSample reject(
      JoinTree tree, RankedJoin wider, List<Condition> conditions, double rows, Request request) {
    boolean withReplacement = request.spec().withReplacement();
    Draws draws = new Draws(tree.tables(), request, rows, !withReplacement);
    UniformRandomProvider random = request.seed().stream(Seed.Purpose.DRAW);
    Trials trials = new Trials(wider, tree.inputs(), conditions, random, request.guard());
    // Fixed beforehand: repeats that are drawn again must not lengthen the estimate's trials.
    long passes = Math.max((long) rows, Pilot.PASSES_FOR_SIZE);
    double passRate = 0;
    while (draws.size() < rows || trials.passed() < passes) {
      if (trials.next()) {
        if (draws.size() < rows) {
          draws.add(trials.row());
        }
        if (trials.passed() == passes) {
          passRate = trials.passRate();
        }
      }
    }
    double sizeVariance = (1 - passRate) / (double) (passes - 2);
    return new RankSample(
        draws,
        new SimpleDesign(passRate * wider.size(), draws.size(), withReplacement, sizeVariance));
  }
}
