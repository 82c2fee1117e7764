package org.joinsample.examples.paper;

import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.internal.algorithm.allocate.RandomRounding;
import org.joinsample.internal.algorithm.util.Ranks;

/** The paper's best case: runs the whole join, and then samples each key's rows in proportion. */
final class StratifiedRandom {
  private final EquiJoin join;

  /** For each key, the left and the right row of each of its join rows. */
  private final int[][] strata;

  /** Runs the join. */
  StratifiedRandom(EquiJoin join) {
    this.join = join;
    strata = join.keys().mapToObj(key -> run(join, key)).toArray(int[][]::new);
  }

  private static int[] run(EquiJoin join, int key) {
    int[] pairs = new int[Math.toIntExact(2 * join.size(key))];
    for (int right = 0, at = 0; right < join.right().count(key); right++) {
      for (int left = 0; left < join.left().count(key); left++) {
        pairs[at++] = join.left().row(key, left);
        pairs[at++] = join.right().row(key, right);
      }
    }
    return pairs;
  }

  /** Draws so many of its rows. Shares are rounded at random, so that no key is lost for good. */
  JoinRows sample(int rows, UniformRandomProvider random) {
    long[] shares =
        RandomRounding.apportion(join.keys().mapToDouble(join::size).toArray(), rows, random);
    double weight = (double) join.size() / rows;
    JoinRows sample = new JoinRows();
    for (int key = 0; key < shares.length; key++) {
      for (long place : Ranks.choose(join.size(key), (int) shares[key], random)) {
        sample.add(strata[key][2 * (int) place], strata[key][2 * (int) place + 1], weight);
      }
    }
    return sample;
  }
}
