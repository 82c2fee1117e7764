package org.joinsample.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.adapter.java.ReflectiveSchema;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.rel.type.RelDataTypeSystemImpl;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.tools.Frameworks;
import org.joinsample.oracle.Oracle;
import org.joinsample.testing.Database;
import org.joinsample.testing.SmallTables;
import org.joinsample.translate.Dialect;
import org.joinsample.translate.SampleTranslator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The driver, the facade and translate read SQL alike. ServerTest covers the server's gate. */
class FrontEndTest {
  private static final String JOIN =
      " FROM a JOIN b ON a.k = b.k TABLESAMPLE JOIN GROUP 100 PERCENT";

  private final Database database = Database.open().with(SmallTables.all());

  @AfterEach
  void close() {
    database.close();
  }

  /** A schema of Java objects. */
  public static final class Shop {
    public final Item[] items = {new Item(1, "東")};
  }

  public static final class Item {
    public final int id;
    public final String name;

    Item(int id, String name) {
      this.id = id;
      this.name = name;
    }
  }

  private JoinSamplePlanner facade(RelDataTypeSystem types) {
    database.root().add("shop", new ReflectiveSchema(new Shop()));
    return JoinSamplePlanner.create(
        Frameworks.newConfigBuilder()
            .defaultSchema(database.root())
            .parserConfig(SqlParser.config().withCaseSensitive(false))
            .typeSystem(types)
            .build());
  }

  private static String run(JoinSamplePlanner planner, String sql) throws SqlParseException {
    return Arrays.deepToString(
        planner.execute(planner.optimize(planner.rel(planner.parse(sql)))).toList().toArray());
  }

  private static String list(int size, IntFunction<String> item) {
    return IntStream.range(0, size).mapToObj(item).collect(Collectors.joining(", ", "(", ")"));
  }

  @Test
  void allThreeGiveOneAnswer() throws SQLException, SqlParseException {
    String sql =
        "SELECT SUM(a.bytes) AS value, ROUND(AVG(a.price), 2) AS open, MAX(concat(substr(b.sym, 1), '東', a.id::text)) AS date"
            + JOIN
            + " WHERE a.id IN "
            + list(50, String::valueOf)
            + ";";
    String expected = "[[5000000000, 733.34, x東3]]";
    assertThat(database.rows(sql).toString()).isEqualTo(expected);
    assertThat(run(facade(RelDataTypeSystem.DEFAULT), sql)).isEqualTo(expected);
    String translated =
        SampleTranslator.translate(sql, Dialect.DUCKDB, database.connection()).sql();
    assertThat(Oracle.rows(SmallTables.all(), translated).toString()).isEqualTo(expected);
  }

  @Test
  void theFacadeReadsTablesOfJavaObjects() throws SqlParseException {
    JoinSamplePlanner planner = facade(RelDataTypeSystem.DEFAULT);
    assertThat(run(planner, "SELECT * FROM shop.items")).isEqualTo("[[1, 東]]");
    assertThat(run(planner, "SELECT * FROM shop.items i JOIN b ON i.id = b.k WHERE name = '東'"))
        .isEqualTo("[[1, 東, 1, x, 10]]");
  }

  @Test
  void aHostsTypeSystemStands() throws SqlParseException {
    JoinSamplePlanner planner = facade(new RelDataTypeSystemImpl() {});
    assertThat(run(planner, "SELECT AVG(n), CAST(MAX(price) / 7 AS INTEGER)" + JOIN))
        .isEqualTo("[[1, 128]]");
    assertThatThrownBy(() -> run(planner, "SELECT SUM(bytes)" + JOIN))
        .hasMessageContaining("out of range for INTEGER");
  }

  /** In the library of MySQL, CONCAT gives NULL if an argument is. */
  @Test
  void aConnectionsOwnFunctionsWin() {
    try (Database mysql = Database.open("fun=mysql")) {
      assertThat(
              mysql.rows("SELECT concat('a', NULL) IS NULL, levenshtein('a', 'b'), length('ab')"))
          .containsExactly(List.of(true, 1L, 2));
    }
  }

  @Test
  void aListOfAnyLengthStaysAPredicate() {
    for (String condition :
        List.of(
            "a.id + b.k IN " + list(10_000, i -> String.valueOf(3 + i)),
            "a.id NOT IN " + list(10_000, i -> String.valueOf(1 - i)),
            "a.price NOT IN " + list(3000, i -> i + ".00").replace("900.00, ", ""),
            "b.sym || a.n IN " + list(3000, i -> "'x" + (2 + i) + "'"),
            "(a.n, b.sym) IN " + list(1000, i -> "(" + (2 + i) + ", 'x')"))) {
      String sql = "SELECT a.id" + JOIN + " WHERE " + condition;
      assertThat(database.rows(sql)).containsExactlyInAnyOrder(List.of(2), List.of(3));
      assertThat(database.explain(sql)).doesNotContain("Values", "Reservoir");
    }
  }

  @Test
  void aLongListOfParametersIsBoundOnEachExecution() {
    try (Database.Prepared prepared =
        database.prepare("SELECT a.id" + JOIN + " WHERE a.id IN " + list(3000, i -> "?"))) {
      assertThat(prepared.rows(IntStream.range(3, 3003).boxed().toArray()))
          .containsExactly(List.of(3));
      assertThat(prepared.rows(IntStream.range(-2998, 2).boxed().toArray()))
          .containsExactly(List.of(1));
    }
  }

  @Test
  void aViewMayEndInASemicolon() throws SQLException {
    try (Statement statement = database.connection().createStatement()) {
      statement.execute("CREATE VIEW v (total) AS SELECT SUM(n) FROM a; -- the end");
    }
    assertThat(database.rows("SELECT total FROM v;")).containsExactly(List.of(5L));
  }

  @Test
  void resultsHavePostgresTypes() throws SQLException {
    String sql =
        "SELECT SUM(a.n), SUM(b.ts), SUM(price), AVG(n), 'x'" + JOIN + " HAVING AVG(n) > ?";
    try (Database.Prepared prepared = database.prepare(sql)) {
      ResultSetMetaData columns = prepared.statement().getMetaData();
      List<String> types = new ArrayList<>();
      for (int i = 1; i <= columns.getColumnCount(); i++) {
        types.add(columns.getColumnTypeName(i) + " " + columns.getScale(i));
      }
      assertThat(types)
          .containsExactly("BIGINT 0", "DECIMAL 0", "DECIMAL 2", "DECIMAL 0", "VARCHAR 0");
      assertThat(prepared.rows(1).toString())
          .isEqualTo("[[5, 30, 2200.01, 1.6666666666666667, x]]");
      assertThat(prepared.rows(1.7)).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "SAMPLE_SUM(bytes * 2); 22003",
        "SUM(bytes + bytes); 22003",
        "ts * 9223372036854775807; 22003",
        "CAST(price AS DECIMAL(4, 2)); 22003",
        "1e308 * ts; 22003",
        "price / (n - 1); 22012",
        "sym::int; 22P02",
        "LN(n - 1); 22023",
        "regexp_like(sym, '('); 22023",
        "repeat(sym, 2000000000); 22023",
        "levenshtein(repeat(sym, 20000), repeat(sym, 20000)); 22023",
        "regexp_like(repeat(sym, 60), '(.*x){25}y'); 22023",
        "(SELECT ts FROM q); 21000"
      })
  void aValueThatCannotBeComputedIsAnErrorWithItsState(String value, String state) {
    assertThat(database.error("SELECT " + value + JOIN).getSQLState()).isEqualTo(state);
  }
}
