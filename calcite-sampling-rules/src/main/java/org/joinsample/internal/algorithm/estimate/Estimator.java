package org.joinsample.internal.algorithm.estimate;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.joinsample.ErrorCode;
import org.jspecify.annotations.Nullable;

/**
 * Collects one group's sampled values, and estimates the whole join's count, sum or average.
 *
 * <p>Counts and sums are Horvitz-Thompson totals, and unbiased. An average is their ratio; its
 * variance is that of the total of the residuals, over the squared count. See {@link Spread#margin}
 * for the interval, which promises little for few rows or very heavy tails.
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
  private boolean hasValues;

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
      hasValues = true;
      // A zero adds nothing to a sum, and tells as little about the other values as a NULL does.
      if (number != 0 || statistic == Statistic.AVG) {
        rows.add(row.row());
        values.add(number);
      }
    }
  }

  /** Returns the estimate. As in SQL, a count of no values is 0, and the others are NULL. */
  public @Nullable Double estimate() {
    if (design == null || !hasValues) {
      return statistic == Statistic.COUNT ? Double.valueOf(0) : null;
    }
    return statistic == Statistic.AVG
        ? average(design)
        : design.total(rows.toIntArray(), values.toDoubleArray());
  }

  /** Returns half the width of the confidence interval, or null if the rows are too few to tell. */
  public @Nullable Double margin() {
    if (design == null || (!hasValues && statistic != Statistic.COUNT)) {
      return null;
    }
    if (design.isCensus()) {
      return 0.0;
    }
    if (rows.size() < 2) {
      return null;
    }
    int[] drawn = rows.toIntArray();
    double mean = statistic == Statistic.AVG ? average(design) : 0;
    double[] terms = values.doubleStream().map(value -> value - mean).toArray();
    // Fourth powers of the terms must neither overflow nor vanish. A power of two divides exactly.
    double largest = Arrays.stream(terms).map(Math::abs).max().orElseThrow();
    double unit = Math.scalb(1.0, Math.getExponent(largest));
    Arrays.setAll(terms, i -> terms[i] / unit);
    Double margin = design.spread(drawn, terms).margin(level);
    if (margin == null || !Double.isFinite(largest)) {
      return null;
    }
    return margin / (statistic == Statistic.AVG ? count(design) : 1) * unit;
  }

  private double average(Design known) {
    double first = values.getDouble(0);
    // The ratio of two rounded totals would miss a constant by a hair, and its margin is 0.
    return values.doubleStream().allMatch(value -> value == first)
        ? first
        : known.total(rows.toIntArray(), values.toDoubleArray()) / count(known);
  }

  private double count(Design known) {
    double[] ones = new double[rows.size()];
    Arrays.fill(ones, 1);
    return known.total(rows.toIntArray(), ones);
  }
}
