package org.joinsample.internal.algorithm.method;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.Consumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.ErrorCode;
import org.joinsample.internal.algorithm.count.JoinRow;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.count.KeyWalk;
import org.joinsample.internal.algorithm.count.RangeSums;
import org.joinsample.internal.algorithm.estimate.SimpleDesign;
import org.joinsample.internal.algorithm.util.Ranks;
import org.joinsample.internal.algorithm.util.Seed;
import org.jspecify.annotations.Nullable;

/**
 * A join that had to be run, though only over distinct keys. Its size is then exact.
 *
 * <p>Memory is bounded: combinations of keys are kept while they are few, and else walked again.
 */
final class EnumeratedJoin {
  private static final int MAX_KEPT_INTS = 1 << 20;

  private final JoinTree tree;
  private final KeyWalk walk;
  private final IntArrayList kept = new IntArrayList();
  private boolean keptAll = true;
  private double size;

  private EnumeratedJoin(JoinTree tree, KeyWalk walk) {
    this.tree = tree;
    this.walk = walk;
  }

  /** Runs the join, or returns null if that takes more than so many steps. */
  static @Nullable EnumeratedJoin attempt(JoinTree tree, KeyWalk walk, long steps) {
    EnumeratedJoin run = new EnumeratedJoin(tree, walk);
    return walk.walk(steps, run::count) ? run : null;
  }

  private void count(int[] keys) {
    size += rowsOf(tree.rows(), keys);
    keptAll = keptAll && kept.size() < MAX_KEPT_INTS;
    if (keptAll) {
      kept.addElements(kept.size(), keys);
    }
  }

  /** Draws a simple random sample. */
  RankSample draw(Request request) {
    if (Double.isInfinite(size)) {
      throw ErrorCode.JOIN_TOO_LARGE.exception();
    }
    double rows = request.rowsOf(size);
    boolean withReplacement = request.spec().withReplacement();
    Draws draws =
        new Draws(tree.tables(), request, rows, SimpleRandom.needsDistinctDraws(size, request));
    UniformRandomProvider random = request.seed().stream(Seed.Purpose.DRAW);
    while (draws.size() < rows) {
      int missing = (int) rows - draws.size();
      double[] ranks =
          size < RangeSums.EXACT
              ? Arrays.stream(
                      withReplacement
                          ? Ranks.independent((long) size, missing, random)
                          : Ranks.choose((long) size, missing, random))
                  .sorted()
                  .asDoubleStream()
                  .toArray()
              : random.doubles(missing, 0, size).sorted().toArray();
      replay(new Picker(ranks, random, draws));
    }
    return new RankSample(draws, new SimpleDesign(size, draws.size(), withReplacement, 0));
  }

  private void replay(Consumer<int[]> visitor) {
    if (!keptAll) {
      walk.walk(Long.MAX_VALUE, visitor);
      return;
    }
    int[] keys = new int[tree.inputs()];
    for (int at = 0; at < kept.size(); at += keys.length) {
      kept.getElements(at, keys, 0, keys.length);
      visitor.accept(keys);
    }
  }

  /** Returns the number of join rows that a combination of keys stands for. */
  static double rowsOf(double[][] rows, int[] keys) {
    double product = 1;
    for (int input = 0; input < keys.length; input++) {
      product *= rows[input][keys[input]];
    }
    return product;
  }

  /** Finds one of those rows by its rank, which has one digit per input. */
  static void unrank(double[][] rows, int[] keys, long rank, JoinRow row) {
    long rest = rank;
    for (int input = 0; input < keys.length; input++) {
      long count = (long) rows[input][keys[input]];
      row.set(input, keys[input], rest % count);
      rest /= count;
    }
  }

  /** Picks the rows with given ranks as the combinations pass. */
  private final class Picker implements Consumer<int[]> {
    private final double[] ranks;
    private final UniformRandomProvider random;
    private final Draws draws;
    private final JoinRow row = new JoinRow(tree.inputs());
    private double passed;
    private int next;

    Picker(double[] ranks, UniformRandomProvider random, Draws draws) {
      this.ranks = ranks;
      this.random = random;
      this.draws = draws;
    }

    @Override
    public void accept(int[] keys) {
      double end = passed + rowsOf(tree.rows(), keys);
      for (; next < ranks.length && ranks[next] < end; next++) {
        if (size < RangeSums.EXACT) {
          unrank(tree.rows(), keys, (long) (ranks[next] - passed), row);
        } else {
          for (int input = 0; input < keys.length; input++) {
            row.set(input, keys[input], random.nextLong((long) tree.rows()[input][keys[input]]));
          }
        }
        draws.add(row);
      }
      passed = end;
    }
  }
}
