package org.joinsample.internal.algorithm.allocate;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.Longs;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;
import org.joinsample.internal.algorithm.util.Seed;
import org.joinsample.testing.Fairness;
import org.junit.jupiter.api.Test;

class RoundingTest {
  private static long[] sparse(double[] sizes, long total, long seed) {
    long[] parts = new long[sizes.length];
    SparseRounding.apportion(
            sizes,
            new int[0],
            Arrays.stream(sizes).sum(),
            total,
            new Seed(seed).stream(Seed.Purpose.ALLOCATE))
        .forEach(allotment -> parts[allotment.stratum()] = allotment.draws());
    return parts;
  }

  @Property(tries = 500, seed = "1")
  void sharesAreRoundedDownOrUpAndMakeTheTotal(
      @ForAll @Size(min = 1, max = 60) List<@IntRange(min = 0, max = 70) Integer> magnitudes,
      @ForAll @IntRange(min = 1, max = 70) int cap,
      @ForAll @IntRange(min = 1, max = 3000) int total) {
    double[] sizes = magnitudes.stream().mapToDouble(bits -> Math.scalb(3.0, bits % cap)).toArray();
    double whole = Arrays.stream(sizes).sum();
    for (long[] parts :
        List.of(
            sparse(sizes, total, cap),
            RandomRounding.apportion(sizes, total, new Seed(cap).stream(Seed.Purpose.DRAW)))) {
      assertThat(Arrays.stream(parts).sum()).isEqualTo(total);
      for (int stratum = 0; stratum < sizes.length; stratum++) {
        assertThat(Math.abs(parts[stratum] - total * sizes[stratum] / whole)).isLessThan(1 + 1e-9);
      }
    }
  }

  /**
   * Most strata here are pooled, with chances just under the pool's limit, where drawing in plain
   * proportion would be 2% off. Strata of one size are tested together. False alarms: 1e-6.
   */
  @Test
  void pooledStrataGetTheirExactShare() {
    int seeds = 150_000;
    double[] sizes =
        IntStream.range(0, 130)
            .mapToDouble(i -> i == 0 ? 900 : i % 2 == 0 ? 60 : 1 + i % 3)
            .toArray();
    double whole = Arrays.stream(sizes).sum();
    Map<Double, Long> extra = new TreeMap<>();
    for (long seed = 0; seed < seeds; seed++) {
      long[] parts = sparse(sizes, 5, seed);
      for (int stratum = 0; stratum < sizes.length; stratum++) {
        if (parts[stratum] > 0) {
          extra.merge(sizes[stratum], parts[stratum], Long::sum);
        }
      }
    }
    assertThat(extra).containsOnlyKeys(1.0, 2.0, 3.0, 60.0, 900.0);
    extra.forEach(
        (size, count) ->
            Fairness.check(
                size,
                count,
                seeds * Arrays.stream(sizes).filter(s -> s == size).count(),
                5 * size / whole,
                extra.size()));
  }

  @Property(tries = 500, seed = "1")
  void aBudgetIsSpentAndReachesEveryInput(
      @ForAll @Size(min = 2, max = 6) List<@LongRange(min = 0, max = 1L << 40) Long> inputs,
      @ForAll @IntRange(min = 6) int budget) {
    long[] sizes = Longs.toArray(inputs);
    long[] parts = LargestRemainder.split(sizes, budget);
    assertThat(Arrays.stream(parts).sum()).isEqualTo(Math.min(budget, Arrays.stream(sizes).sum()));
    for (int input = 0; input < sizes.length; input++) {
      assertThat(parts[input]).isBetween(Math.min(1, sizes[input]), sizes[input]);
    }
  }
}
