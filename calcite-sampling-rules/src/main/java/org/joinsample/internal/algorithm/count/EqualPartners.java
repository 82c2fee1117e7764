package org.joinsample.internal.algorithm.count;

import org.joinsample.internal.algorithm.keys.KeyMatch;
import org.joinsample.internal.algorithm.util.Buckets;
import org.joinsample.internal.algorithm.util.StopCheck;

/** Partners under equality, and under a cross join: one range, the bucket of the key's id. */
final class EqualPartners implements Partners {
  private final int[] ids;
  private final Buckets buckets;

  EqualPartners(KeyMatch match, boolean fromLeft) {
    this.ids = match.ids(fromLeft);
    this.buckets = new Buckets(match.ids(!fromLeft), match.idCount());
  }

  @Override
  public int[] order() {
    return buckets.items();
  }

  @Override
  public int ranges(int key, int[] bounds) {
    int id = ids[key];
    if (id < 0) {
      return 0;
    }
    bounds[0] = buckets.start(id);
    bounds[1] = buckets.start(id + 1);
    return 2;
  }

  /** The same as in general, in a loop that is several times faster. */
  @Override
  public double[] totals(RangeSums sums, int keys, StopCheck stop) {
    double[] totals = new double[keys];
    for (int key = 0; key < keys; key++) {
      int id = ids[key];
      if (id >= 0) {
        totals[key] = sums.sum(buckets.start(id), buckets.start(id + 1));
      }
    }
    return totals;
  }
}
