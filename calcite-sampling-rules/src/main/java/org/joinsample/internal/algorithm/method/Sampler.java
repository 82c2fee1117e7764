package org.joinsample.internal.algorithm.method;

import java.util.List;
import org.joinsample.internal.algorithm.count.Condition;
import org.joinsample.internal.algorithm.count.JoinTree;

/** A sampling method over a join tree. */
public interface Sampler {
  /**
   * Draws a sample. The rows come in no particular order, and must be shuffled for the user.
   *
   * @param conditions what the tree leaves out
   */
  Drawn draw(JoinTree tree, List<Condition> conditions, Request request);
}
