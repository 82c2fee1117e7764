package org.joinsample.internal.algorithm.sample;

import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.internal.algorithm.count.JoinRow;
import org.joinsample.internal.algorithm.count.RangeSums;
import org.joinsample.internal.algorithm.count.RankedJoin;
import org.joinsample.internal.algorithm.util.Ranks;

/** Draws a simple random sample from a part of a counted join. */
final class SimpleRandom {
  private SimpleRandom() {}

  /** Returns whether {@link #draw} relies on its {@link Draws} to reject repeats. */
  static boolean needsDistinctDraws(double joinSize, Request request) {
    return joinSize >= RangeSums.EXACT && !request.spec().withReplacement();
  }

  /** Adds {@code count} of the rows whose root key is in [from, to). */
  static void draw(
      RankedJoin join,
      int from,
      int to,
      int count,
      boolean withReplacement,
      UniformRandomProvider random,
      Draws draws) {
    JoinRow row = new JoinRow(draws.inputs());
    double size = join.size(from, to);
    if (size < RangeSums.EXACT) {
      for (long rank : Ranks.choose((long) size, count, withReplacement, random)) {
        join.unrank(from, to, rank, row);
        draws.add(row);
      }
    } else {
      for (int end = draws.size() + count; draws.size() < end; ) {
        join.draw(from, to, random, row);
        draws.add(row);
      }
    }
  }
}
