package org.joinsample.engines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.util.Util;
import org.apache.commons.math3.distribution.TDistribution;
import org.joinsample.benchmarks.engines.JdbcEngine;
import org.joinsample.testing.Database;
import org.joinsample.testing.Fairness;
import org.joinsample.testing.MemoryTable;
import org.joinsample.translate.Dialect;
import org.joinsample.translate.SampleTranslator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** More laws, for the engines that are quick enough, and pushdown, for those that have JDBC. */
abstract class DatabaseContract extends EngineContract {
  private static final String IDS = "a.id, b.id";

  Database pushed;

  DatabaseContract(Dialect dialect) {
    super(dialect);
  }

  @BeforeAll
  void connect() {
    pushed = open("");
  }

  @AfterAll
  void disconnect() {
    pushed.close();
  }

  String url() {
    return ((JdbcEngine) engine).url();
  }

  Database open(String properties) {
    return Database.open(
        "schemaType=JDBC;schema=db;" + properties + "schema.jdbcUrl='" + url() + "'");
  }

  @Override
  Stream<Arguments> designs() {
    String left = "a LEFT JOIN b ON a.r = b.r AND a.k = b.k WHERE b.j IS NULL OR b.j < 2";
    String right = "a RIGHT JOIN b ON a.r = b.r AND a.k = b.k AND a.id > 1";
    String star = "b JOIN a ON a.r = b.r AND a.k = b.k JOIN c ON b.r = c.r AND b.j = c.j";
    return Stream.concat(
        super.designs(),
        Stream.of(
            Arguments.of(TWO, IDS, "MAXRAND 2000 ROWS"),
            Arguments.of(CHAIN, IDS + ", c.id", "MAXRAND 25 PERCENT"),
            Arguments.of(FULL, IDS, "STRAT 3000 ROWS"),
            Arguments.of(TWO, IDS, "GROUP 10 PERCENT"),
            Arguments.of(CHAIN, IDS + ", c.id", "STRAT 3000 ROWS"),
            Arguments.of(star, IDS + ", c.id", "STRAT 20 PERCENT"),
            Arguments.of(left, IDS, "GROUP 2000 ROWS"),
            Arguments.of(left, IDS, "MAXRAND 2000 ROWS"),
            Arguments.of(right, IDS, "STRAT 2000 ROWS")));
  }

  @Override
  Stream<String> marginMethods() {
    return Stream.of("STRAT", "MAXRAND");
  }

  /** The key is too large to list its ranks, and all its rows but a few are equal. */
  @Test
  void equalRowsOfAHotKeyAreDistinctRows() throws SQLException {
    tables.create(
        "hot",
        "SELECT 1 AS k, CASE WHEN n < 2000 THEN n % 20 + 1 ELSE 0 END AS v FROM "
            + tables.numbers(4000));
    tables.declare("hot", "SELECT 1 AS k, 1 AS v");
    Multiset<String> drawn = HashMultiset.create();
    List<List<String>> rows =
        tables.sample(
            "SELECT x.v, y.v FROM hot x JOIN hot y ON x.k = y.k TABLESAMPLE JOIN GROUP 5000 REPEATABLE (1)");
    rows.forEach(row -> drawn.addAll(List.of("x" + row.get(0), "y" + row.get(1))));
    assertThat(rows).hasSize(5000);
    for (int value = 0; value <= 20; value++) {
      for (String side : List.of("x", "y")) {
        Fairness.check(side + value, drawn.count(side + value), 5000, value == 0 ? 0.5 : 0.025, 42);
      }
    }
  }

  @Test
  void aSeedRepeatsWhateverIsSelectedAndALimitTakesTheFirstRows() throws SQLException {
    String sample = " FROM " + TWO + " TABLESAMPLE JOIN GROUP 50 REPEATABLE (7)";
    List<List<String>> wide = tables.sample("SELECT a.r, a.id, b.id, b.j" + sample);
    assertThat(tables.sample("SELECT a.r, a.id" + sample + " LIMIT 20"))
        .isEqualTo(wide.stream().limit(20).map(row -> row.subList(0, 2)).toList());
    assertThat(wide.stream().map(row -> Long.parseLong(row.get(0))).toList())
        .isNotEqualTo(wide.stream().map(row -> Long.parseLong(row.get(0))).sorted().toList());
  }

  @Test
  void neighbouringSeedsDrawASimpleRandomSampleInRandomOrder() {
    String from = " FROM " + TWO;
    String where = " WHERE a.r = 0 AND b.r = 0 AND a.id > 2";
    pushed
        .fairness(
            pushed.rows("SELECT a.id, b.id" + from + where),
            60,
            "SELECT a.id, b.id, SAMPLE_WEIGHT()"
                + from
                + " TABLESAMPLE JOIN GROUP 3 REPEATABLE (?)"
                + where)
        .assertEqualChances(3, false)
        .assertEqualPairChances(3, false)
        .assertRandomOrder();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x.i = y.d",
        "x.f = y.f",
        "x.t = y.t",
        "x.i + 1 = y.i",
        "x.i IS NOT DISTINCT FROM y.d",
        "TRUE"
      })
  void keysMatchAsInCalcite(String condition) throws SQLException {
    String name = "keys" + Math.abs(condition.hashCode());
    tables.add(
        name,
        """
        SELECT id, i, d, CAST(f AS DOUBLE PRECISION) AS f, CAST(t AS VARCHAR) AS t
        FROM (VALUES (1, 1, 1.0, '0.0e0', 'a'), (2, 2, 1.5, '-0.0e0', 'A'), (3, NULL, NULL, '1.500e0', 'a'),
          (4, 2, 2.0, NULL, NULL), (4, 2, 2.0, NULL, NULL)) v(id, i, d, f, t)
        """);
    String query = "SELECT x.id, y.id FROM " + name + " x JOIN " + name + " y ON " + condition;
    assertThat(tables.sample(query + " TABLESAMPLE JOIN STRAT 100 PERCENT"))
        .containsExactlyInAnyOrderElementsOf(tables.expected(query));
  }

  @ParameterizedTest
  @ValueSource(strings = {"STRAT", "GROUP", "MAXRAND"})
  void nothingIsDrawnFromNothing(String method) throws SQLException {
    String query = "SELECT COUNT(*), SAMPLE_SUM(a.id) FROM " + TWO + " TABLESAMPLE JOIN " + method;
    assertThat(tables.sample(query + " 0")).containsExactly(Arrays.asList("0", null));
    assertThat(tables.sample(query + " 5 WHERE a.id < 0"))
        .containsExactly(Arrays.asList("0", null));
  }

  @Test
  void aJoinOnADeclaredKeyIsRunAndStillFair() throws SQLException {
    engine.run("CREATE TABLE fact (r INTEGER, id INTEGER, k INTEGER, PRIMARY KEY (r, id))");
    engine.run("CREATE TABLE dimension (k INTEGER PRIMARY KEY, id INTEGER)");
    engine.run("INSERT INTO fact SELECT r, id, k FROM a");
    engine.run("INSERT INTO dimension VALUES (1, 10), (2, 20), (7, 70), (9, 90)");
    String query =
        "SELECT f.r, f.id, d.id, SAMPLE_WEIGHT() FROM dimension d JOIN fact f ON f.k = d.k";
    String sampled = query + " TABLESAMPLE JOIN GROUP 1200 REPEATABLE (0)";
    assertThat(pushed.explain(sampled)).contains("LIMIT 1200").doesNotContain("ROW_NUMBER");
    assertThat(pushed.explain(sampled.replace("f.k = d.k", "f.k = d.id"))).contains("ROW_NUMBER");
    List<Fairness.Weighted<List<Object>>> rows = Database.weighted(pushed.rows(sampled));
    assertThat(rows).hasSize(1200);
    Fairness.of(
            pushed.rows(
                "SELECT f.id, d.id FROM dimension d JOIN fact f ON f.k = d.k WHERE f.r = 0"),
            COPIES,
            copy ->
                rows.stream()
                    .filter(drawn -> drawn.row().get(0).equals((int) copy))
                    .map(drawn -> new Fairness.Weighted<>(Util.skip(drawn.row()), drawn.weight()))
                    .toList())
        .assertChancesMatchWeights();
  }

  @Test
  void aPercentageRoundsHalfUp() throws SQLException {
    // 0.125% of 600 x 12 rows is 9, and 0.1875% is 13.5.
    assertThat(tables.sample("SELECT a.id FROM " + TWO + " TABLESAMPLE JOIN STRAT 0.1875 PERCENT"))
        .hasSize(14);
  }

  @Test
  void oneClauseIsOneSampleAndTwoAreTwo() throws SQLException {
    String sample = "SELECT a.r, a.id, b.id AS j FROM " + TWO + " TABLESAMPLE JOIN GROUP 20";
    String once = "WITH s AS (" + sample + ") SELECT * FROM s EXCEPT SELECT * FROM s";
    String twice = "(" + sample + ") EXCEPT (" + sample + ")";
    assertThat(tables.sample(once)).isEmpty();
    assertThat(pushed.rows(once)).isEmpty();
    assertThat(tables.sample(twice)).isNotEmpty();
    assertThat(pushed.rows(twice)).isNotEmpty();
  }

  /**
   * Pushdown draws the same rows. Its margins also allow for skew, so they are only alike in size.
   */
  @ParameterizedTest
  @CsvSource({
    "GROUP 900 WITH REPLACEMENT, 0",
    "MAXRAND 900, 1",
    "MAXRAND 900, 2",
    "STRAT 14400 WITH REPLACEMENT, 0",
    "STRAT 100 PERCENT, 0"
  })
  void estimatesInSqlAgreeWithTheRuntimes(String clause, int shape) throws SQLException {
    String query =
        "SELECT a.k, SAMPLE_COUNT(b.j), SAMPLE_SUM(b.id) FILTER (WHERE a.id > 1), SAMPLE_AVG(b.id),"
            + " SAMPLE_SUM_MARGIN(b.j, 0.99), SAMPLE_AVG_MARGIN(b.id), COUNT(*) FROM "
            + List.of(TWO, CHAIN, FULL).get(shape)
            + " TABLESAMPLE JOIN "
            + clause
            + " REPEATABLE (5) GROUP BY a.k ORDER BY a.k";
    List<List<String>> inSql =
        engine.run(SampleTranslator.translate(query, dialect, pushed.connection()).sql());
    List<List<String>> inJava = Tables.text(pushed.rows(query));
    assertThat(inSql).hasSameSizeAs(inJava).isNotEmpty();
    for (int row = 0; row < inSql.size(); row++) {
      for (int column = 0; column < inSql.get(row).size(); column++) {
        double expected = number(inJava.get(row).get(column));
        boolean margin = column == 4 || column == 5;
        assertThat(number(inSql.get(row).get(column)))
            .as("row %s, column %s", row, column)
            .isCloseTo(expected, within((margin ? 0.5 : 1e-9) * Math.abs(expected) + 1e-6));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 22, 400})
  void aSimpleRandomSampleHasTheTextbookMargin(int rows) throws SQLException {
    List<String> row =
        tables
            .sample(
                "SELECT SAMPLE_AVG_MARGIN(a.r, 0.99), VAR_SAMP(CAST(a.r AS DOUBLE)) FROM "
                    + TWO
                    + " TABLESAMPLE JOIN GROUP "
                    + rows
                    + " REPEATABLE (1)")
            .get(0);
    double error = Math.sqrt((1 - rows / (12.0 * COPIES)) * number(row.get(1)) / rows);
    double quantile = new TDistribution(rows - 1).inverseCumulativeProbability(0.995);
    assertThat(number(row.get(0))).isCloseTo(quantile * error, withinPercentage(0.01));
  }

  @Override
  void checkMore(String sampled, List<List<String>> truth) {
    List<List<String>> estimates = Tables.text(pushed.rows(sampled));
    for (int statistic = 0; statistic < 2; statistic++) {
      // The runtime's intervals may err wide.
      int covered = Math.min(covered(estimates, truth, statistic), truth.size() * 95 / 100);
      Fairness.check("an interval that covers", covered, truth.size(), 0.95, 2);
    }
  }

  private static double number(String text) {
    return text == null ? -1 : Double.parseDouble(text);
  }

  @Test
  void aJoinInOneDatabaseIsPushedDownUnlessThatIsTurnedOff() {
    String query = "SELECT a.id FROM " + TWO + " TABLESAMPLE JOIN STRAT ? WHERE a.id < ?";
    String literal = query.replace("?", "2");
    assertThat(pushed.explain(literal))
        .contains("EnumerableDatabaseQuery(method=[STRAT]", "GROUP BY")
        .doesNotContain("EnumerableStratJoin", "password", url());
    assertThat(pushed.rows(query, 9, 2)).hasSize(9).containsOnly(List.of(1));
    assertThat(pushed.error(query, -1, 2).getSQLState()).isEqualTo("2202H");
    try (Database local = open("pushDown=false;")) {
      assertThat(local.explain(literal)).contains("EnumerableStratJoin").doesNotContain("GROUP BY");
      assertThat(local.rows(query, 9, 2)).hasSize(9).containsOnly(List.of(1));
    }
  }

  @Test
  void withoutASeedEachExecutionDrawsAnew() {
    try (Database.Prepared query =
        pushed.prepare("SELECT a.r FROM " + TWO + " TABLESAMPLE JOIN STRAT 20")) {
      assertThat(query.rows()).isNotEqualTo(query.rows());
    }
  }

  @Test
  void whatTheDatabaseCannotDrawIsDrawnHereFromItsCounts() {
    String query = "SELECT a.id, b.id FROM a JOIN b ON a.r = b.r AND a.k < b.k";
    String sampled = query + " TABLESAMPLE JOIN GROUP 100 PERCENT";
    assertThat(pushed.explain(sampled)).contains("EnumerableGroupSample", "counts=[SELECT");
    Database.assertSameRows(pushed.rows(sampled), pushed.rows(query));
  }

  @Test
  void inputsInTwoSourcesAreCountedWhereTheyLive() {
    pushed.with("v", MemoryTable.withKeyCounts(0, 2, 1));
    String from = " FROM b JOIN v ON b.k = v.k";
    String query = "SELECT b.id, v.id, SAMPLE_WEIGHT()" + from;
    String sampled = query + " TABLESAMPLE JOIN STRAT 4 REPEATABLE (?) WHERE b.r = 0";
    assertThat(pushed.explain(sampled.replace("?", "1")))
        .contains("EnumerableStratJoin", "counts=[SELECT");
    pushed
        .fairness(pushed.rows("SELECT b.id, v.id" + from + " WHERE b.r = 0"), 100, sampled)
        .assertEqualChances(4, false);
  }

  @Test
  void anInputThatChangesBetweenScansFailsTheQuery() throws SQLException {
    engine.run("CREATE VIEW fickle AS SELECT r, k FROM a WHERE random() < 0.5");
    SQLException error =
        pushed.error(
            "SELECT f.k FROM fickle f JOIN b ON f.r = b.r AND f.k = b.k TABLESAMPLE JOIN STRAT 1000");
    assertThat(error.getSQLState()).isEqualTo("40001");
  }

  @Test
  void valuesComeBackAsTheAdapterReadsThem() throws SQLException {
    engine.run(
        """
        CREATE TABLE typed AS SELECT 1 AS k, DATE '2024-02-29' AS d, TIME '12:34:56' AS t,
          TIMESTAMP '2024-02-29 12:34:56.789' AS ts, CAST(1.50 AS DECIMAL(9, 2)) AS n, TRUE AS flag,
          CAST('ab' AS CHAR(4)) AS c, CAST(NULL AS CHAR(4)) AS nothing, CAST(0.1 AS REAL) AS f,
          CAST('a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11' AS UUID) AS u
        """);
    String query =
        "SELECT x.* FROM typed x JOIN typed y ON x.d = y.d AND x.ts = y.ts AND x.u = y.u AND x.c = y.c";
    String sampled = query + " TABLESAMPLE JOIN GROUP 1";
    assertThat(pushed.explain(sampled))
        .contains("method=[GROUP]")
        .doesNotContain("EnumerableGroup");
    assertThat(pushed.rows(sampled)).isEqualTo(pushed.rows("SELECT * FROM typed"));
  }

  @Test
  void aTimeoutStopsTheDatabaseAndLeavesTheConnectionUsable() throws SQLException {
    try (Statement statement = pushed.connection().createStatement()) {
      statement.setQueryTimeout(1);
      String endless =
          "SELECT COUNT(*) FROM " + TWO + " TABLESAMPLE JOIN GROUP 40000000 WITH REPLACEMENT";
      assertThatThrownBy(() -> statement.executeQuery(endless).next())
          .isInstanceOf(SQLTimeoutException.class);
    }
    assertThat(pushed.rows("SELECT a.id FROM " + TWO + " TABLESAMPLE JOIN GROUP 2")).hasSize(2);
  }
}
