package org.joinsample.internal.algorithm.estimate;

import java.util.Arrays;

/**
 * A simple random sample.
 *
 * @param joinSize the join's size, or an unbiased estimate that is independent of the rows
 * @param sizeVariance that estimate's variance over its square, or 0 if the size is exact
 */
public record SimpleDesign(
    double joinSize, int sampleSize, boolean withReplacement, double sizeVariance)
    implements Design {

  @Override
  public double weight(int row) {
    return joinSize / sampleSize;
  }

  @Override
  public boolean isCensus() {
    return joinSize == 0 || (!withReplacement && sizeVariance == 0 && sampleSize >= joinSize);
  }

  /** The total is the size times the mean, and the two are independent. */
  @Override
  public Variance variance(int[] rows, double[] values) {
    if (sampleSize < 2) {
      return Variance.UNKNOWN;
    }
    double mean = Arrays.stream(values).sum() / sampleSize;
    double squares = (sampleSize - values.length) * mean * mean;
    for (double value : values) {
      squares += (value - mean) * (value - mean);
    }
    double unsampled = withReplacement ? 1 : Math.max(0, 1 - sampleSize / joinSize);
    double ofMean = unsampled * squares / (sampleSize - 1) / sampleSize;
    return new Variance(
        joinSize * joinSize * (ofMean + sizeVariance * mean * mean), values.length - 1.0);
  }
}
