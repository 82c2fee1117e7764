package org.joinsample.examples.estimates;

/** The 95% intervals that many samples gave for one known value. */
final class Intervals {
  private static final double NORMAL_QUANTILE = 1.959964;

  private final double truth;
  private int samples;
  private int estimates;
  private int margins;
  private int covering;
  private double squaredErrors;
  private double sumOfMargins;

  Intervals(double truth) {
    this.truth = truth;
  }

  /** Adds one sample's answer, in which NaN stands for NULL. */
  void add(double estimate, double margin) {
    samples++;
    if (!Double.isNaN(estimate)) {
      estimates++;
      squaredErrors += (estimate - truth) * (estimate - truth);
    }
    if (!Double.isNaN(margin)) {
      margins++;
      sumOfMargins += margin;
      covering += Math.abs(estimate - truth) <= margin ? 1 : 0;
    }
  }

  /** Returns the percentage of samples whose interval holds the truth. No interval is a miss. */
  double covered() {
    return 100.0 * covering / samples;
  }

  /** Returns the percentage of samples that gave no interval. */
  double unanswered() {
    return 100.0 * (samples - margins) / samples;
  }

  /** Returns the root mean squared error, as a percentage of the truth. */
  double error() {
    return 100 * Math.sqrt(squaredErrors / estimates) / Math.abs(truth);
  }

  /** Returns the mean margin over the one that the real spread calls for; 1 if both are 0. */
  double width() {
    if (sumOfMargins == 0 && squaredErrors == 0) {
      return 1;
    }
    return sumOfMargins / margins / (NORMAL_QUANTILE * Math.sqrt(squaredErrors / estimates));
  }
}
