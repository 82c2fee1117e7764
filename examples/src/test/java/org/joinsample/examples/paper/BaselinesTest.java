package org.joinsample.examples.paper;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.internal.algorithm.util.Seed;
import org.joinsample.testing.Fairness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A comparison means nothing unless the baselines are right. See {@link Fairness} for the odds. */
class BaselinesTest {
  private static final int SEEDS = 5_000;

  /** Key 0 is frequent on the right, 1 and 2 are rare, and 3 and 4 have no partner. */
  private static final EquiJoin JOIN =
      new EquiJoin(relation(0, 1, 0, 2, 1, 3, 1, 2), relation(0, 0, 1, 0, 2, 4, 0, 2));

  private static Relation relation(int... keys) {
    return new Relation(keys, new double[keys.length], 5);
  }

  private static Fairness<List<Integer>> draw(Function<UniformRandomProvider, JoinRows> sampler) {
    List<List<Integer>> whole = new ArrayList<>();
    for (int left = 0; left < 8; left++) {
      for (int right = 0; right < 8; right++) {
        if (JOIN.left().key(left) == JOIN.right().key(right)) {
          whole.add(List.of(left, right));
        }
      }
    }
    return Fairness.of(
        whole,
        SEEDS,
        seed -> {
          JoinRows rows = sampler.apply(new Seed(seed).stream(Seed.Purpose.DRAW));
          return IntStream.range(0, rows.size())
              .mapToObj(
                  i ->
                      new Fairness.Weighted<>(List.of(rows.left(i), rows.right(i)), rows.weight(i)))
              .toList();
        });
  }

  static Stream<Function<ScanSamplers, ScanSamplers.Outcome>> scanSamplers() {
    return Stream.of(
        samplers -> samplers.groupSample(4, ScanSamplers.JoinMethod.HASH),
        samplers -> samplers.groupSample(4, ScanSamplers.JoinMethod.NESTED_LOOPS),
        samplers -> samplers.groupSampleEnhanced(4),
        samplers -> samplers.frequencyPartitionSample(4, 3),
        samplers -> samplers.frequencyPartitionSample(4, 99));
  }

  @ParameterizedTest
  @MethodSource("scanSamplers")
  void scanSamplersDrawSimpleRandomSamples(Function<ScanSamplers, ScanSamplers.Outcome> sampler) {
    draw(random -> sampler.apply(new ScanSamplers(JOIN, random)).rows())
        .assertEqualChances(4, true)
        .assertEqualPairChances(4, true)
        .assertUnbiased(row -> row.get(0));
  }

  @Test
  void correlatedSamplersHaveTheRightWeights() {
    draw(random -> RippleJoin.sample(JOIN, 8, random)).assertChancesMatchWeights();
    draw(random -> UniverseSampler.sample(JOIN, 8, random)).assertChancesMatchWeights();
  }

  @Test
  void stratifiedRandomIsFair() {
    StratifiedRandom whole = new StratifiedRandom(JOIN);

    draw(random -> whole.sample(4, random))
        .assertEqualChances(4, false)
        .assertChancesMatchWeights();
  }

  @Test
  void groupSampleHoldsEveryPartnerOfEverySampledRow() {
    EquiJoin join = new EquiJoin(relation(0, 1), relation(0, 0, 0, 1, 1, 1));
    ScanSamplers samplers = new ScanSamplers(join, new Seed(0).stream(Seed.Purpose.DRAW));

    assertThat(samplers.groupSample(10, ScanSamplers.JoinMethod.HASH).intermediate())
        .isEqualTo(10 + 10 * 3);
    assertThat(samplers.groupSampleEnhanced(10).intermediate()).isEqualTo(10);
    assertThat(samplers.frequencyPartitionSample(10, 4).intermediate()).isEqualTo(6);
  }

  @Test
  void theExhaustiveSearchFindsEveryTie() {
    assertThat(new ExhaustiveSearch(new long[] {10, 10, 20, 20}, 30, 0).optima(30))
        .containsExactly(new long[] {5, 5, 10, 10});
    assertThat(new ExhaustiveSearch(new long[] {4, 4, 1}, 3, 0).optima(3))
        .containsExactlyInAnyOrder(new long[] {2, 1, 0}, new long[] {1, 2, 0});
    assertThat(new ExhaustiveSearch(new long[] {4, 4, 1}, 3, 1).optima(3))
        .containsExactly(new long[] {1, 1, 1});
  }
}
