package org.joinsample.internal.algorithm.estimate;

/**
 * Compares how much an input's rare keys make MaxRandJoin's count vary with how much the drawn ones
 * show of that. A key is rare if its share of the input's sample is below one row.
 */
public final class RareKeyVariance {
  private final double rate;
  private final double scale;
  private double expected;
  private double seen;

  /** Starts with no keys. The scale, such as the join's size, keeps squares within a double. */
  public RareKeyVariance(double rate, double scale) {
    this.rate = rate;
    this.scale = scale;
  }

  /** Adds keys, each with its rows in the input, its drawn rows, and its rows in the join. */
  public RareKeyVariance add(double[] sizes, long[] quotas, double[] joinRows) {
    for (int key = 0; key < sizes.length; key++) {
      double share = rate * sizes[key];
      if (share > 0 && share < 1) {
        double variance = (1 - share) * Math.pow(joinRows[key] / scale / sizes[key], 2);
        expected += share * variance;
        seen += quotas[key] > 0 ? variance : 0;
      }
    }
    return this;
  }

  /** Returns by how much of itself the variance that the sample shows falls short. */
  public double shortfall() {
    return seen > 0 ? Math.max(0, expected / seen - 1) : 0;
  }
}
