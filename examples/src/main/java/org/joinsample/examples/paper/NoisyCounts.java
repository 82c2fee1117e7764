package org.joinsample.examples.paper;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongBiFunction;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.joinsample.examples.report.Results;
import org.joinsample.internal.algorithm.allocate.PaperAllocation;
import org.joinsample.internal.algorithm.util.Ranks;
import org.joinsample.internal.algorithm.util.Seed;

/**
 * The published MaxRandJoin, allocating from counts that are wrong. It calls the allocation
 * directly, because a query would notice the wrong counts and replace them.
 */
final class NoisyCounts {
  static final String NOISY_WEIGHTS = "the same, weighing by the noisy counts";

  /** A way to spoil a count. */
  private record Noise(String name, ToLongBiFunction<Long, UniformRandomProvider> spoil) {
    static Noise gaussian(int deviation) {
      return new Noise(
          "Gaussian " + deviation,
          (count, random) ->
              Math.max(
                  0,
                  count
                      + Math.round(
                          deviation * ZigguratSampler.NormalizedGaussian.of(random).sample())));
    }
  }

  /** The paper gives no parameters for its binomial noise; this is Binomial(2 x count, 1/2). */
  private static final Noise BINOMIAL =
      new Noise(
          "binomial",
          (count, random) ->
              LongStream.range(0, 2 * count).filter(coin -> random.nextBoolean()).count());

  private static final List<Noise> NOISES =
      List.of(
          new Noise("none", (count, random) -> count),
          BINOMIAL,
          Noise.gaussian(40),
          Noise.gaussian(80),
          Noise.gaussian(160),
          Noise.gaussian(320));

  private NoisyCounts() {}

  /** Weighs first by the true counts, which the sampling scan sees, and then by the noisy ones. */
  static Results measure(List<Integer> budgets, int runs) {
    Results results = new Results("noisy-counts", "k", "noise", SamplingError.ERROR, NOISY_WEIGHTS);
    for (int budget : budgets) {
      for (Noise noise : NOISES) {
        double[] byTrue = new double[runs];
        double[] byNoisy = new double[runs];
        for (int run = 0; run < runs; run++) {
          UniformRandomProvider random = new Seed(run).stream(Seed.Purpose.DRAW);
          EquiJoin join = EquiJoin.gaussian(0.5, random);
          // Statistics list only the keys that occur.
          long[] noisy =
              Arrays.stream(join.cellSizes())
                  .map(count -> count == 0 ? 0 : noise.spoil().applyAsLong(count, random))
                  .toArray();
          long[] parts = PaperAllocation.proportional(noisy, budget);
          int keys = join.left().keyBound();
          JoinRows sample =
              join.join(
                  draw(join.left(), parts, 0, random),
                  draw(join.right(), parts, keys, random),
                  Double.NaN);
          byTrue[run] = join.error(join.weighByKey(sample, join::size));
          byNoisy[run] =
              join.error(join.weighByKey(sample, key -> (double) (noisy[key] * noisy[keys + key])));
        }
        results.add(
            budget,
            noise.name(),
            StatUtils.percentile(byTrue, 50),
            StatUtils.percentile(byNoisy, 50));
      }
    }
    return results;
  }

  /** Draws each key's part, or all of its rows if it has fewer. */
  private static int[] draw(
      Relation input, long[] parts, int firstCell, UniformRandomProvider random) {
    IntArrayList rows = new IntArrayList();
    for (int key = 0; key < input.keyBound(); key++) {
      int part = (int) Math.min(parts[firstCell + key], input.count(key));
      for (long place : Ranks.choose(input.count(key), part, random)) {
        rows.add(input.row(key, place));
      }
    }
    return rows.toIntArray();
  }
}
