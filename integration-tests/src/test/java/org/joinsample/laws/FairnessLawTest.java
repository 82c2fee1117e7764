package org.joinsample.laws;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import com.google.common.math.Stats;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.joinsample.SampleMethod;
import org.joinsample.testing.Database;
import org.joinsample.testing.Fairness;
import org.joinsample.testing.MemoryTable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Laws 1 to 3. Each assertion of the harness has a false-alarm rate of at most 1e-6. */
class FairnessLawTest {
  private static final int SEEDS = 4000;
  private static final String LEFT = "a LEFT JOIN b ON a.k = b.k";
  private static final String FULL = "a FULL JOIN b ON a.k = b.k";
  private static final String RUN = "a JOIN b ON a.k = b.k OR a.id = b.id";

  private final Database database = SkewedTables.open();

  @AfterEach
  void close() {
    database.close();
  }

  private Fairness<List<Object>> draw(String from, String clause) {
    return database.fairness(SkewedTables.join(from), SEEDS, SkewedTables.sample(from, clause));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        SkewedTables.JOIN,
        FULL,
        "a JOIN b ON a.k < b.k",
        "a JOIN b ON a.k = b.k AND a.id + b.id > 2",
        RUN
      })
  void groupIsASimpleRandomSample(String from) {
    for (boolean replace : new boolean[] {false, true}) {
      draw(from, replace ? "GROUP 9 WITH REPLACEMENT" : "GROUP 9")
          .assertEqualChances(9, replace)
          .assertEqualPairChances(9, replace)
          .assertRandomOrder()
          .assertUnbiased(row -> row.get(2));
    }
  }

  @ParameterizedTest
  @CsvSource({"7, false", "30, false", "7, true", "80, true"})
  void stratGivesEachKeyItsShareRoundedDownOrUp(int size, boolean replace) {
    for (String from : List.of(SkewedTables.JOIN, LEFT, FULL, "a RIGHT JOIN b ON a.k = b.k")) {
      Function<List<Object>, Object> key = row -> row.get(2) == null ? row.get(3) : row.get(2);
      Fairness<List<Object>> fairness =
          draw(from, "STRAT " + size + (replace ? " WITH REPLACEMENT" : ""))
              .assertEqualChances(size, replace)
              .assertRandomOrder();
      assertShares(fairness, SkewedTables.join(from), size, key);
      assertShares(
          fairness,
          SkewedTables.join(from),
          size,
          row -> (row.get(0) == null) + " " + (row.get(1) == null));
    }
  }

  private static void assertShares(
      Fairness<List<Object>> fairness,
      List<List<Object>> join,
      int size,
      Function<List<Object>, Object> key) {
    Multiset<Object> sizes = HashMultiset.create(Lists.transform(join, key::apply));
    for (List<Fairness.Weighted<List<Object>>> sample : fairness.samples()) {
      Multiset<Object> drawn =
          HashMultiset.create(Lists.transform(sample, w -> key.apply(w.row())));
      for (Object stratum : sizes.elementSet()) {
        double share = (double) size * sizes.count(stratum) / join.size();
        if (Math.abs(drawn.count(stratum) - share) >= 1) {
          throw new AssertionError(stratum + " got " + drawn.count(stratum) + " rows for " + share);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"8", "25 PERCENT", "9 INPUT ROWS"})
  void maxRandGivesEveryRowTheChanceThatItsWeightSays(String size) {
    for (String from :
        List.of(SkewedTables.JOIN, FULL, "a CROSS JOIN b", "a JOIN b ON a.k <> b.k")) {
      Fairness<List<Object>> fairness =
          draw(from, "MAXRAND " + size)
              .assertChancesMatchWeights()
              .assertUnbiased(row -> row.get(2));
      if (!from.equals(FULL)) {
        assertThat(
                fairness.samples().stream()
                    .flatMap(List::stream)
                    .map(Fairness.Weighted::weight)
                    .distinct())
            .hasSize(1);
      }
    }
  }

  /** Within six standard errors of the mean, for a false-alarm rate of about 2e-9. */
  @ParameterizedTest
  @ValueSource(strings = {SkewedTables.JOIN, FULL})
  void maxRandDrawsTheAskedRowsOnAverage(String from) {
    Stats sizes = Stats.of(Lists.transform(draw(from, "MAXRAND 8").samples(), List::size));
    assertThat(sizes.mean())
        .isCloseTo(8, within(6 * sizes.sampleStandardDeviation() / Math.sqrt(SEEDS)));
  }

  /** A fixed stride of ten keys would draw all rows from one residue, and never two neighbours. */
  @ParameterizedTest
  @CsvSource({"STRAT, 200, 20", "STRAT, 2000, 20", "GROUP, 200, 20"})
  void periodicKeysAreSampledLikeShuffledOnes(SampleMethod method, int keys, int size) {
    database.with("p", MemoryTable.of("k INTEGER", keys, k -> new Object[] {k}));
    List<List<Object>> join = database.rows("SELECT k FROM p");
    String sql =
        "SELECT a.k, SAMPLE_WEIGHT() FROM p a JOIN p b ON a.k = b.k TABLESAMPLE JOIN "
            + method
            + " "
            + size
            + " REPEATABLE (?)";
    Fairness<List<Object>> fairness =
        database.fairness(join, 1500, sql).assertEqualChances(size, false);
    if (keys == 200) {
      fairness.assertEqualPairChances(size, false);
    }
    // As in a simple random sample, no residue may take 15 of the 20 rows: a chance below 2e-6 in
    // all.
    for (List<Fairness.Weighted<List<Object>>> sample : fairness.samples()) {
      Multiset<Integer> residues =
          HashMultiset.create(Lists.transform(sample, w -> (Integer) w.row().get(0) % 10));
      assertThat(residues.entrySet()).allMatch(entry -> entry.getCount() < 15);
    }
  }

  @Test
  void aLimitSeesAFairPartOfTheSample() {
    String sql = SkewedTables.sample(SkewedTables.JOIN, "STRAT 20") + " LIMIT 3";
    database
        .fairness(SkewedTables.join(SkewedTables.JOIN), SEEDS, sql)
        .assertEqualChances(3, false);
  }

  @Test
  void stratIsFairWhereMostKeysHaveATinyShare() {
    int[] counts = IntStream.range(0, 150).map(key -> key < 2 ? 8 : 1 + key % 3).toArray();
    database
        .with("c", MemoryTable.withKeyCounts(counts))
        .with("d", MemoryTable.withKeyCounts(Arrays.copyOf(counts, 100)));
    String from = "c a LEFT JOIN d b ON a.k = b.k";
    List<List<Object>> join = database.rows("SELECT a.id, b.id, a.k, b.k FROM " + from);
    Fairness<List<Object>> fairness =
        database
            .fairness(join, 3 * SEEDS, SkewedTables.sample(from, "STRAT 9"))
            .assertEqualChances(9, false)
            .assertUnbiased(row -> counts[(Integer) row.get(2)]);
    assertShares(fairness, join, 9, row -> row.get(2));
  }
}
