package org.joinsample.examples.paper;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Joiner;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import com.google.common.math.LongMath;
import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.Allocation;
import org.joinsample.examples.report.Results;
import org.joinsample.internal.algorithm.allocate.LargestRemainder;
import org.joinsample.internal.algorithm.allocate.OptimalAllocation;
import org.joinsample.internal.algorithm.allocate.PaperAllocation;
import org.joinsample.internal.algorithm.allocate.RandomRounding;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.Seed;

/** The paper's measure of randomness: the ways to draw as many rows from each key as were drawn. */
final class PossibleSamples {
  static final String LOG = "ln(possible samples)";
  static final String OVER_RIPPLE = "ln(possible samples / Ripple Join's)";
  static final String BEATS_RIPPLE = "runs above Ripple Join (%)";

  private PossibleSamples() {}

  /** The paper's worked example: two inputs, each with 10 rows of one key and 20 of another. */
  static Results table() {
    // The paper lists the cells key by key, and joinsample input by input.
    long[] sizes = {10, 20, 10, 20};
    long[][] allocations = {{5, 10, 5, 10}, {3, 8, 7, 12}, {2, 12, 3, 13}, {1, 14, 1, 14}};
    List<String> published = List.of("2.2e15", "2.3e14", "5.3e13", "1.5e11");
    Map<Allocation, long[]> chosen = allocate(sizes, 30, new Seed(0).stream(Seed.Purpose.ALLOCATE));
    Results results =
        new Results("allocation-table", "allocation", "published", "possible samples", "chosen by");
    for (int i = 0; i < allocations.length; i++) {
      long[] parts = allocations[i];
      long samples = 1;
      for (int cell = 0; cell < sizes.length; cell++) {
        samples *= LongMath.binomial((int) sizes[cell], (int) parts[cell]);
      }
      results.add(
          Longs.join(" ", parts[0], parts[2], parts[1], parts[3]),
          published.get(i),
          samples,
          Joiner.on(' ')
              .join(Maps.filterValues(chosen, rule -> Arrays.equals(rule, parts)).keySet()));
    }
    return results;
  }

  /** Counts them for each method, on new Gaussian tables in each run. */
  static Results measure(List<Integer> budgets, int runs) {
    Results results =
        new Results("possible-samples", "k", "method", LOG, OVER_RIPPLE, BEATS_RIPPLE);

    Map<Integer, List<Map<String, Double>>> counted = new LinkedHashMap<>();
    for (int run = 0; run < runs; run++) {
      UniformRandomProvider random = new Seed(run).stream(Seed.Purpose.DRAW);
      EquiJoin join = EquiJoin.gaussian(0.5, random);
      for (int budget : budgets) {
        counted
            .computeIfAbsent(budget, unused -> new ArrayList<>())
            .add(count(join, budget, random));
      }
    }
    counted.forEach(
        (budget, logs) -> {
          double[] ripple = column(logs, SamplingError.RIPPLE);
          for (String method : logs.get(0).keySet()) {
            double[] own = column(logs, method);
            double[] gains = MathArrays.ebeSubtract(own, ripple);
            double ahead =
                100.0 * (double) Arrays.stream(gains).filter(gain -> gain > 0).count() / runs;
            results.add(
                budget,
                method,
                StatUtils.percentile(own, 50),
                StatUtils.percentile(gains, 50),
                ahead);
          }
        });
    return results;
  }

  private static double[] column(List<Map<String, Double>> runs, String method) {
    return runs.stream().mapToDouble(run -> requireNonNull(run.get(method))).toArray();
  }

  private static Map<String, Double> count(
      EquiJoin join, int budget, UniformRandomProvider random) {
    Map<String, Double> logs = new LinkedHashMap<>();
    long[] cells = join.cellSizes();
    allocate(cells, budget, random)
        .forEach((rule, parts) -> logs.put("MAXRAND " + rule, log(cells, parts)));
    long[] left = join.left().counts(RippleJoin.draw(join.left(), budget / 2, random));
    long[] right = join.right().counts(RippleJoin.draw(join.right(), budget - budget / 2, random));
    logs.put(SamplingError.RIPPLE, log(cells, Longs.concat(left, right)));

    long[] strata = join.keys().mapToLong(join::size).toArray();
    JoinRows universe = UniverseSampler.sample(join, budget, random);
    long[] taken =
        join.left().counts(IntStream.range(0, universe.size()).map(universe::left).toArray());
    logs.put(SamplingError.UNIVERSE, log(strata, taken));
    logs.put(SamplingError.STRAT, log(strata, proportional(strata, budget / 2, random)));
    int joined = SamplingError.joinedRows(join, budget);
    logs.put(SamplingError.STRATIFIED, log(strata, proportional(strata, joined, random)));
    return logs;
  }

  /** Allocates by each of joinsample's rules, given the cells of two inputs of one size. */
  private static Map<Allocation, long[]> allocate(
      long[] cells, int budget, UniformRandomProvider random) {
    int[] exponents = new int[cells.length];
    Arrays.fill(exponents, 1);
    int half = cells.length / 2;
    long[] left = Arrays.copyOf(cells, half);
    long[] right = Arrays.copyOfRange(cells, half, cells.length);
    long[] split =
        LargestRemainder.split(
            new long[] {Arrays.stream(left).sum(), Arrays.stream(right).sum()}, budget);
    return ImmutableMap.of(
        Allocation.UNBIASED,
        Longs.concat(proportional(left, split[0], random), proportional(right, split[1], random)),
        Allocation.PAPER,
        PaperAllocation.proportional(cells, budget),
        Allocation.OPTIMAL,
        OptimalAllocation.allocate(cells, exponents, budget, random, Guard.NONE));
  }

  private static long[] proportional(long[] sizes, long total, UniformRandomProvider random) {
    return RandomRounding.apportion(Arrays.stream(sizes).asDoubleStream().toArray(), total, random);
  }

  private static double log(long[] sizes, long[] parts) {
    return IntStream.range(0, sizes.length)
        .mapToDouble(i -> CombinatoricsUtils.binomialCoefficientLog((int) sizes[i], (int) parts[i]))
        .sum();
  }
}
