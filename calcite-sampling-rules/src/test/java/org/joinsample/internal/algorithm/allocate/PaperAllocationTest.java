package org.joinsample.internal.algorithm.allocate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.joinsample.internal.algorithm.util.Guard;
import org.junit.jupiter.api.Test;

/** The published formulas, and the places where they need care. */
class PaperAllocationTest {
  private static final int KEYS = 1000;
  private static final long ROWS_PER_KEY = 1_000_000;

  @Test
  void roundsToNearestSoThatUniqueKeysGetNothing() {
    assertThat(PaperAllocation.proportional(new long[] {1, 1, 49, 49}, 49))
        .containsExactly(0, 0, 24, 24);
    assertThat(PaperAllocation.proportional(new long[] {1, 1, 49, 49}, 50))
        .containsExactly(1, 1, 25, 25);
  }

  @Test
  void keepsTheFactorThatTheCrossJoinFormulaLacks() {
    assertThat(PaperAllocation.proportional(new long[] {100, 300}, 40)).containsExactly(10, 30);
  }

  @Test
  void solvesForTheLogarithmWhereAUnderflows() {
    long[] sizes = LongStream.generate(() -> ROWS_PER_KEY).limit(KEYS).toArray();
    int[] roots = IntStream.rangeClosed(1, KEYS).toArray();
    long budget = KEYS * ROWS_PER_KEY / 100;
    double logA = PaperAllocation.solveLogA(sizes, roots, budget, Guard.NONE);
    assertThat(logA).isCloseTo(-3053, within(1.0));
    assertThat(Math.exp(logA)).isZero();

    long[] parts = PaperAllocation.theta(sizes, roots, budget, Guard.NONE);
    assertThat((double) Arrays.stream(parts, KEYS / 2, KEYS).sum() / budget)
        .isCloseTo(0.986, within(0.001));
    double pairs = KEYS * (KEYS + 1) / 2.0;
    double[] chances =
        IntStream.range(0, KEYS)
            .boxed()
            .flatMapToDouble(
                i -> IntStream.rangeClosed(0, i).mapToDouble(j -> (double) parts[i] * parts[j]))
            .toArray();
    double mean = Arrays.stream(chances).sum() / pairs;
    assertThat(Arrays.stream(chances).filter(chance -> chance < mean / 100).count() / pairs)
        .isCloseTo(0.56, within(0.01));
  }

  @Test
  void givesTheFirstKeyOfAStrictComparisonNothing() {
    assertThat(PaperAllocation.theta(new long[] {10, 10, 10}, new int[] {0, 1, 2}, 25, Guard.NONE))
        .containsExactly(0, 10, 10);
  }
}
