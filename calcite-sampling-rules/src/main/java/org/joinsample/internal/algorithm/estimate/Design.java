package org.joinsample.internal.algorithm.estimate;

/**
 * How a sample was drawn, as far as estimates need to know. Rows are numbered as they were drawn.
 *
 * <p>A total is described by the rows that have a value, and their values. All others count as
 * zero.
 */
public interface Design {
  /** Returns how many join rows a sampled row stands for. */
  double weight(int row);

  /** Returns whether the sample is the whole join, each row once. */
  boolean isCensus();

  /** Returns the weighted total, which is unbiased for the join's. */
  double total(int[] rows, double[] values);

  /** Estimates how the weighted total varies from sample to sample. */
  Spread spread(int[] rows, double[] values);
}
