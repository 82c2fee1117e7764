package org.joinsample.estimates;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.joinsample.testing.Database;
import org.joinsample.testing.MemoryTable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the estimate functions mean in SQL, where the right answer is known exactly. */
class EstimateFunctionsTest {
  private static final String JOIN = " FROM a JOIN b ON a.k = b.k ";
  private static final int JOIN_ROWS = 6 * 10 * 5;

  private static Database db;

  @BeforeAll
  static void open() {
    db =
        Database.open()
            .with(
                "a",
                MemoryTable.of(
                    "id INTEGER, k INTEGER, x INTEGER, price DECIMAL 6 2, name VARCHAR",
                    70,
                    i ->
                        new Object[] {
                          i,
                          i % 7,
                          i % 4 == 0 ? null : i * i % 31,
                          BigDecimal.valueOf(i * 7L, 2),
                          "n" + i % 3
                        }))
            .with(
                "b",
                MemoryTable.of(
                    "id INTEGER, k INTEGER, y DOUBLE",
                    35,
                    i -> new Object[] {i, i % 7 + 1, i / 4.0}));
  }

  @AfterAll
  static void close() {
    db.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          STRAT 100 PERCENT       | a JOIN b ON a.k = b.k
          GROUP 100000            | a FULL JOIN b ON a.k = b.k
          MAXRAND 100 PERCENT     | a LEFT JOIN b ON a.k > b.k
          MAXRAND 1000 INPUT ROWS | a JOIN b ON a.k = b.k JOIN b c ON c.id = a.x
          STRAT 100000            | a JOIN b ON a.k = b.k AND a.id * b.id < 900
          GROUP 100000            | a LEFT JOIN b ON a.k = b.k OR a.id * b.id = 12
          """)
  void aCensusGivesTheExactAnswerWithNoMargin(String sample, String join) {
    String query =
        """
        SELECT a.name, %1$sCOUNT(*), %1$sCOUNT(a.x), %1$sSUM(a.x * b.y), %1$sSUM(a.price),
          %1$sAVG(b.y) FILTER (WHERE a.x > 9), %1$sSUM(a.x) FILTER (WHERE a.id < 0), %2$s
        FROM %3$s GROUP BY ROLLUP (a.name) HAVING %1$sCOUNT(*) > 0 ORDER BY 1, 2""";
    String margins =
        "SAMPLE_COUNT_MARGIN(*) + SAMPLE_SUM_MARGIN(COALESCE(a.x, 0)) + SAMPLE_AVG_MARGIN(b.y)";
    List<List<Object>> exact = db.rows(query.formatted("", "0", join));

    List<List<Object>> census =
        db.rows(query.formatted("SAMPLE_", margins, join + " TABLESAMPLE JOIN " + sample));

    assertThat(census).isNotEmpty().hasSameSizeAs(exact);
    for (int row = 0; row < exact.size(); row++) {
      assertSameValues(census.get(row), exact.get(row));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"STRAT 70", "GROUP 70 WITH REPLACEMENT", "MAXRAND 70", "MAXRAND 50 INPUT ROWS"})
  void estimatesAreTheWeightedAggregatesOfTheSample(String sample) {
    String rest =
        " FROM a LEFT JOIN b ON a.k = b.k TABLESAMPLE JOIN %s REPEATABLE (3) GROUP BY a.name ORDER BY 1"
            .formatted(sample);
    List<List<Object>> byHand =
        db.rows(
            """
            SELECT a.name, SUM(SAMPLE_WEIGHT()) FILTER (WHERE b.y IS NOT NULL),
              SUM(a.x * SAMPLE_WEIGHT()) FILTER (WHERE b.y > 2),
              SUM(a.x * SAMPLE_WEIGHT()) / SUM(SAMPLE_WEIGHT()) FILTER (WHERE a.x IS NOT NULL),
              COUNT(DISTINCT a.k)"""
                + rest);

    List<List<Object>> estimated =
        db.rows(
            """
            SELECT a.name, sample_count(b.y), SAMPLE_SUM(a.x) FILTER (WHERE b.y > 2),
              SAMPLE_AVG(ALL a.x), COUNT(DISTINCT a.k)"""
                + rest);

    assertThat(estimated).hasSize(3);
    for (int row = 0; row < byHand.size(); row++) {
      assertSameValues(estimated.get(row), byHand.get(row));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"STRAT", "GROUP"})
  void theCountOfACountedJoinIsExact(String method) {
    try (Database.Prepared query =
        db.prepare(
            "SELECT SAMPLE_COUNT(*), SAMPLE_COUNT_MARGIN(*), SAMPLE_AVG(0.1), SAMPLE_AVG_MARGIN(0.1)"
                + " FROM a FULL JOIN b ON a.k = b.k TABLESAMPLE JOIN %s ? REPEATABLE (1)"
                    .formatted(method))) {
      for (long size = 2; size < 100; size++) {
        assertThat(query.rows(size).get(0)).containsExactly(JOIN_ROWS + 15.0, 0.0, 0.1, 0.0);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"WITHOUT REPLACEMENT, 0.5", "WITH REPLACEMENT, 1"})
  void groupsMarginIsTheTextbooks(String replacement, double unsampled) {
    List<Object> row =
        db.rows(
                "SELECT SAMPLE_AVG_MARGIN(b.y), SAMPLE_SUM_MARGIN(b.y + 1), VAR_SAMP(b.y)"
                    + (JOIN + "TABLESAMPLE JOIN GROUP 150 " + replacement + " REPEATABLE (1)"))
            .get(0);

    // Student's quantile for 149 degrees of freedom. The values are about symmetric.
    double margin = 1.97601 * Math.sqrt(unsampled * (double) row.get(2) / 150);
    assertThat((double) row.get(0)).isCloseTo(margin, withinPercentage(0.1));
    assertThat((double) row.get(1)).isCloseTo(JOIN_ROWS * margin, withinPercentage(0.1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"STRAT 70", "GROUP 70", "MAXRAND 70", "MAXRAND 50 INPUT ROWS"})
  void marginsFollowTheLevelAndTheScaleOfTheValues(String sample) {
    List<Object> row =
        db.rows(
                "SELECT SAMPLE_AVG_MARGIN(b.y), SAMPLE_AVG_MARGIN(b.y, 0.95), SAMPLE_AVG_MARGIN(b.y, ?),"
                    + " SAMPLE_AVG_MARGIN(b.y + 1e12), SAMPLE_AVG_MARGIN(b.y * 1e200) / 1e200,"
                    + " SAMPLE_AVG_MARGIN(b.y * -1e-200) * 1e200,"
                    + " SAMPLE_AVG_MARGIN(b.y, 0.5), SAMPLE_AVG_MARGIN(b.y, 99e-2)"
                    + (JOIN + "TABLESAMPLE JOIN " + sample + " REPEATABLE (1)"),
                0.95)
            .get(0);

    double margin = (double) row.get(0);
    assertThat(margin).isPositive();
    assertThat(row.subList(1, 6))
        .allSatisfy(same -> assertThat((double) same).isCloseTo(margin, withinPercentage(0.01)));
    assertThat((double) row.get(6)).isStrictlyBetween(0.0, 0.35 * margin);
    // The normal quantiles' ratios are 0.344 and 1.314; few observations move both outwards.
    assertThat((double) row.get(7)).isGreaterThan(1.31 * margin);
  }

  @Test
  void stratCountsEachKeyToWithinItsMargin() {
    try (Database.Prepared query =
        db.prepare(
            "SELECT SAMPLE_COUNT(*), SAMPLE_COUNT_MARGIN(*)"
                + (JOIN + "TABLESAMPLE JOIN STRAT 61 REPEATABLE (?) GROUP BY a.k"))) {
      for (long seed = 0; seed < 20; seed++) {
        for (List<Object> key : query.rows(seed)) {
          assertThat((double) key.get(0)).isCloseTo(50, within((double) key.get(1)));
        }
      }
    }
  }

  @Test
  void tooFewRowsGiveNoMargin() {
    try (Database.Prepared query =
        db.prepare(
            "SELECT SAMPLE_COUNT(*), SAMPLE_COUNT_MARGIN(*), SAMPLE_COUNT(NULL), SAMPLE_SUM(NULL),"
                + " SAMPLE_AVG_MARGIN(b.y), SAMPLE_SUM_MARGIN(CASE WHEN a.id < 0 THEN 1 ELSE 0 END)"
                + (JOIN + "TABLESAMPLE JOIN GROUP ? REPEATABLE (1)"))) {
      assertThat(query.rows(0L).get(0)).containsExactly(0.0, null, 0.0, null, null, null);
      assertThat(query.rows(1L).get(0)).containsExactly(300.0, null, 0.0, null, null, null);
      assertThat(query.rows(50L).get(0).get(5)).as("a sum that saw only zeros").isNull();
      assertThat(query.rows(300L).get(0)).containsExactly(300.0, 0.0, 0.0, null, 0.0, 0.0);
    }
  }

  @Test
  void estimatesWorkInHavingOrderByWindowsAndSubQueries() {
    String sample = JOIN + "TABLESAMPLE JOIN STRAT 60 REPEATABLE (1) ";
    assertThat(
            db.rows(
                "SELECT a.k, SAMPLE_COUNT(*) / SUM(SAMPLE_COUNT(*)) OVER ()"
                    + sample
                    + "GROUP BY a.k HAVING SAMPLE_SUM(a.k) > 200 AND SAMPLE_SUM_MARGIN(a.k) < 1"
                    + " ORDER BY SAMPLE_AVG(a.k) DESC"))
        .containsExactly(List.of(6, 0.5), List.of(5, 0.5));
    assertThat(
            db.number("SELECT COUNT(*) FROM b WHERE id < (SELECT SAMPLE_AVG(a.k)" + sample + ")"))
        .isEqualTo(4);
    assertThat(db.number("SELECT SAMPLE_SUM(?)" + sample, 2)).isEqualTo(2 * JOIN_ROWS);
  }

  @Test
  void marginsSurviveAJoinWhoseSizeCannotBeSquared() {
    // 35^120 rows, or about 1e185.
    String join =
        IntStream.range(0, 120).mapToObj(i -> "b b" + i).collect(Collectors.joining(", "));
    List<Object> row =
        db.rows(
                "SELECT SAMPLE_SUM(b0.y), SAMPLE_SUM_MARGIN(b0.y, 0.999999) FROM "
                    + join
                    + " TABLESAMPLE JOIN GROUP 500 REPEATABLE (1)")
            .get(0);

    double truth = 4.25 * Math.pow(35, 120);
    assertThat((double) row.get(1)).isBetween(0.1 * truth, 0.2 * truth);
    assertThat((double) row.get(0)).isCloseTo(truth, within((double) row.get(1)));
  }

  @Test
  void maxRandsMarginOverManyInputsIsThatOfTheOneThatVaries() {
    // Too many inputs for the interactions. Each gives 2 of its 4 rows, so 4,096 rows are joined.
    String join =
        IntStream.range(0, 12)
            .mapToObj(i -> "(VALUES 1, 2, 4, 8) t" + i + "(v)")
            .collect(Collectors.joining(", "));
    String select = "SELECT SAMPLE_AVG_MARGIN(t0.v) / (MAX(t0.v) - MIN(t0.v)) FROM ";

    // The mean of 2 of 4 rows has the error range / sqrt(8); t is 12.706, widened by half.
    assertThat(db.number(select + join + " TABLESAMPLE JOIN MAXRAND 24 INPUT ROWS REPEATABLE (1)"))
        .isCloseTo(1.5 * 12.706 / Math.sqrt(8), withinPercentage(0.01));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          SELECT SAMPLE_COUNT(DISTINCT x) @                        | 0A000 | cannot take DISTINCT
          SELECT SAMPLE_SUM_MARGIN(DISTINCT x) @                   | 0A000 | cannot take DISTINCT
          SELECT SAMPLE_SUM(x) OVER () @                           | 0A000 | with OVER
          SELECT SAMPLE_SUM(x) FILTER (WHERE x > 1) OVER () @      | 0A000 | with OVER
          SELECT SAMPLE_SUM(x) WITHIN DISTINCT (a.id) @            | 0A000 | with WITHIN DISTINCT
          SELECT SAMPLE_SUM(x) WITHIN GROUP (ORDER BY x) @         | 42000 | a WITHIN GROUP
          SELECT SAMPLE_SUM(*) @                                   | 42883 | SAMPLE_SUM(a number)
          SELECT SAMPLE_COUNT(b.*) @                               | 42883 | to b.*
          SELECT SAMPLE_AVG(name) @                                | 42883 | to a VARCHAR
          SELECT SAMPLE_SUM() @                                    | 42883 | 0 arguments
          SELECT SAMPLE_SUM(x, 0.9) @                              | 42883 | 2 arguments
          SELECT SAMPLE_SUM_MARGIN(x, 0.9, 1) @                    | 42883 | 3 arguments
          SELECT SAMPLE_WEIGHT(x) @                                | 42883 | SAMPLE_WEIGHT()
          SELECT SAMPLE_SUM_MARGIN(x, 95) @                        | 22023 | level 95 is
          SELECT SAMPLE_SUM_MARGIN(x, 0) @                         | 22023 | level 0 is
          SELECT SAMPLE_SUM_MARGIN(x, -0.5) @                      | 22023 | level -0.5 is
          SELECT SAMPLE_SUM_MARGIN(x, NULL) @                      | 22023 | level NULL is
          SELECT SAMPLE_SUM_MARGIN(x, 'high') @                    | 22023 | level 'high' is
          SELECT SAMPLE_SUM_MARGIN(x, b.y) @                       | 22023 | level b.y is
          SELECT SAMPLE_SUM(x) FROM a                              | 42000 | whole FROM is sampled
          SELECT SAMPLE_SUM(x) FROM (SELECT x @)                   | 42000 | whole FROM is sampled
          SELECT (SELECT SAMPLE_SUM(c.y) FROM b c) @               | 42000 | whole FROM is sampled
          SELECT x @ WHERE SAMPLE_SUM(x) > 1                       | 42000 | not allowed in WHERE
          SELECT SAMPLE_SUM(x) @ ALLOCATION PAPER                  | 42000 | ALLOCATION PAPER
          SELECT SAMPLE_WEIGHT(), SAMPLE_SUM(x) @                  | 42803 | not being grouped
          SELECT x, SAMPLE_SUM(x) @                                | 42000 | not being grouped
          SELECT SAMPLE_SUM(SUM(x)) @                              | 42000 | cannot be nested
          SELECT SAMPLE_SUM(z) @                                   | 42000 | 'z' not found
          """)
  void aMisuseIsRefusedWithItsReason(String query, String state, String reason) {
    SQLException error =
        db.error(query.replace("@", JOIN + "TABLESAMPLE JOIN MAXRAND 50 INPUT ROWS"));

    assertThat(error.getMessage()).contains(reason, "column");
    assertThat(error.getSQLState()).isEqualTo(state);
  }

  @Test
  void aLevelThatIsAParameterIsCheckedWhenItIsUsed() {
    String query = "SELECT SAMPLE_COUNT_MARGIN(1, ?)" + JOIN + "TABLESAMPLE JOIN GROUP 10";

    assertThat(db.error(query, 95).getSQLState()).isEqualTo("22023");
    assertThat(db.error(query, (Object) null).getMessage()).contains("level NULL is");
  }

  private static void assertSameValues(List<Object> actual, List<Object> expected) {
    for (int column = 0; column < expected.size(); column++) {
      if (expected.get(column) instanceof Number number) {
        assertThat(((Number) actual.get(column)).doubleValue())
            .isCloseTo(number.doubleValue(), withinPercentage(1e-9));
      } else {
        assertThat(actual.get(column)).isEqualTo(expected.get(column));
      }
    }
  }
}
