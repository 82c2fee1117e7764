package org.joinsample.laws;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.base.Throwables;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.tools.RelRunner;
import org.joinsample.SampleMethod;
import org.joinsample.internal.parser.JoinSampleParserImpl;
import org.joinsample.plan.JoinSampling;
import org.joinsample.sql.JoinSamplePlanner;
import org.joinsample.testing.Database;
import org.joinsample.testing.MemoryTable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Law 7: what is written after the sample acts on the sample, and what is before it on the join.
 */
class OptimizerLawTest {
  private static final String FROM =
      SkewedTables.JOIN + " TABLESAMPLE JOIN GROUP 12 REPEATABLE (5)";
  private static final String SAMPLE = "SELECT a.id AS x, b.id AS y, a.k FROM " + FROM;

  private final Database database = SkewedTables.open();

  @AfterEach
  void close() {
    database.close();
  }

  /** Each query must give what it gives over a table that holds the sample's rows. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM %s WHERE k > 0",
        "SELECT * FROM %s LIMIT 3 OFFSET 2",
        "SELECT x, y FROM %s ORDER BY y DESC, x LIMIT 4",
        "SELECT k, COUNT(*), SUM(y) FROM %s GROUP BY k HAVING COUNT(*) > 1",
        "SELECT DISTINCT k FROM %s",
        "SELECT COUNT(*) FROM %s",
        "SELECT * FROM %s s JOIN b ON s.k = b.k WHERE b.k = 1",
        "SELECT id FROM a WHERE id NOT IN (SELECT x FROM %s)",
        "SELECT id FROM a WHERE EXISTS (SELECT 1 FROM %s s WHERE s.x = a.id)",
        "SELECT id, (SELECT COUNT(*) FROM %s s WHERE s.x = a.id) FROM a",
        "SELECT a.id, y FROM a, LATERAL (SELECT y FROM %s s WHERE s.x = a.id ORDER BY y LIMIT 1)",
        "SELECT x, y, ROW_NUMBER() OVER (PARTITION BY k ORDER BY x, y) FROM %s"
      })
  void anOuterQuerySeesTheSample(String query) {
    database.with(
        "drawn",
        new MemoryTable(
            "x INTEGER, y INTEGER, k INTEGER",
            database.rows(SAMPLE).stream().map(List::toArray).toList()));
    Database.assertSameRows(
        database.rows(query.formatted("(" + SAMPLE + ")")),
        database.rows(query.formatted("drawn")));
  }

  @Test
  void whereActsBeforeTheSample() {
    assertThat(
            database.rows(
                "SELECT a.k FROM " + SkewedTables.JOIN + " TABLESAMPLE JOIN STRAT 5 WHERE a.k = 1"))
        .hasSize(5)
        .containsOnly(List.of(1));
  }

  @Test
  void aLongInListActsBeforeTheSample() {
    String list =
        IntStream.range(1, 300).mapToObj(String::valueOf).collect(Collectors.joining(", "));
    String sql =
        "SELECT a.k, SAMPLE_WEIGHT() FROM "
            + SkewedTables.JOIN
            + " TABLESAMPLE JOIN STRAT 11 WHERE a.k IN ("
            + list
            + ")";
    assertThat(database.rows(sql))
        .hasSize(11)
        .allMatch(row -> !row.get(0).equals(0) && row.get(1).equals(1.0));
    assertThat(database.explain(sql)).contains("EnumerableStratJoin");
  }

  @Test
  void whereActsAfterTheSampleOfAnOperand() {
    database.with("unit", MemoryTable.withKeyCounts(1));
    String operand = "(" + SkewedTables.JOIN + ") TABLESAMPLE JOIN GROUP 12 REPEATABLE (5)";
    List<List<Object>> filtered = database.rows("SELECT * FROM (" + SAMPLE + ") WHERE k = 0");
    assertThat(filtered.size()).isBetween(1, 11);
    for (String from :
        List.of(
            "unit, " + operand,
            operand + " CROSS JOIN unit",
            "unit JOIN " + operand + " ON unit.k = a.k")) {
      Database.assertSameRows(
          database.rows("SELECT a.id, b.id, a.k FROM " + from + " WHERE a.k = 0"), filtered);
    }
    assertThat(database.rows("SELECT * FROM " + operand + " WHERE a.k = 0")).hasSize(12);
  }

  @Test
  void aCorrelatedSampleIsDrawnForEachOuterRow() {
    String sql =
        "SELECT o.id, COUNT(*) FROM a o, LATERAL (SELECT b.id FROM "
            + SkewedTables.JOIN
            + " TABLESAMPLE JOIN GROUP 4 WHERE %s) GROUP BY o.id";
    for (String where : List.of("a.k = o.k", "a.k + b.k = 2 * o.k")) {
      List<List<Object>> expected =
          database.rows(
              "SELECT o.id, CASE WHEN COUNT(*) > 4 THEN 4 ELSE COUNT(*) END FROM a o, a, b WHERE a.k = b.k AND a.k = o.k GROUP BY o.id");
      Database.assertSameRows(database.rows(sql.formatted(where)), expected);
    }
  }

  @Test
  void aCorrelatedSubQueryInTheSelectListSeesTheSampledRow() {
    List<List<Object>> rows =
        database.rows(
            "SELECT b.k, (SELECT MAX(c.k) FROM b c WHERE c.id = b.id), SAMPLE_WEIGHT() FROM "
                + FROM);
    assertThat(rows)
        .hasSize(12)
        .allMatch(row -> row.get(0).equals(row.get(1)) && row.get(2).equals(35.0 / 12));
  }

  @Test
  void aStockValidatorFailsOnTheClause() {
    try (Database stock =
        Database.connect(
                "jdbc:calcite:lex=JAVA;parserFactory="
                    + JoinSampleParserImpl.class.getName()
                    + "#FACTORY")
            .with(SkewedTables.tables())) {
      assertThat(Throwables.getRootCause(stock.error(SAMPLE)).getMessage())
          .contains("This validator cannot run TABLESAMPLE JOIN");
    }
  }

  @Test
  void aPlannerWithoutOurRulesFails() throws SQLException {
    try (Database stock = Database.stockCalcite().with(SkewedTables.tables())) {
      RelNode plan =
          RelBuilder.create(Frameworks.newConfigBuilder().defaultSchema(stock.root()).build())
              .scan("a")
              .scan("b")
              .join(JoinRelType.INNER, "k")
              .let(JoinSampling.rows(SampleMethod.GROUP, 3)::applyTo)
              .build();
      RelRunner runner = stock.connection().unwrap(RelRunner.class);
      assertThatThrownBy(() -> runner.prepareStatement(plan))
          .hasRootCauseInstanceOf(RelOptPlanner.CannotPlanException.class);
    }
  }

  /** Decorrelation moves columns. They all have one type here, so only their values would tell. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT a.id, l.m FROM t a, LATERAL (SELECT MAX(id) AS m FROM t WHERE t.k = a.k) l @",
        "SELECT a.id, l.n FROM t a, LATERAL (SELECT COUNT(*) AS n FROM t WHERE t.k = a.id) l @",
        "SELECT * FROM t a LEFT JOIN LATERAL (SELECT MIN(id) AS m FROM t WHERE t.k < a.k) l ON TRUE JOIN t b ON l.m = b.k @",
        "SELECT * FROM t a CROSS APPLY (SELECT id FROM t WHERE t.k = a.k ORDER BY id DESC LIMIT 2) l @",
        "SELECT * FROM (SELECT a.id, l.m FROM t a, LATERAL (SELECT MAX(id) AS m FROM t WHERE t.k = a.k) l) x JOIN t b ON x.m = b.id @",
        "SELECT * FROM t a, LATERAL (SELECT MAX(id) AS m FROM t WHERE t.k = a.k) l, UNNEST(ARRAY[l.m, a.id]) u(x) @",
        "SELECT * FROM t a JOIN t b ON a.k = b.k @ WHERE a.id + b.id > (SELECT MAX(id) FROM t WHERE t.k = a.k)"
      })
  void decorrelationKeepsTheColumnsOfASample(String sql) {
    try (Database correlated = Database.open().with("t", MemoryTable.withKeyCounts(3, 1, 4, 2))) {
      Database.assertSameRows(
          correlated.rows(sql.replace("@", "TABLESAMPLE JOIN GROUP 100 PERCENT")),
          correlated.rows(sql.replace("@", "")));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"JSON", "XML"})
  void plansAreExplainedInEveryFormat(String format) {
    try (Database explained = Database.open().with("t", MemoryTable.withKeyCounts(3, 1))) {
      String sql = "SELECT a.id FROM t a JOIN t b ON a.k = b.k TABLESAMPLE JOIN MAXRAND 2";
      assertThat((String) explained.rows("EXPLAIN PLAN AS " + format + " FOR " + sql).get(0).get(0))
          .contains("EnumerableMaxRandJoin", "UNBIASED");
    }
  }

  /** Stock Calcite can lose both rows, in a merge join above an outer one. */
  @Test
  void plainOuterJoinsAreNotMerged() {
    BiFunction<List<Integer>, List<Integer>, MemoryTable> table =
        (k, j) ->
            MemoryTable.of(
                "id INTEGER, k INTEGER, j INTEGER",
                k.size(),
                id -> new Object[] {id, k.get(id), j.get(id)});
    Map<String, MemoryTable> tables =
        Map.of(
            "t0", table.apply(List.of(3, 3, 2, 1, 3, 2), List.of(0, 0, 0, 0, 0, 0)),
            "t1", table.apply(Arrays.asList(null, 2, 1, 0), Arrays.asList(null, 0, 1, 0)),
            "t2", table.apply(Arrays.asList(0, null, 0, 2), Arrays.asList(0, 0, null, 2)));
    String sql =
        "SELECT a0.id, a1.id, a2.id, a3.id FROM t1 a0 LEFT JOIN ((SELECT * FROM t2 WHERE id <> 1) a1"
            + " LEFT JOIN t1 a2 ON a1.k = a2.k) ON a1.k = a0.k AND a2.j = a0.j CROSS JOIN t0 a3 WHERE a1.k = a3.k";
    try (Database plain = Database.open().with(tables)) {
      assertThat(plain.rows(sql))
          .containsExactlyInAnyOrder(List.of(1, 3, 1, 2), List.of(1, 3, 1, 5));
      assertThat(
              plain.explain(
                  "SELECT * FROM t0 a LEFT JOIN t1 b ON a.k = b.k JOIN t2 c ON b.k = c.k ORDER BY c.k"))
          .doesNotContainPattern("MergeJoin.*joinType=.left");
    }
  }

  @Test
  void theFacadeMergesNoOuterJoinEither() throws SqlParseException {
    SchemaPlus root = Frameworks.createRootSchema(false);
    root.add("T", MemoryTable.withKeyCounts(3, 1));
    JoinSamplePlanner planner =
        JoinSamplePlanner.create(Frameworks.newConfigBuilder().defaultSchema(root).build());
    String sql = "SELECT * FROM t a LEFT JOIN t b ON a.\"k\" = b.\"k\" ORDER BY a.\"k\"";
    assertThat(RelOptUtil.toString(planner.optimize(planner.rel(planner.parse(sql)))))
        .contains("HashJoin")
        .doesNotContain("MergeJoin");
  }
}
