package org.joinsample.engines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.calcite.util.Util;
import org.joinsample.benchmarks.engines.Engine;
import org.joinsample.testing.Fairness;
import org.joinsample.translate.Dialect;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The laws, on translated queries in a real engine.
 *
 * <p>A query per seed would take Spark hours. So the tables hold many copies of one small data set,
 * each with its own value of the join column r. The randomness is a hash of the key, so every copy
 * is sampled afresh, and the harness takes the copies for its seeds. The counts of different copies
 * are independent or negatively associated, so its false-alarm rate of 1e-6 per assertion holds.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class EngineContract {
  static final int COPIES = 600;
  static final String TWO = "a JOIN b ON a.r = b.r AND a.k = b.k";
  static final String CHAIN = TWO + " JOIN c ON b.r = c.r AND b.j IS NOT DISTINCT FROM c.j";
  static final String FULL = "a FULL JOIN b ON a.r = b.r AND a.k = b.k AND b.id <> 2";
  private static final String IDS = "a.id, b.id";

  final Dialect dialect;
  Engine engine;
  Tables tables;

  EngineContract(Dialect dialect) {
    this.dialect = dialect;
  }

  @BeforeAll
  void start() throws IOException, SQLException {
    engine = Engine.start(dialect);
    tables = new Tables(engine, dialect);
    copies("a", "id, k", "(1, 1), (2, 1), (3, 1), (4, 2), (5, 3), (6, NULL), (7, 7), (8, 7)");
    copies(
        "b",
        "id, k, j",
        "(1, 1, 1), (2, 1, 1), (3, 1, NULL), (4, 2, 2), (5, 2, 1), (6, 3, 9), (7, NULL, 1), (8, 8, 2)");
    copies("c", "id, j", "(1, 1), (2, 1), (3, NULL), (4, 2), (5, 5)");
  }

  private void copies(String name, String columns, String values) throws SQLException {
    String rows = "(VALUES " + values + ") v(" + columns + ")";
    tables.create(
        name, "SELECT n AS r, v.* FROM " + rows + " CROSS JOIN " + tables.numbers(COPIES));
    tables.declare(name, "SELECT CAST(0 AS BIGINT) AS r, v.* FROM " + rows);
  }

  @AfterAll
  void stop() throws IOException, SQLException {
    tables.calcite().close();
    engine.close();
  }

  Stream<Arguments> designs() {
    return Stream.of(
        Arguments.of(TWO, IDS, "STRAT 30 PERCENT"),
        Arguments.of(CHAIN, IDS + ", c.id", "GROUP 3000 ROWS"),
        Arguments.of(FULL, IDS, "MAXRAND 30 PERCENT"));
  }

  @ParameterizedTest(name = "{2} of {0}")
  @MethodSource("designs")
  void everyRowHasTheChanceThatItsWeightSays(String from, String ids, String clause)
      throws SQLException {
    List<List<String>> join = tables.expected("SELECT " + ids + " FROM " + from);
    Fairness<List<String>> fairness = byCopy(join, from, ids, clause);
    fairness.assertChancesMatchWeights().assertUnbiased(row -> String.valueOf(row.get(0)));
    double amount = Double.parseDouble(clause.split(" ")[1]);
    double asked = clause.endsWith("ROWS") ? amount : amount / 100 * COPIES * join.size();
    // MAXRAND's copies are independent, and each has at most join.size() rows: Hoeffding's bound.
    double slack = clause.startsWith("MAXRAND") ? join.size() * Math.sqrt(COPIES * 7.3) : 0.001;
    assertThat(fairness.samples().stream().mapToDouble(List::size).sum())
        .isCloseTo(asked, within(slack));
  }

  @Test
  void stratGivesEachKeyItsShareEvenPastTheJoinWithReplacement() throws SQLException {
    List<List<String>> join = tables.expected("SELECT a.k, " + IDS + " FROM " + TWO);
    int perCopy = 2 * join.size();
    Fairness<List<String>> fairness =
        byCopy(join, TWO, "a.k, " + IDS, "STRAT " + perCopy * COPIES + " WITH REPLACEMENT");
    fairness.assertEqualChances(perCopy, true).assertRandomOrder();
    for (List<Fairness.Weighted<List<String>>> copy : fairness.samples()) {
      assertThat(copy.stream().filter(drawn -> drawn.row().get(0).equals("2"))).hasSize(4);
    }
  }

  @Test
  void joinsPast2To63AreCountedExactly() throws SQLException {
    tables.create("many", "SELECT 1 AS k, n % 2 AS v FROM " + tables.numbers(60_000));
    tables.declare("many", "SELECT 1 AS k, 1 AS v");
    List<String> row =
        tables
            .sample(
                "SELECT COUNT(*), SAMPLE_COUNT(*), SUM(w.v), SUM(x.v), SUM(y.v), SUM(z.v) FROM many w"
                    + " JOIN many x ON w.k = x.k JOIN many y ON x.k = y.k JOIN many z ON y.k = z.k"
                    + " TABLESAMPLE JOIN STRAT 1000 REPEATABLE (2)")
            .get(0);
    assertThat(row.get(0)).isEqualTo("1000");
    assertThat(Double.parseDouble(row.get(1)))
        .isCloseTo(Math.pow(60_000, 4), withinPercentage(1e-9));
    for (String odd : row.subList(2, 6)) {
      Fairness.check("an odd row", Long.parseLong(odd), 1000, 0.5, 4);
    }
  }

  Stream<String> marginMethods() {
    return Stream.of("MAXRAND");
  }

  /** Each of 400 groups has its own rows, and so its own 95% interval. */
  @ParameterizedTest
  @MethodSource("marginMethods")
  void marginsCoverTheTruth(String method) throws SQLException {
    String name = "spread_" + method.toLowerCase(Locale.ROOT);
    tables.create(
        name, "SELECT n % 400 AS r, n % 1200 AS k, n % 7 AS v FROM " + tables.numbers(48_000));
    tables.declare(name, "SELECT 1 AS r, 1 AS k, 1 AS v");
    String from = " FROM " + name + " x JOIN " + name + " y ON x.k = y.k";
    List<List<String>> truth =
        engine.run("SELECT SUM(x.v + y.v), AVG(x.v + y.v)" + from + " GROUP BY x.r ORDER BY x.r");
    String sampled =
        "SELECT SAMPLE_SUM(x.v + y.v), SAMPLE_AVG(x.v + y.v), SAMPLE_SUM_MARGIN(x.v + y.v),"
            + " SAMPLE_AVG_MARGIN(x.v + y.v)"
            + from
            + " TABLESAMPLE JOIN "
            + method
            + " 36000 REPEATABLE (3) GROUP BY x.r ORDER BY x.r";
    List<List<String>> estimates = tables.sample(sampled);
    for (int statistic = 0; statistic < 2; statistic++) {
      Fairness.check(
          "an interval that covers", covered(estimates, truth, statistic), truth.size(), 0.95, 2);
    }
    checkMore(sampled, truth);
  }

  /** Checks the same query's margins on any other way of running it. */
  void checkMore(String sampled, List<List<String>> truth) {}

  static int covered(List<List<String>> estimates, List<List<String>> truth, int statistic) {
    int covered = 0;
    for (int group = 0; group < truth.size(); group++) {
      List<Double> row = Util.transform(estimates.get(group), Double::valueOf);
      double error = row.get(statistic) - Double.parseDouble(truth.get(group).get(statistic));
      covered += Math.abs(error) <= row.get(statistic + 2) ? 1 : 0;
    }
    return covered;
  }

  @Test
  void textIsQuotedAndComparedAsCalciteDoes() throws SQLException {
    String collated =
        switch (dialect) {
          case DUCKDB -> "s COLLATE NOCASE";
          case SPARK -> "s COLLATE UTF8_LCASE";
          case POSTGRESQL -> {
            engine.run(
                "CREATE COLLATION nocase (provider = icu, locale = 'und-u-ks-level2', deterministic = false)");
            yield "s COLLATE nocase";
          }
        };
    String values = " FROM (VALUES (1, 'ab'), (2, 'AB'), (3, 'ab'), (4, 'Zz'), (5, 'a_')) v(id, s)";
    String column = dialect == Dialect.SPARK ? "`a\"``b`" : "\"a\"\"`b\"";
    tables.create("step1", "SELECT id, " + collated + " AS " + column + values);
    tables.declare("step1", "SELECT id, CAST(s AS VARCHAR) AS \"a\"\"`b\"" + values);
    String query =
        """
        SELECT x.id, y.id, 'it''s \\ ${env:HOME} ? é' || x.s, (0 - x.id) / 2, MOD(0 - x.id, 2),
          CAST(x.id * 0.9 AS INTEGER), CASE WHEN x.s < 'a' OR x.s LIKE '%\\_' THEN 1 ELSE 0 END
        FROM step1 AS x (id, s) JOIN step1 AS y (id, s) ON x.s = y.s
        """;
    assertThat(tables.sample(query + " TABLESAMPLE JOIN STRAT 1000000000000 REPEATABLE (1)"))
        .containsExactlyInAnyOrderElementsOf(tables.expected(query));
  }

  @Test
  void aSamplePastTheLimitFailsInTheEngine() {
    assertThatThrownBy(
            () ->
                tables.sample(
                    "SELECT a.id FROM "
                        + TWO
                        + " TABLESAMPLE JOIN GROUP 60000000 WITH REPLACEMENT"))
        .hasMessageContaining("past the limit of 50,000,000 rows");
  }

  /** Draws one sample of all copies, and hands each copy's rows to the harness as one sample. */
  private Fairness<List<String>> byCopy(
      List<List<String>> join, String from, String columns, String clause) throws SQLException {
    String[] parts = from.split(" WHERE ");
    ListMultimap<Long, Fairness.Weighted<List<String>>> copies = ArrayListMultimap.create();
    for (List<String> row :
        tables.sample(
            "SELECT COALESCE(a.r, b.r), SAMPLE_WEIGHT(), "
                + columns
                + " FROM "
                + parts[0]
                + " TABLESAMPLE JOIN "
                + clause
                + " REPEATABLE (0)"
                + (parts.length > 1 ? " WHERE " + parts[1] : ""))) {
      copies.put(
          Long.valueOf(row.get(0)),
          new Fairness.Weighted<>(Util.skip(row, 2), Double.parseDouble(row.get(1))));
    }
    return Fairness.of(join, COPIES, copies::get);
  }
}
