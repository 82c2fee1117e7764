package org.joinsample.internal.algorithm.count;

import com.google.common.primitives.Ints;

/** The partners that the join condition gives, followed by those that padding gives. */
final class PaddedPartners implements Partners {
  private final Partners real;
  private final Partners padding;
  private final int[] order;

  PaddedPartners(Partners real, Partners padding) {
    this.real = real;
    this.padding = padding;
    this.order = Ints.concat(real.order(), padding.order());
  }

  @Override
  public int[] order() {
    return order;
  }

  @Override
  public int ranges(int key, int[] bounds) {
    if (padding.ranges(key, bounds) == 0) {
      return real.ranges(key, bounds);
    }
    // The key is padding, or was found to have no real partner.
    bounds[0] += real.order().length;
    bounds[1] += real.order().length;
    return 2;
  }
}
