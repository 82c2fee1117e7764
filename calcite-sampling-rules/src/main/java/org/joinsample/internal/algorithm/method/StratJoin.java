package org.joinsample.internal.algorithm.method;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.joinsample.internal.algorithm.allocate.Allotment;
import org.joinsample.internal.algorithm.allocate.SparseRounding;
import org.joinsample.internal.algorithm.count.Condition;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.count.Stratification;
import org.joinsample.internal.algorithm.estimate.StratifiedDesign;
import org.joinsample.internal.algorithm.graph.JoinGraph;
import org.joinsample.internal.algorithm.util.Seed;

/**
 * StratJoin (section 5.4 of the paper): a sample of a countable join, stratified by the first
 * join's key.
 *
 * <p>Cost: that of {@link GroupSampleEnhanced}.
 *
 * <p>Guarantee: a stratum with m of the join's N rows gets n x m / N draws, rounded at random, and
 * they are uniform within it. Every row therefore has the chance n / N, and the weight N / n.
 *
 * <p>The paper samples both sides of a stratum, one, or neither, by whether the draws would
 * outnumber a side's rows. Ranks cover all three cases at once: a side is fetched once per distinct
 * rank, which is a sample of its rows if they are many, and at most all of them if they are few.
 */
public final class StratJoin implements Sampler {
  private static final long BYTES_PER_DRAWN_STRATUM = 160;

  @Override
  public RankSample draw(JoinTree tree, List<Condition> conditions, Request request) {
    Stratification strata = tree.strata(request.guard());
    double size = tree.ranked().size();
    double rows = request.rowsOf(size);
    SimpleRandom sample = new SimpleRandom(tree, request, rows);
    request
        .guard()
        .reserve(
            BYTES_PER_DRAWN_STRATUM * Math.min((long) rows, strata.sizes().length),
            "the strata of the sample");
    List<Allotment> allocation =
        SparseRounding.apportion(
            strata.sizes(),
            strata.blocks(),
            size,
            (long) rows,
            request.seed().stream(Seed.Purpose.ALLOCATE));

    // The design gets the strata that have draws, and then the rest of each block as one.
    double[] undrawn = strata.blockSizes();
    double[] sizes = new double[allocation.size() + undrawn.length];
    int[] blocks = new int[sizes.length];
    long[] counts = new long[sizes.length];
    int next = 0;
    for (Allotment allotment : allocation) {
      sizes[next] = strata.sizes()[allotment.stratum()];
      blocks[next] = strata.block(allotment.stratum());
      undrawn[blocks[next]] -= sizes[next];
      counts[next++] = allotment.draws();
    }
    for (Allotment allotment : allocation) {
      Stratification.Stratum stratum = strata.get(allotment.stratum());
      sample.draw(
          stratum.join(),
          stratum.from(),
          stratum.to(),
          strata.sizes()[allotment.stratum()],
          (int) allotment.draws());
    }
    for (int block = 0; block < undrawn.length; block++) {
      sizes[next] = Math.max(0, undrawn[block]);
      blocks[next++] = block;
    }
    return new RankSample(
        sample.finish(),
        new StratifiedDesign(size, sizes, blocks, counts, request.spec().withReplacement()));
  }

  /** A stratum must lie within one part. */
  @Override
  public Optional<PartSampler> inParts(JoinGraph graph, List<int[]> split, Request request) {
    int[] columns = split.get(graph.strata().input());
    boolean whole =
        columns.length > 0
            && Arrays.stream(columns).allMatch(column -> column < graph.strata().columns());
    return whole ? Optional.of(new StratInParts(request)) : Optional.empty();
  }
}
