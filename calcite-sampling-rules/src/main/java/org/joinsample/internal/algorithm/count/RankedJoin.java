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

  /** Asks for a row by its rank in a range that has fewer than {@link RangeSums#EXACT} rows. */
  public void stage(int from, int to, long rank, RowBatch batch, int row) {
    batch.from[row] = from;
    batch.to[row] = to;
    batch.places[root.input()][row] = rank;
  }

  /** Finds the batch's first rows, which {@link #stage} has asked for. */
  public void unrank(RowBatch batch, int rows) {
    sums.find(batch.from, batch.to, batch.places[root.input()], batch.keys[root.input()], rows);
    root.unrank(batch, rows);
  }

  /** Draws a row, each equally likely. The range must not be empty. */
  public void draw(int from, int to, UniformRandomProvider random, JoinRow row) {
    double size = size(from, to);

    int key = -1;
    while (key < 0) {
      key = sums.find(from, to, RangeSums.randomOffset(size, random));
    }
    root.draw(key, random, row);
  }
}
