package org.joinsample.internal.algorithm.estimate;

import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Erf;
import org.jspecify.annotations.Nullable;

/**
 * How an estimate varies from sample to sample, as far as one sample shows.
 *
 * @param degreesOfFreedom about how many independent observations the error rests on, less one
 * @param skewness that of the estimate, not of the rows
 * @param variation the relative error of an estimate that is a product of sums; 0 for a plain sum
 */
public record Spread(
    double standardError, double degreesOfFreedom, double skewness, double variation) {
  /** Both widenings are expansions in small numbers, and say nothing once they are large. */
  private static final double MOST_WIDENING = 0.5;

  /** Creates a spread from the second and third cumulants of the estimate over {@code scale}. */
  static Spread of(double scale, double variance, double cubes, double degreesOfFreedom) {
    double deviation = Math.sqrt(Math.max(0, variance));
    double skewness = deviation > 0 ? cubes / variance / deviation : 0;
    return new Spread(scale * deviation, degreesOfFreedom, skewness, 0);
  }

  /** Returns this spread for a product of sums, whose terms have this total in absolute value. */
  Spread ofProduct(double magnitude) {
    return new Spread(standardError, degreesOfFreedom, skewness, standardError / magnitude);
  }

  /**
   * Returns half the width of a symmetric confidence interval, or null if there is too little to go
   * on.
   *
   * <p>Student's interval covers too seldom when the estimate is skewed, because a sample that
   * misses the large values has both a low estimate and a low error. The interval is widened by the
   * skewness term of the Edgeworth expansion of the studentized mean: at 95%, by 1.08 times the
   * squared skewness. The logarithm of a product is nearer to normal than the product, so its
   * interval also reaches to the upper end of the interval on that scale.
   */
  @Nullable Double margin(double level) {
    if (Double.isNaN(standardError) || !(degreesOfFreedom >= 1)) {
      return null;
    }
    if (standardError == 0) {
      return 0.0;
    }
    // No generator: the distribution is never sampled.
    double student =
        new TDistribution(null, degreesOfFreedom).inverseCumulativeProbability((1 + level) / 2);
    double normalSquared = 2 * Math.pow(Erf.erfInv(level), 2);
    double forSkew = skewness * skewness * (normalSquared + 3) * (normalSquared - 1) / 18;
    double reach = student * variation;
    double forProduct = reach > 0 ? Math.expm1(reach) / reach - 1 : 0;
    double widening = Math.max(forSkew > 0 ? forSkew : 0, forProduct);
    return standardError * student * (1 + Math.min(MOST_WIDENING, widening));
  }
}
