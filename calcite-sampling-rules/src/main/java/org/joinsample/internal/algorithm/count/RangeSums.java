package org.joinsample.internal.algorithm.count;

import it.unimi.dsi.fastutil.HashCommon;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.internal.algorithm.util.Ranks;
import org.jspecify.annotations.Nullable;

/**
 * Sums over ranges of weights that are not negative.
 *
 * <p>A double holds whole numbers exactly below 2^53, and there prefix sums are exact and fastest.
 * Past it, a difference of two huge prefixes would lose a small range altogether, so a tree is
 * used, which only adds. Its sums are exact whenever they are below 2^53, and else good to about 15
 * digits.
 */
public sealed interface RangeSums {
  /** The sizes below which a double counts exactly. */
  double EXACT = 0x1p53;

  /** Prepares sums over {@code weights[order[0]], weights[order[1]], ...}. */
  static RangeSums of(double[] weights, int @Nullable [] order) {
    int size = order == null ? weights.length : order.length;
    long[] prefix = new long[size + 1];
    for (int i = 0; i < size; i++) {
      double weight = weights[order == null ? i : order[i]];
      long whole = (long) weight;
      prefix[i + 1] = prefix[i] + whole;
      if (weight >= EXACT || (double) whole != weight || prefix[i + 1] >= (long) EXACT) {
        return new Tree(weights, order, size);
      }
    }
    return new Prefix(prefix);
  }

  /** Returns the sum of the weights in [from, to). */
  double sum(int from, int to);

  /**
   * Returns the position in [from, to) at which the running sum first exceeds {@code offset}. Past
   * 2^53, rounding may leave none, and then the result is -1.
   */
  int find(int from, int to, double offset);

  /**
   * Does the same for many exact ranges, and leaves in {@code offsets} what remains of each within
   * the position found.
   */
  default void find(int[] from, int[] to, long[] offsets, int[] positions, int count) {
    for (int i = 0; i < count; i++) {
      positions[i] = find(from[i], to[i], (double) offsets[i]);
      offsets[i] -= (long) sum(from[i], positions[i]);
    }
  }

  /** Returns a uniform offset below a sum; exactly uniform if the sum is exact. */
  static double randomOffset(double sum, UniformRandomProvider random) {
    return sum < EXACT ? (double) random.nextLong((long) sum) : random.nextDouble() * sum;
  }

  /** Exact prefix sums. */
  final class Prefix implements RangeSums {
    private final long[] prefix;

    private Prefix(long[] prefix) {
      this.prefix = prefix;
    }

    @Override
    public double sum(int from, int to) {
      return (double) (prefix[to] - prefix[from]);
    }

    @Override
    public int find(int from, int to, double offset) {
      return Ranks.upperBound(prefix, from + 1, to, prefix[from] + (long) offset) - 1;
    }

    @Override
    public void find(int[] from, int[] to, long[] offsets, int[] positions, int count) {
      int longest = 0;
      for (int i = 0; i < count; i++) {
        positions[i] = from[i];
        longest = Math.max(longest, to[i] - from[i]);
      }
      if (longest <= 1) {
        return;
      }
      for (int i = 0; i < count; i++) {
        offsets[i] += prefix[from[i]];
      }
      // All the binary searches advance together, without branches.
      for (int step = Integer.highestOneBit(longest - 1); step > 0; step >>= 1) {
        for (int i = 0; i < count; i++) {
          int probe = Math.min(positions[i] + step, to[i]);
          positions[i] += step & (int) ((prefix[probe] - offsets[i] - 1) >> 63);
        }
      }
      for (int i = 0; i < count; i++) {
        offsets[i] -= prefix[positions[i]];
      }
    }
  }

  /** A complete binary tree of partial sums. */
  final class Tree implements RangeSums {
    private final double[] nodes;
    private final int leaves;

    private Tree(double[] weights, int @Nullable [] order, int size) {
      leaves = HashCommon.nextPowerOfTwo(size);
      nodes = new double[2 * leaves];
      for (int i = 0; i < size; i++) {
        nodes[leaves + i] = weights[order == null ? i : order[i]];
      }
      for (int node = leaves - 1; node > 0; node--) {
        nodes[node] = nodes[2 * node] + nodes[2 * node + 1];
      }
    }

    @Override
    public double sum(int from, int to) {
      double sum = 0;
      for (int at = from; at < to; ) {
        int height = height(at, to);
        sum += nodes[(leaves + at) >> height];
        at += 1 << height;
      }
      return sum;
    }

    @Override
    public int find(int from, int to, double offset) {
      double rest = offset;
      for (int at = from; at < to; ) {
        int height = height(at, to);
        int node = (leaves + at) >> height;
        if (rest < nodes[node]) {
          while (node < leaves) {
            node *= 2;
            if (rest >= nodes[node]) {
              rest -= nodes[node++];
            }
          }
          return nodes[node] > 0 ? node - leaves : -1;
        }
        rest -= nodes[node];
        at += 1 << height;
      }
      return -1;
    }

    /**
     * Returns the height of the largest subtree that starts at a position and ends by {@code to}.
     */
    private static int height(int at, int to) {
      return Math.min(
          Integer.numberOfTrailingZeros(at),
          Integer.SIZE - 1 - Integer.numberOfLeadingZeros(to - at));
    }
  }
}
