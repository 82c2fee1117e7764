package org.joinsample.internal.algorithm.count;

import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.internal.algorithm.util.StopCheck;

/**
 * An edge, directed from parent to child: how many child rows each parent key reaches, and which.
 */
final class Branch {
  private final Partners partners;
  private final Subtree child;
  private final int[] order;
  private final RangeSums sums;
  private final double[] totals;

  Branch(Partners partners, Subtree child, int parentKeys, StopCheck stop) {
    this.partners = partners;
    this.child = child;
    this.order = partners.order();
    this.sums = RangeSums.of(child.weights(), order);
    this.totals = partners.totals(sums, parentKeys, stop);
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

  /** Takes the last digit off each rank, and finds the row with that rank among those reached. */
  void unrank(int[] parentKeys, long[] ranks, RowBatch batch, int rows) {
    long[] digits = batch.places[child.input()];
    for (int row = 0; row < rows; row++) {
      long total = (long) totals[parentKeys[row]];
      long rest = ranks[row] / total;
      digits[row] = ranks[row] - rest * total;
      ranks[row] = rest;
    }
    int[] bounds = batch.bounds;
    for (int row = 0; row < rows; row++) {
      int length = partners.ranges(parentKeys[row], bounds);
      int i = 0;
      for (; i + 2 < length && (double) digits[row] >= sums.sum(bounds[i], bounds[i + 1]); i += 2) {
        digits[row] -= (long) sums.sum(bounds[i], bounds[i + 1]);
      }
      batch.from[row] = bounds[i];
      batch.to[row] = bounds[i + 1];
    }
    int[] keys = batch.keys[child.input()];
    sums.find(batch.from, batch.to, digits, keys, rows);
    for (int row = 0; row < rows; row++) {
      keys[row] = order[keys[row]];
    }
    child.unrank(batch, rows);
  }

  /** Draws one of the child subtree's rows that a parent key reaches, each equally likely. */
  void draw(int parentKey, UniformRandomProvider random, JoinRow row) {
    double total = totals[parentKey];

    int[] bounds = row.bounds;
    int length = partners.ranges(parentKey, bounds);
    int position = -1;
    while (position < 0) {
      double rest = RangeSums.randomOffset(total, random);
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
