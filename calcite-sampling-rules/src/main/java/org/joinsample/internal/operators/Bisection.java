package org.joinsample.internal.operators;

import java.util.function.IntPredicate;

/** Binary search by a test. */
final class Bisection {
  private Bisection() {}

  /** Returns the first index in [from, to) that passes a test which all later ones pass, or to. */
  static int first(int from, int to, IntPredicate test) {
    int low = from;
    int high = to;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (test.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
