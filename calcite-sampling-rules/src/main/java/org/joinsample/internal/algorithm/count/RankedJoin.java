package org.joinsample.internal.algorithm.count;

import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.ErrorCode;

/** A counted join whose rows can be had by rank, or at random, within any range of root keys. */
public final class RankedJoin {
  private final Subtree root;
  private final RangeSums sums;

  /** Ranks the join rows under a root. */
  public RankedJoin(Subtree root) {
    this.root = root;
    this.sums = RangeSums.of(root.weights(), null);
    if (Double.isInfinite(size())) {
      throw ErrorCode.JOIN_TOO_LARGE.exception();
    }
  }

  /** Returns the number of root keys. */
  public int keys() {
    return root.weights().length;
  }

  /** Returns the number of join rows. */
  public double size() {
    return size(0, keys());
  }

  /** Returns the number of join rows whose root key is in [from, to). */
  public double size(int from, int to) {
    return sums.sum(from, to);
  }

  /** Finds a row by rank. The range must have fewer than {@link RangeSums#EXACT} rows. */
  public void unrank(int from, int to, long rank, JoinRow row) {
    int key = sums.find(from, to, (double) rank);
    root.unrank(key, rank - (long) sums.sum(from, key), row);
  }

  /** Draws a row, each equally likely. The range must not be empty. */
  public void draw(int from, int to, UniformRandomProvider random, JoinRow row) {
    double size = size(from, to);
    if (size < RangeSums.EXACT) {
      unrank(from, to, random.nextLong((long) size), row);
      return;
    }
    int key = -1;
    while (key < 0) {
      key = sums.find(from, to, random.nextDouble() * size);
    }
    root.draw(key, random, row);
  }
}
