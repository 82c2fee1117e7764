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

  /** The weight is rarely a double, so it is left out: a count of all rows is then exact. */
  @Override
  public double total(int[] rows, double[] values) {
    double sum = Arrays.stream(values).sum();
    if (sampleSize == joinSize) {
      return sum;
    }
    return Math.abs(sum * joinSize) < 0x1p53
        ? sum * joinSize / sampleSize
        : sum / sampleSize * joinSize;
  }

  /** The total is the size times the mean, and the two are independent. */
  @Override
  public Spread spread(int[] rows, double[] values) {
    double drawn = sampleSize;
    Moments moments = Moments.among(drawn, values);
    double unsampled = withReplacement ? 1 : Math.max(0, 1 - drawn / joinSize);
    double ofRows = unsampled * moments.squares() * drawn / (drawn - 1);
    double ofSize = sizeVariance * Math.pow(drawn * moments.mean(), 2);
    double cubes = unsampled * unsampled * moments.cubes();
    return Spread.of(weight(0), ofRows + ofSize, cubes, values.length - 1.0);
  }
}
