package org.joinsample.internal.algorithm.estimate;

import java.util.function.IntToDoubleFunction;

/**
 * The weighted mean of some values, and the weighted sums of their deviations' squares and cubes.
 *
 * <p>A small group has a value in few places. The places without one are zeros, and are given by
 * their weight alone, so that the time follows the group and not the sample.
 */
record Moments(double mean, double squares, double cubes) {
  /** Returns the moments of values that weigh 1 each, among so many places in all. */
  static Moments among(double places, double[] values) {
    return of(values.length, i -> values[i], i -> 1, places - values.length);
  }

  /** Returns the moments of so many values and some zeros. Equal values have no spread, exactly. */
  static Moments of(
      int count, IntToDoubleFunction value, IntToDoubleFunction weight, double zeros) {
    double origin = count == 0 ? 0 : value.applyAsDouble(0);
    double weights = zeros;
    double offsets = -origin * zeros;
    for (int i = 0; i < count; i++) {
      weights += weight.applyAsDouble(i);
      offsets += weight.applyAsDouble(i) * (value.applyAsDouble(i) - origin);
    }
    return about(weights > 0 ? origin + offsets / weights : origin, count, value, weight, zeros);
  }

  /** Returns the moments about a given mean. */
  static Moments about(
      double mean, int count, IntToDoubleFunction value, IntToDoubleFunction weight, double zeros) {
    double squares = zeros * mean * mean;
    double cubes = -squares * mean;
    for (int i = 0; i < count; i++) {
      double deviation = value.applyAsDouble(i) - mean;
      double square = weight.applyAsDouble(i) * deviation * deviation;
      squares += square;
      cubes += square * deviation;
    }
    return new Moments(mean, squares, cubes);
  }
}
