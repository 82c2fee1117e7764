package org.joinsample.laws;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.collect.Lists;
import com.google.common.math.Stats;
import java.util.List;
import org.joinsample.testing.Database;
import org.joinsample.testing.Fairness;
import org.joinsample.testing.MemoryTable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Joins that are too large to be run over their keys, so that rows are really rejected. Each
 * assertion of the harness has a false-alarm rate of at most 1e-6.
 */
class RejectionTest {
  private static final int ROWS = 400;
  private static final String FROM = "t a JOIN t b ON a.k = b.k AND MOD(a.id * b.id, 7) < 3";
  private static final Database DATABASE =
      Database.open()
          .with(
              "t",
              MemoryTable.of(
                  "id INTEGER, k INTEGER", ROWS, id -> new Object[] {id, id % 10 == 0 ? 1 : 0}));
  private static final List<List<Object>> JOIN =
      DATABASE.rows("SELECT a.id, b.id, a.k, b.k FROM " + FROM);

  @AfterAll
  static void close() {
    DATABASE.close();
  }

  private static Object group(List<Object> row) {
    return List.of(row.get(2), (Integer) row.get(0) % 7 == 0);
  }

  @ParameterizedTest
  @CsvSource({"GROUP 300, false", "STRAT 300, false", "GROUP 300 WITH REPLACEMENT, true"})
  void rowsAreFairAndWeightsUnbiased(String clause, boolean replace) {
    Fairness<List<Object>> fairness =
        DATABASE
            .fairness(JOIN, 300, SkewedTables.sample(FROM, clause))
            .assertEqualChances(300, replace)
            .assertUnbiased(RejectionTest::group);
    assertThat(fairness.samples().stream().map(sample -> sample.get(0).weight()).distinct())
        .as("estimates")
        .hasSizeGreaterThan(10);
  }

  @ParameterizedTest
  @ValueSource(strings = {"MAXRAND 300", "MAXRAND 60 INPUT ROWS", "GROUP 0.5 PERCENT"})
  void approximateSizesKeepTheWeightsUnbiased(String clause) {
    Fairness<List<Object>> fairness =
        DATABASE
            .fairness(JOIN, 300, SkewedTables.sample(FROM, clause))
            .assertUnbiased(RejectionTest::group);
    double expected =
        clause.contains("INPUT")
            ? JOIN.size() * 30.0 * 30 / (ROWS * ROWS)
            : clause.contains("PERCENT") ? JOIN.size() / 200.0 : 300;
    assertThat(Stats.meanOf(Lists.transform(fairness.samples(), List::size)))
        .isCloseTo(expected, withinPercentage(5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"GROUP 100 PERCENT", "STRAT 999999", "MAXRAND 100 PERCENT"})
  void theWholeJoinIsExact(String clause) {
    List<Fairness.Weighted<List<Object>>> rows =
        Database.weighted(DATABASE.rows(SkewedTables.sample(FROM, clause), 1));
    Database.assertSameRows(Lists.transform(rows, Fairness.Weighted::row), JOIN);
    assertThat(rows).allMatch(row -> row.weight() == 1);
  }
}
