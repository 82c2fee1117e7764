package org.joinsample.internal.algorithm.count;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.ErrorCode;

/**
 * An input and all that hangs below it. A key's weight is the number of the subtree's join rows
 * that use it: its own rows, times what it reaches in each branch.
 */
public final class Subtree {
  private final int input;
  private final double[] rows;
  private final Branch[] branches;
  private final double[] weights;

  private Subtree(Subtree whole, double[] weights) {
    this.input = whole.input;
    this.rows = whole.rows;
    this.branches = whole.branches;
    this.weights = weights;
  }

  Subtree(int input, double[] rows, List<Branch> branches) {
    this.input = input;
    this.rows = rows;
    this.branches = branches.toArray(Branch[]::new);
    this.weights = branches.isEmpty() ? rows : rows.clone();
    for (Branch branch : branches) {
      for (int key = 0; key < weights.length; key++) {
        double total = branch.total(key);
        // Zero must win over an overflow to infinity.
        weights[key] = total == 0 || weights[key] == 0 ? 0 : weights[key] * total;
      }
    }
  }

  /** Returns the input at the top. */
  public int input() {
    return input;
  }

  /** Returns each key's weight. The array is shared; do not change it. */
  public double[] weights() {
    return weights;
  }

  /** Returns the number of join rows. */
  public double size() {
    double size = 0;
    for (double weight : weights) {
      size += weight;
    }
    if (Double.isInfinite(size)) {
      throw ErrorCode.JOIN_TOO_LARGE.exception();
    }
    return size;
  }

  /** Returns the part of this subtree that uses the given keys of its top input. */
  public Subtree only(IntPredicate keys) {
    double[] kept = new double[weights.length];
    Arrays.setAll(kept, key -> keys.test(key) ? weights[key] : 0);
    return new Subtree(this, kept);
  }

  /** Returns, for each input, which keys take part in at least one join row. */
  public boolean[][] liveKeys(int inputs) {
    boolean[][] live = new boolean[inputs][];
    boolean[] reached = new boolean[weights.length];
    Arrays.fill(reached, true);
    markLive(reached, live);
    return live;
  }

  private void markLive(boolean[] reached, boolean[][] live) {
    for (int key = 0; key < reached.length; key++) {
      reached[key] &= weights[key] > 0;
    }
    live[input] = reached;
    for (Branch branch : branches) {
      branch.child().markLive(branch.reachedFrom(reached), live);
    }
  }

  Branch[] branches() {
    return branches;
  }

  /**
   * Finds join rows by this input's keys and their ranks among those keys' rows, which the batch
   * holds as places. A rank is a number with one digit per branch, and one for the input's own row.
   */
  void unrank(RowBatch batch, int count) {
    for (Branch branch : branches) {
      branch.unrank(batch.keys[input], batch.places[input], batch, count);
    }
  }

  /** Draws one of a key's join rows, each equally likely, however many there are. */
  void draw(int key, UniformRandomProvider random, JoinRow row) {
    row.set(input, key, random.nextLong((long) rows[key]));
    for (Branch branch : branches) {
      branch.draw(key, random, row);
    }
  }
}
