package org.joinsample.internal.algorithm.allocate;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.math.BigIntegerMath;
import com.google.common.primitives.Longs;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.Seed;
import org.joinsample.testing.Fairness;
import org.junit.jupiter.api.Test;

class OptimalAllocationTest {
  private static BigInteger samples(long[] sizes, int[] exponents, long... parts) {
    BigInteger product = BigInteger.ONE;
    for (int cell = 0; cell < sizes.length; cell++) {
      product =
          product.multiply(
              BigIntegerMath.binomial((int) sizes[cell], (int) parts[cell]).pow(exponents[cell]));
    }
    return product;
  }

  private static BigInteger bruteForce(
      long[] sizes, int[] exponents, long[] parts, int cell, long left) {
    if (cell == sizes.length) {
      return left == 0 ? samples(sizes, exponents, parts) : BigInteger.ZERO;
    }
    BigInteger best = BigInteger.ZERO;
    for (parts[cell] = 0; parts[cell] <= Math.min(left, sizes[cell]); parts[cell]++) {
      best = best.max(bruteForce(sizes, exponents, parts, cell + 1, left - parts[cell]));
    }
    return best;
  }

  private static long[] allocate(long[] sizes, int[] exponents, long budget, long seed) {
    return OptimalAllocation.allocate(
        sizes, exponents, budget, new Seed(seed).stream(Seed.Purpose.ALLOCATE), Guard.NONE);
  }

  @Property(tries = 1500, seed = "1")
  void equalsBruteForce(
      @ForAll @Size(min = 1, max = 5) List<@LongRange(min = 0, max = 9) Long> cells,
      @ForAll @Size(5) List<@IntRange(min = 1, max = 4) Integer> powers,
      @ForAll boolean theta,
      @ForAll @IntRange(min = 0, max = 45) int wanted) {
    long[] sizes = Longs.toArray(cells);
    int[] exponents =
        powers.stream().limit(sizes.length).mapToInt(power -> theta ? power : 1).toArray();
    long budget = wanted % (Arrays.stream(sizes).sum() + 1);
    long[] parts = allocate(sizes, exponents, budget, wanted);
    assertThat(Arrays.stream(parts).sum()).isEqualTo(budget);
    assertThat(samples(sizes, exponents, parts))
        .isEqualTo(bruteForce(sizes, exponents, new long[sizes.length], 0, budget));
  }

  @Test
  void reproducesThePapersTable() {
    long[] sizes = {10, 10, 20, 20};
    int[] ones = {1, 1, 1, 1};
    assertThat(samples(sizes, ones, allocate(sizes, ones, 30, 0)))
        .isEqualTo(2_167_695_039_654_144L);
    assertThat(samples(sizes, ones, PaperAllocation.proportional(sizes, 30)))
        .isEqualTo(2_167_695_039_654_144L);
    assertThat(samples(sizes, ones, 3, 7, 8, 12)).isEqualTo(228_505_548_960_000L);
    assertThat(samples(sizes, ones, 2, 3, 12, 13)).isEqualTo(52_732_049_760_000L);
    assertThat(samples(sizes, ones, 1, 1, 14, 14)).isEqualTo(150_233_760_000L);
  }

  @Test
  void takesNoLongerForAHugeBudget() {
    assertThat(
            allocate(new long[] {3_000_000_000L, 1_000_000_000}, new int[] {1, 1}, 400_000_000, 0))
        .containsExactly(300_000_000, 100_000_000);
  }

  /** False alarms: 1e-6. */
  @Test
  void breaksTiesAtRandom() {
    long[] sizes = {1, 1, 1, 1};
    for (int cell = 0; cell < sizes.length; cell++) {
      int index = cell;
      long wins =
          LongStream.range(0, 1000)
              .map(seed -> allocate(sizes, new int[] {1, 1, 1, 1}, 1, seed)[index])
              .sum();
      Fairness.check(cell, wins, 1000, 0.25, sizes.length);
    }
  }
}
