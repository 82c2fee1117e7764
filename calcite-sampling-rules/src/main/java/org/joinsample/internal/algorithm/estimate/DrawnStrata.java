package org.joinsample.internal.algorithm.estimate;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The strata that have rows in a proportional sample whose shares were rounded at random.
 *
 * <p>A stratum's rounding adds the variance of its number of rows, times its squared mean. That
 * variance is estimated by the rounding that really happened, squared. This is unbiased, and unlike
 * f(1 - f) it also covers when one stratum's rounding is all the error there is.
 *
 * <p>Where the shares were rounded to make a fixed total, a row that one stratum gains is lost by
 * another, so it is the distance from the strata's common mean that counts (Hájek's approximation,
 * with Deville's correction for few strata).
 */
final class DrawnStrata {
  /** A share this close to its count was whole, but for floating point. */
  private static final double WHOLE = 1e-9;

  private static final int MOST_ROWS_WHEN_SMALL = 3;

  private final boolean fixedTotal;
  private final boolean withReplacement;
  private final int[] ids;
  private final double[] sizes;
  private final double[] counts;
  private final double rate;
  private final double[] roundings;
  private final int[] singletonPlaces;
  private final double allRounding;
  private final double allSingletonFactors;
  private final int singletons;
  private final int small;

  /**
   * Describes a sample.
   *
   * @param rate each row's chance
   * @param member which of the strata to describe
   */
  DrawnStrata(
      double rate,
      double[] allSizes,
      long[] allCounts,
      IntPredicate member,
      boolean fixedTotal,
      boolean withReplacement) {
    this.rate = rate;
    this.fixedTotal = fixedTotal;
    this.withReplacement = withReplacement;
    ids =
        IntStream.range(0, allSizes.length)
            .filter(id -> allCounts[id] > 0)
            .filter(member)
            .toArray();
    sizes = Arrays.stream(ids).mapToDouble(id -> allSizes[id]).toArray();
    counts = Arrays.stream(ids).mapToDouble(id -> (double) allCounts[id]).toArray();
    roundings = new double[ids.length];
    Arrays.setAll(roundings, stratum -> rounding(rate * sizes[stratum], counts[stratum]));
    if (fixedTotal) {
      correctForFew(roundings);
    }
    allRounding = Arrays.stream(roundings).sum();
    allSingletonFactors = IntStream.range(0, ids.length).mapToDouble(this::singletonFactor).sum();
    small = (int) IntStream.range(0, ids.length).filter(this::isSmall).count();
    singletonPlaces = new int[ids.length];
    int place = 0;
    for (int stratum = 0; stratum < ids.length; stratum++) {
      singletonPlaces[stratum] = singletonFactor(stratum) > 0 ? place++ : -1;
    }
    singletons = place;
  }

  /**
   * Estimates the variance of a count, which must be positive. A share below 1 also stands for
   * those like it that rounded to no rows, and so went unseen.
   */
  static double rounding(double share, double count) {
    double error = count - share;
    if (Math.abs(error) < WHOLE) {
      return 0;
    }
    return share < 1 ? error : error * error;
  }

  /** Makes up for the spread that is lost by taking the common mean from the same few strata. */
  static void correctForFew(double[] roundings) {
    double sum = Arrays.stream(roundings).sum();
    double kept = 1 - Arrays.stream(roundings).map(r -> (r / sum) * (r / sum)).sum();
    // Two strata that trade one row need the factor 2; no case needs more.
    Arrays.setAll(roundings, i -> roundings[i] / (kept > 0.5 ? kept : 0.5));
  }

  /** Returns a stratum's number here, or a negative number if it is not one of these. */
  int find(int id) {
    return Arrays.binarySearch(ids, id);
  }

  int size() {
    return ids.length;
  }

  boolean hasFixedTotal() {
    return fixedTotal;
  }

  /** Returns the number of rows drawn from a stratum. */
  double count(int stratum) {
    return counts[stratum];
  }

  /** Returns the factor of a stratum's squared mean in the variance. */
  double rounding(int stratum) {
    return roundings[stratum];
  }

  double allRounding() {
    return allRounding;
  }

  /**
   * Returns the factor of a stratum's sum of squared deviations in the variance: the textbook's,
   * less what the noise in the stratum's mean has added to the rounding term already.
   */
  double within(int stratum) {
    double count = counts[stratum];
    double unsampled = withReplacement ? 1 : 1 - count / sizes[stratum];
    return count < 2 ? 0 : unsampled * (count - roundings[stratum] / count) / (count - 1);
  }

  /** Returns the factor of a stratum's own variance, where one drawn row cannot show it. */
  double singletonFactor(int stratum) {
    return counts[stratum] > 1 ? 0 : Math.max(0, 1 - roundings[stratum]) * (1 - 1 / sizes[stratum]);
  }

  double allSingletonFactors() {
    return allSingletonFactors;
  }

  /** Returns a stratum's place, in key order, among those that are singletons; or -1. */
  int singletonPlace(int stratum) {
    return singletonPlaces[stratum];
  }

  int singletonStrata() {
    return singletons;
  }

  /** Returns whether a stratum's share was below one row, so that it might have gone unseen. */
  boolean isRare(int stratum) {
    return rate * sizes[stratum] < 1;
  }

  /** Returns whether a stratum has just enough rows to show its spread. */
  boolean isSmall(int stratum) {
    return counts[stratum] > 1 && counts[stratum] <= MOST_ROWS_WHEN_SMALL;
  }

  int smallStrata() {
    return small;
  }
}
