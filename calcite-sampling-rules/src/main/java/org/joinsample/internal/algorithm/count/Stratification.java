package org.joinsample.internal.algorithm.count;

import java.util.ArrayList;
import java.util.List;
import org.joinsample.internal.algorithm.graph.Edge;
import org.joinsample.internal.algorithm.graph.JoinGraph;
import org.joinsample.internal.algorithm.keys.KeyRuns;
import org.joinsample.internal.algorithm.util.Guard;

/** A counted join, divided by the first join's key. Each stratum is a run of one input's keys. */
public final class Stratification {
  private static final int UNMATCHED_ROOT = 1;
  private static final int UNMATCHED_PARTNER = 2;

  private final List<Part> parts = new ArrayList<>();
  private final double[] sizes;
  private final int[] blocks;
  private final double[] blockSizes = new double[UNMATCHED_PARTNER + 1];

  /** The strata that are counted from one input. */
  private static final class Part {
    final RankedJoin join;
    final KeyRuns runs;
    final int strata;

    Part(JoinTree tree, int input, RankedJoin join, int columns) {
      this.join = join;
      this.runs = tree.table(input).runs(columns);
      // Each key of padding is a stratum too.
      this.strata = runs.size() + tree.keys(input) - tree.table(input).size();
    }
  }

  /** The rows whose root key is in [from, to). */
  public record Stratum(RankedJoin join, int from, int to) {}

  Stratification(JoinTree tree, Guard guard) {
    JoinGraph.FirstKey first = tree.graph().strata();
    int step = first.outerStep();
    int padding = step < 0 ? -1 : tree.paddingKey(first.input(), step);
    if (padding < 0) {
      parts.add(new Part(tree, first.input(), tree.ranked(), first.columns()));
    } else {
      // The partner's unmatched rows would all share the stratum of the root's padding. They are
      // counted from the partner instead, so that each of their keys has its own.
      Edge edge = (Edge) tree.graph().steps().get(step);
      int partner = edge.side(edge.left().input() != first.input()).input();
      Subtree unmatched =
          tree.counts(tree.rows(), guard)
              .rootedAt(partner)
              .only(key -> tree.isUnmatched(step, partner, key));
      parts.add(
          new Part(
              tree,
              first.input(),
              new RankedJoin(tree.count().only(key -> key != padding)),
              first.columns()));
      parts.add(new Part(tree, partner, new RankedJoin(unmatched), first.partnerColumns()));
    }
    sizes = new double[parts.stream().mapToInt(part -> part.strata).sum()];
    blocks = new int[step < 0 ? 0 : sizes.length];
    int stratum = 0;
    for (Part part : parts) {
      int block = part.equals(parts.get(0)) ? 0 : UNMATCHED_PARTNER;
      double unmatched = 0;
      for (int run = 0; run < part.strata; run++, stratum++) {
        int from = part.runs.start(run);
        sizes[stratum] = part.join.size(from, part.runs.start(run + 1));
        if (block == UNMATCHED_PARTNER) {
          blocks[stratum] = block;
        } else if (step >= 0 && tree.isUnmatched(step, first.input(), from)) {
          blocks[stratum] = UNMATCHED_ROOT;
          unmatched += sizes[stratum];
        }
      }
      blockSizes[block] = part.join.size() - unmatched;
      blockSizes[UNMATCHED_ROOT] += unmatched;
    }
  }

  /** Returns each stratum's number of rows. The array is shared; do not change it. */
  public double[] sizes() {
    return sizes;
  }

  /** Returns a stratum's block: 0 if it is matched, and 1 or 2 for each side's unmatched rows. */
  public int block(int stratum) {
    return blocks.length == 0 ? 0 : blocks[stratum];
  }

  /** Returns each stratum's block, or nothing if the first join is inner. The array is shared. */
  public int[] blocks() {
    return blocks;
  }

  /** Returns each block's number of rows, in a new array. */
  public double[] blockSizes() {
    return blockSizes.clone();
  }

  /** Returns one stratum. */
  public Stratum get(int stratum) {
    boolean inFirst = stratum < parts.get(0).strata;
    Part part = parts.get(inFirst ? 0 : 1);
    int run = inFirst ? stratum : stratum - parts.get(0).strata;
    return new Stratum(part.join, part.runs.start(run), part.runs.start(run + 1));
  }
}
