package org.joinsample.internal.algorithm.count;

import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.ErrorCode;
import org.joinsample.internal.algorithm.util.Guard;

/**
 * An edge, directed from parent to child: how many child rows each parent key reaches, and which.
 */
final class Branch {
  private final Partners partners;
  private final Subtree child;
  private final int[] order;
  private final RangeSums sums;
  private final double[] totals;

  Branch(Partners partners, Subtree child, int parentKeys, Guard guard) {
    this.partners = partners;
    this.child = child;
    this.order = partners.order();
    this.sums = RangeSums.of(child.weights(), order);
    this.totals = new double[parentKeys];
    int[] bounds = new int[Partners.MAX_BOUNDS];
    for (int key = 0; key < parentKeys; key++) {
      guard.checkpoint(key);
      int length = partners.ranges(key, bounds);
      for (int i = 0; i < length; i += 2) {
        totals[key] += sums.sum(bounds[i], bounds[i + 1]);
      }
    }
  }

  Partners partners() {
    return partners;
  }

  Subtree child() {
    return child;
  }

  double total(int parentKey) {
    return totals[parentKey];
  }

  /** Returns which child keys are partners of the given parent keys. */
  boolean[] reachedFrom(boolean[] parentKeys) {
    int[] opened = new int[order.length + 1];
    int[] bounds = new int[Partners.MAX_BOUNDS];
    for (int key = 0; key < parentKeys.length; key++) {
      int length = parentKeys[key] ? partners.ranges(key, bounds) : 0;
      for (int i = 0; i < length; i += 2) {
        opened[bounds[i]]++;
        opened[bounds[i + 1]]--;
      }
    }
    boolean[] reached = new boolean[child.weights().length];
    for (int position = 0, open = 0; position < order.length; position++) {
      open += opened[position];
      reached[order[position]] |= open > 0;
    }
    return reached;
  }

  /** Finds the child subtree's row with a rank among those that a parent key reaches. */
  void unrank(int parentKey, long rank, JoinRow row) {
    int[] bounds = row.bounds;
    int length = partners.ranges(parentKey, bounds);
    long rest = rank;
    int i = 0;
    for (; i + 2 < length; i += 2) {
      long sum = (long) sums.sum(bounds[i], bounds[i + 1]);
      if (rest < sum) {
        break;
      }
      rest -= sum;
    }
    int position = sums.find(bounds[i], bounds[i + 1], (double) rest);
    child.unrank(order[position], rest - (long) sums.sum(bounds[i], position), row);
  }

  /** Draws one of the child subtree's rows that a parent key reaches, each equally likely. */
  void draw(int parentKey, UniformRandomProvider random, JoinRow row) {
    double total = totals[parentKey];
    if (total < RangeSums.EXACT) {
      unrank(parentKey, random.nextLong((long) total), row);
      return;
    }
    if (Double.isInfinite(total)) {
      throw ErrorCode.JOIN_TOO_LARGE.exception();
    }
    int[] bounds = row.bounds;
    int length = partners.ranges(parentKey, bounds);
    int position = -1;
    while (position < 0) {
      double rest = random.nextDouble() * total;
      for (int i = 0; i < length && rest >= 0; i += 2) {
        double sum = sums.sum(bounds[i], bounds[i + 1]);
        if (rest < sum) {
          position = sums.find(bounds[i], bounds[i + 1], rest);
        }
        rest -= sum;
      }
    }
    child.draw(order[position], random, row);
  }
}
