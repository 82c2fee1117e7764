package org.joinsample.internal.algorithm.method;

import static java.util.Objects.requireNonNull;

import com.google.common.math.LongMath;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.internal.algorithm.count.Condition;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.count.KeyWalk;
import org.joinsample.internal.algorithm.count.RankedJoin;
import org.joinsample.internal.algorithm.count.Subtree;
import org.joinsample.internal.algorithm.util.Seed;

/**
 * Decides whether to reject from the wider join, or to run the join.
 *
 * <p>Neither cost is known beforehand, so both are tried on a growing budget of steps, and the work
 * stays within a constant factor of the cheaper one. The pilot has a random stream of its own: to
 * decide from the draws that also estimate the join's size would bias the weights.
 */
final class Pilot {
  /** Passes behind an estimate of the join's size, for a standard error of at most 2.3%. */
  static final int PASSES_FOR_SIZE = 2000;

  /** Passes behind the decision. A fourfold overestimate then has a chance below 1e-17. */
  private static final int PASSES_TO_DECIDE = 64;

  private static final long FIRST_BUDGET = 1 << 16;

  private Pilot() {}

  /** The decision. */
  sealed interface Verdict {}

  /** The join was run. */
  record Ran(EnumeratedJoin run) implements Verdict {}

  /** Rejection is cheap enough, and the join is much larger than the sample. */
  record Reject(RankedJoin wider, Trials pilot) implements Verdict {
    /** Goes on with the pilot, to estimate the join's size more closely. */
    double estimateSize() {
      while (pilot.passed() < PASSES_FOR_SIZE) {
        pilot.next();
      }
      return pilot.passRate() * wider.size();
    }
  }

  static Verdict decide(JoinTree tree, List<Condition> conditions, Request request) {
    Subtree root = tree.count();
    RankedJoin wider = tree.ranked();
    KeyWalk walk = new KeyWalk(root, tree.inputs(), conditions, request.guard());
    UniformRandomProvider random = request.seed().stream(Seed.Purpose.PILOT);
    Trials pilot = new Trials(wider, tree.inputs(), conditions, random, request.guard());
    long budget = FIRST_BUDGET;
    while (true) {
      EnumeratedJoin run = EnumeratedJoin.attempt(tree, walk, budget);
      if (run != null) {
        return new Ran(run);
      }
      while (pilot.passed() < PASSES_TO_DECIDE && pilot.tried() < budget / 4) {
        pilot.next();
      }
      if (pilot.passed() == PASSES_TO_DECIDE) {
        double size = pilot.passRate() * wider.size();
        double rows = request.rowsOf(size);
        request.checkRoomFor(request.rowsOf(size / 4));
        if (request.size().isWhole() || (!request.spec().withReplacement() && rows > size / 4)) {
          return new Ran(requireNonNull(EnumeratedJoin.attempt(tree, walk, Long.MAX_VALUE)));
        }
        if (Math.max(rows, PASSES_FOR_SIZE) / pilot.passRate() <= 16.0 * (double) budget) {
          return new Reject(wider, pilot);
        }
      }
      budget = LongMath.saturatedMultiply(budget, 4);
    }
  }
}
