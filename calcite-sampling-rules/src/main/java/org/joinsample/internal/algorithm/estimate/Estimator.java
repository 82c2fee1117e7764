package org.joinsample.internal.algorithm.estimate;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.apache.commons.math3.distribution.TDistribution;
import org.joinsample.ErrorCode;
import org.jspecify.annotations.Nullable;

/**
 * Collects one group's sampled values, and estimates the whole join's count, sum or average.
 *
 * <p>Counts and sums are Horvitz-Thompson totals, and unbiased. An average is their ratio; its
 * variance is that of the total of the residuals, over the squared count. Margins are Student's t
 * times the standard error, which promises little for few rows or very heavy tails.
 */
public final class Estimator {
  /** What to estimate. */
  public enum Statistic {
    COUNT,
    SUM,
    AVG
  }

  private final Statistic statistic;
  private final IntArrayList rows = new IntArrayList();
  private final DoubleArrayList values = new DoubleArrayList();
  private @Nullable Design design;
  private double level;
  private double count;
  private double sum;

  /** Creates an estimator that has seen no rows. */
  public Estimator(Statistic statistic) {
    this.statistic = statistic;
  }

  /** Checks a confidence level. */
  public static double level(@Nullable Object given) {
    if (given instanceof Number number && number.doubleValue() > 0 && number.doubleValue() < 1) {
      return number.doubleValue();
    }
    throw ErrorCode.INVALID_LEVEL.exception(given == null ? "NULL" : given);
  }

  /**
   * Adds a row. Generated code calls this.
   *
   * @param passes whether the row passes the aggregate's FILTER
   */
  public void add(
      @Nullable Object value, Object sampledRow, @Nullable Object confidence, boolean passes) {
    SampledRow row = (SampledRow) sampledRow;
    design = row.design();
    level = level(confidence);
    if (passes && value != null) {
      double number = statistic == Statistic.COUNT ? 1 : ((Number) value).doubleValue();
      rows.add(row.row());
      values.add(number);
      count += design.weight(row.row());
      sum += design.weight(row.row()) * number;
    }
  }

  /** Returns the estimate. As in SQL, a count of no values is 0, and the others are NULL. */
  public @Nullable Double estimate() {
    if (rows.isEmpty() && statistic != Statistic.COUNT) {
      return null;
    }
    return statistic == Statistic.AVG ? sum / count : sum;
  }

  /** Returns half the width of the confidence interval, or null if the rows are too few to tell. */
  public @Nullable Double margin() {
    if (design == null || estimate() == null) {
      return null;
    }
    if (design.isCensus()) {
      return 0.0;
    }
    if (rows.size() < 2) {
      return null;
    }
    double[] terms = values.toDoubleArray();
    if (statistic == Statistic.AVG) {
      Arrays.setAll(terms, i -> (terms[i] - sum / count) / count);
    }
    Design.Variance variance = design.variance(rows.toIntArray(), terms);
    if (Double.isNaN(variance.value()) || variance.degreesOfFreedom() < 1) {
      return null;
    }
    // No generator: the distribution is never sampled.
    TDistribution student = new TDistribution(null, variance.degreesOfFreedom());
    return student.inverseCumulativeProbability((1 + level) / 2) * Math.sqrt(variance.value());
  }
}
