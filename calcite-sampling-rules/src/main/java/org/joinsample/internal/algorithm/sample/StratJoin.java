package org.joinsample.internal.algorithm.sample;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.internal.algorithm.allocate.RandomRounding;
import org.joinsample.internal.algorithm.count.Condition;
import org.joinsample.internal.algorithm.count.JoinCounts;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.count.RankedJoin;
import org.joinsample.internal.algorithm.count.Subtree;
import org.joinsample.internal.algorithm.estimate.StratifiedDesign;
import org.joinsample.internal.algorithm.graph.Edge;
import org.joinsample.internal.algorithm.graph.JoinGraph;
import org.joinsample.internal.algorithm.util.Seed;

/**
 * StratJoin: a sample of a countable join, stratified by the first join's key.
 *
 * <p>A stratum with m of the join's N rows gets n x m / N draws, rounded at random, and they are
 * uniform within it. Every row therefore has the chance n / N, and the weight N / n.
 */
public final class StratJoin implements Sampler {
  private static final int UNMATCHED_ROOT = 1;
  private static final int UNMATCHED_PARTNER = 2;

  /** Strata that are runs of one input's keys. */
  private static final class Part {
    final RankedJoin join;
    final int[] runs;

    Part(JoinTree tree, Subtree root, int columns) {
      join = new RankedJoin(root);
      int[] real = tree.table(root.input()).runs(columns);
      // Each key of padding is a stratum too.
      runs = Arrays.copyOf(real, real.length + join.keys() - real[real.length - 1]);
      for (int i = real.length; i < runs.length; i++) {
        runs[i] = runs[i - 1] + 1;
      }
    }

    int strata() {
      return runs.length - 1;
    }
  }

  @Override
  public Drawn draw(JoinTree tree, List<Condition> conditions, Request request) {
    List<Part> parts = parts(tree);
    JoinGraph.Strata first = tree.graph().strata();
    double[] sizes = new double[parts.stream().mapToInt(Part::strata).sum()];
    int[] blocks = new int[sizes.length];
    int stratum = 0;
    for (Part part : parts) {
      for (int run = 0; run < part.strata(); run++, stratum++) {
        sizes[stratum] = part.join.size(part.runs[run], part.runs[run + 1]);
        if (part != parts.get(0)) {
          blocks[stratum] = UNMATCHED_PARTNER;
        } else if (first.outerStep() >= 0
            && tree.isUnmatched(first.outerStep(), first.input(), part.runs[run])) {
          blocks[stratum] = UNMATCHED_ROOT;
        }
      }
    }
    double size = parts.stream().mapToDouble(part -> part.join.size()).sum();
    double rows = request.rowsOf(size);
    Draws draws =
        new Draws(tree.tables(), request, rows, SimpleRandom.needsDistinctDraws(size, request));
    long[] counts =
        RandomRounding.apportion(
            sizes, blocks, (long) rows, request.seed().stream(Seed.Purpose.ALLOCATE));

    boolean withReplacement = request.spec().withReplacement();
    UniformRandomProvider random = request.seed().stream(Seed.Purpose.DRAW);
    stratum = 0;
    for (Part part : parts) {
      for (int run = 0; run < part.strata(); run++, stratum++) {
        if (counts[stratum] > 0) {
          int from = part.runs[run];
          int to = part.runs[run + 1];
          SimpleRandom.draw(
              part.join, from, to, (int) counts[stratum], withReplacement, random, draws);
        }
      }
    }
    return new Drawn(draws, new StratifiedDesign(size, sizes, blocks, counts, withReplacement));
  }

  /**
   * Where the first join pads the root, the partner's unmatched rows would all share the padding's
   * stratum. They are counted from the partner instead, so that each of their keys has its own.
   */
  private static List<Part> parts(JoinTree tree) {
    JoinGraph.Strata first = tree.graph().strata();
    JoinCounts counts = tree.counts(tree.rows());
    Subtree root = counts.rootedAt(first.input());
    int step = first.outerStep();
    int padding = step < 0 ? -1 : tree.paddingKey(first.input(), step);
    if (padding < 0) {
      return List.of(new Part(tree, root, first.columns()));
    }
    Edge edge = (Edge) tree.graph().steps().get(step);
    int partner = edge.side(edge.left().input() != first.input()).input();
    Subtree unmatched = counts.rootedAt(partner).only(key -> tree.isUnmatched(step, partner, key));
    return List.of(
        new Part(tree, root.only(key -> key != padding), first.columns()),
        new Part(tree, unmatched, first.partnerColumns()));
  }
}
