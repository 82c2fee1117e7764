package org.joinsample.testing;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The harness must pass a fair sampler, and reject each kind of unfair one. */
class FairnessTest {
  private static final int SEEDS = 4000;

  /** Row r has the key r / 10, but the first two keys have a single row. */
  private static final List<Integer> JOIN =
      IntStream.range(0, 50).filter(r -> r >= 20 || r % 10 == 0).boxed().toList();

  private static Fairness<Integer> run(double weight, Function<Random, List<Integer>> sampler) {
    return Fairness.of(
        JOIN,
        SEEDS,
        seed ->
            sampler.apply(new Random(new SplittableRandom(seed).nextLong())).stream()
                .map(row -> new Fairness.Weighted<>(row, weight))
                .toList());
  }

  private static List<Integer> fair(Random random) {
    List<Integer> rows = new ArrayList<>(JOIN);
    Collections.shuffle(rows, random);
    return rows.subList(0, 8);
  }

  @Test
  void passesASimpleRandomSample() {
    run(4, FairnessTest::fair)
        .assertEqualChances(8, false)
        .assertEqualPairChances(8, false)
        .assertRandomOrder()
        .assertChancesMatchWeights()
        .assertUnbiased(row -> row / 10);
  }

  @Test
  void rejectsChoosingAKeyFirst() {
    Fairness<Integer> byKey =
        run(
            32,
            random -> {
              int key = random.nextInt(5);
              return List.of(key * 10 + (key < 2 ? 0 : random.nextInt(10)));
            });
    assertThatThrownBy(() -> byKey.assertEqualChances(1, false)).hasMessageContaining("was drawn");
    assertThatThrownBy(byKey::assertChancesMatchWeights).hasMessageContaining("was drawn");
    assertThatThrownBy(() -> byKey.assertUnbiased(row -> row / 10)).hasMessageContaining("total");
  }

  @Test
  void rejectsOneRowThatIsAThirdLessLikely() {
    Fairness<Integer> shy =
        run(
            4,
            random -> {
              List<Integer> rows = fair(random);
              return rows.contains(0) && random.nextInt(9) < 4 ? fair(random) : rows;
            });
    assertThatThrownBy(() -> shy.assertEqualChances(8, false))
        .hasMessageStartingWith("0 was drawn");
  }

  @Test
  void rejectsAFixedStrideByItsPairs() {
    Fairness<Integer> stride =
        run(
            4,
            random -> {
              int start = random.nextInt(4);
              return IntStream.range(0, 8).mapToObj(i -> JOIN.get(start + 4 * i)).toList();
            });
    stride.assertEqualChances(8, false);
    assertThatThrownBy(() -> stride.assertEqualPairChances(8, false))
        .hasMessageContaining("was drawn");
  }

  @Test
  void rejectsSortedOutput() {
    Fairness<Integer> sorted = run(4, random -> fair(random).stream().sorted().toList());
    assertThatThrownBy(sorted::assertRandomOrder).hasMessageStartingWith("first");
  }

  @Test
  void rejectsWeightsThatAreOnePercentTooHigh() {
    assertThatThrownBy(() -> run(4.04, FairnessTest::fair).assertUnbiased(row -> 0))
        .hasMessageContaining("total");
  }

  @Test
  void rejectsARowThatIsNotInTheJoin() {
    assertThatThrownBy(() -> run(1, random -> List.of(1))).hasMessageContaining("not in the join");
  }
}
