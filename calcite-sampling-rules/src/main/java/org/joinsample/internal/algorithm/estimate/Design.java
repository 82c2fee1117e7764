package org.joinsample.internal.algorithm.estimate;

/**
 * How a sample was drawn, as far as estimates need to know. Rows are numbered as they were drawn.
 */
public interface Design {
  /** Returns how many join rows a sampled row stands for. */
  double weight(int row);

  /** Returns whether the sample is the whole join, each row once. */
  boolean isCensus();

  /**
   * Estimates the variance of a weighted total.
   *
   * @param rows the rows that have a value; all others count as zero
   * @param values their values
   */
  Variance variance(int[] rows, double[] values);

  /**
   * Returns the variance of a share that is rounded at random, scaled up for the chance that it
   * rounds to no rows and so goes unseen.
   */
  static double roundingVariance(double share) {
    double fraction = share % 1;
    return share < 1 ? 1 - share : fraction * (1 - fraction);
  }

  /**
   * An estimated variance.
   *
   * @param value the estimate, or NaN if the sample cannot tell
   * @param degreesOfFreedom about how many independent observations it rests on, less one
   */
  record Variance(double value, double degreesOfFreedom) {
    /** The variance of a sample that is too small. */
    public static final Variance UNKNOWN = new Variance(Double.NaN, 0);
  }
}
