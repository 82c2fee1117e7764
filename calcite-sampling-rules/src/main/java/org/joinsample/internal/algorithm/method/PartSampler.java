package org.joinsample.internal.algorithm.method;

import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.estimate.Design;
import org.joinsample.internal.algorithm.util.Guard;

/**
 * A sampling method over a join that is split by the values of a key, because its counts do not fit
 * in memory at once. Each row of the join is in one part. All parts are measured, and then all are
 * drawn from in the same order. The sample has the guarantees that it has in one piece.
 */
public interface PartSampler {
  /** Takes note of the next part's size. */
  void measure(JoinTree part, Guard guard);

  /** Decides how much to draw from each part. */
  void allocate();

  /** Draws from a part, with that part's own seed and guard. */
  Draws draw(int index, JoinTree part, Request forPart);

  /** Describes the draws of all parts, one after another. */
  Design design();
}
