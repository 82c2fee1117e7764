package org.joinsample.engines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.type.RelDataTypeSystemImpl;
import org.apache.calcite.rel.type.RelProtoDataType;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.tools.RelRunner;
import org.joinsample.Allocation;
import org.joinsample.SampleMethod;
import org.joinsample.SampleSpec;
import org.joinsample.SizeUnit;
import org.joinsample.benchmarks.engines.Engine;
import org.joinsample.internal.planner.rel.LogicalJoinSample;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.planner.rel.SampleClause;
import org.joinsample.internal.translate.TranslateCommand;
import org.joinsample.testing.Database;
import org.joinsample.testing.MemoryTable;
import org.joinsample.translate.Dialect;
import org.joinsample.translate.SampleTranslator;
import org.joinsample.translate.Translation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class TranslateTest {
  private static final String JOIN = "SELECT a.v FROM t a JOIN t b ON a.k = b.k";
  private static final Map<String, RelProtoDataType> TABLES =
      Map.of("t", new MemoryTable("k INTEGER, v INTEGER, s VARCHAR", List.of())::getRowType);

  private static Translation translate(String sql) throws SQLException {
    return SampleTranslator.translate(sql, Dialect.DUCKDB, TABLES);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          AND a.v < b.v TABLESAMPLE JOIN STRAT 5                                 | not an equi-join
          AND a.v + b.v = 7 TABLESAMPLE JOIN STRAT 5                             | cannot be counted
          JOIN t c ON b.v = c.v AND c.s = a.s TABLESAMPLE JOIN STRAT 5           | cannot be counted
          LEFT JOIN t c ON b.v = c.v TABLESAMPLE JOIN GROUP 5                    | more than two inputs
          TABLESAMPLE JOIN MAXRAND 5 INPUT ROWS                                  | write ROWS or PERCENT
          TABLESAMPLE JOIN STRAT ?                                               | write the value
          TABLESAMPLE JOIN STRAT 5 WHERE a.v = ?                                 | write the value
          TABLESAMPLE JOIN STRAT 5 WHERE UPPER(a.s) = 'SS'                       | UPPER or LOWER
          TABLESAMPLE JOIN STRAT 5 WHERE a.v < RAND()                            | not deterministic
          TABLESAMPLE JOIN STRAT 5 WHERE CAST(a.s AS INTEGER) = 1                | a cast from VARCHAR
          TABLESAMPLE JOIN STRAT 5 WHERE EXISTS (SELECT 1 FROM t WHERE k = a.v)  | correlated
          TABLESAMPLE JOIN STRAT 5; SELECT 1                                     | single query
          """)
  void whatItCannotTranslateItRefuses(String rest, String reason) {
    SQLException error =
        catchThrowableOfType(SQLException.class, () -> translate(JOIN + " " + rest));
    assertThat((Throwable) error).hasMessageContaining(reason);
    assertThat(error.getSQLState()).isEqualTo("0A000");
  }

  @Test
  void aNameThatSparkWouldSubstituteIsRefused() {
    String query = "SELECT a.v AS \"${x}\" FROM t a JOIN t b ON a.k = b.k TABLESAMPLE JOIN STRAT 5";
    assertThatThrownBy(() -> SampleTranslator.translate(query, Dialect.SPARK, TABLES))
        .hasMessageContaining("cannot be quoted");
  }

  @Test
  void theChosenSeedGivesTheSameQueryAgain() throws SQLException {
    Translation first = translate(JOIN + " TABLESAMPLE JOIN STRAT 5");
    long seed = Iterables.getOnlyElement(first.chosenSeeds());
    Translation again = translate(JOIN + " TABLESAMPLE JOIN STRAT 5 REPEATABLE (" + seed + ")");
    assertThat(again.sql()).isEqualTo(first.sql());
    assertThat(again.chosenSeeds()).isEmpty();
  }

  @Test
  void theCommandPrintsAQueryThatDuckDbRuns() throws IOException, SQLException {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String query =
        """
        SELECT a.origin, ROUND(SAMPLE_WEIGHT(), 1), LOWER(b.destination)
        FROM routes a JOIN routes b ON a.destination = b.origin TABLESAMPLE JOIN STRAT 7
        WHERE a.origin IN (SELECT origin FROM routes WHERE destination BETWEEN 'B' AND 'C');""";
    assertThat(command(out, err).execute("--dialect", "duckdb", "--demo", "-e", query)).isZero();
    assertThat(err.toString()).containsPattern("REPEATABLE \\(\\d+\\)");
    try (Engine duckDb = Engine.start(Dialect.DUCKDB)) {
      duckDb.run(
          "CREATE VIEW routes AS FROM '../standalone/src/main/resources/org/joinsample/demo/routes.csv'");
      assertThat(duckDb.run(out.toString())).hasSize(7);
    }
  }

  @Test
  void theCommandTellsBadUsageFromABadQuery() {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    assertThat(command(out, err).execute("--dialect", "oracle", "-e", "VALUES 1")).isEqualTo(2);
    assertThat(command(out, err).execute("--dialect", "spark")).isEqualTo(2);
    assertThat(command(out, err).execute("--dialect", "spark", "-e", JOIN)).isEqualTo(1);
    assertThat(err.toString()).contains("write duckdb, postgresql or spark", "Error 42000");
    assertThat(out.toString()).isEmpty();
  }

  /** Calcite's stock operators stand in for those of an engine that embeds it. */
  @Test
  void aLoweredPlanHasOnlyStandardOperatorsAndRuns() throws SQLException {
    try (Database calcite = Database.open().with("t", MemoryTable.withKeyCounts(2, 3))) {
      CalciteConnection connection = calcite.connection().unwrap(CalciteConnection.class);
      RelBuilder builder =
          RelBuilder.create(
              Frameworks.newConfigBuilder()
                  .defaultSchema(calcite.root())
                  .typeSystem(new WideDecimals())
                  .build());
      RelNode join = builder.scan("t").scan("t").join(JoinRelType.INNER, "k").build();
      SampleSpec spec =
          new SampleSpec(SampleMethod.STRAT, SizeUnit.ROWS, false, Allocation.UNBIASED);
      SampleClause.Operand size =
          new SampleClause.Operand(BigDecimal.valueOf(13), SqlParserPos.ZERO);
      builder.push(
          LogicalJoinSample.create(join, SampleClause.create(join.getCluster(), spec, size, null)));
      RelNode lowered =
          SampleTranslator.lower(
              builder.project(builder.field(0), builder.field(2)).build(), () -> 1);
      assertThat(
              Plans.anyNode(
                  lowered, node -> !node.getClass().getName().startsWith("org.apache.calcite.")))
          .isFalse();
      try (Database.Prepared run =
          new Database.Prepared(connection.unwrap(RelRunner.class).prepareStatement(lowered))) {
        Database.assertSameRows(
            run.rows(), calcite.rows("SELECT a.id, b.id FROM t a JOIN t b ON a.k = b.k"));
      }
    }
  }

  private static CommandLine command(StringWriter out, StringWriter err) {
    return new CommandLine(new TranslateCommand())
        .setOut(new PrintWriter(out, true))
        .setErr(new PrintWriter(err, true));
  }

  /** Calcite's own decimals have 19 digits, and a lowered plan needs 38. */
  public static final class WideDecimals extends RelDataTypeSystemImpl {
    @Override
    public int getMaxPrecision(SqlTypeName type) {
      return type == SqlTypeName.DECIMAL ? 38 : super.getMaxPrecision(type);
    }
  }
}
