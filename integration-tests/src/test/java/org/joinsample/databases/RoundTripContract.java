package org.joinsample.databases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TimeZone;
import java.util.stream.Stream;
import org.apache.calcite.util.Util;
import org.joinsample.internal.output.OutputFormat;
import org.joinsample.oracle.Answer;
import org.joinsample.testing.Database;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Laws 4 and 11 for every type of one database, in a JVM that is not in UTC. The database judges:
 * its own answer is the right one, and a value that we write must be, to it, the one that it holds.
 * The types are in {@code databases/}, in a file that says how it is read.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class RoundTripContract {
  private static final String ALL = " TABLESAMPLE JOIN GROUP 100 PERCENT";

  private final TimeZone zone = TimeZone.getDefault();
  private final String product;
  Database theirs;
  Database pushed;
  Database streamed;
  String url;
  Path folder;

  RoundTripContract(String product) {
    this.product = product;
  }

  /** A column's type, the table that has such a column {@code v}, and some of its values. */
  record Type(String name, String table, String flags, List<String> values) {
    boolean has(String flag) {
      return flags.contains(flag);
    }

    @Override
    public String toString() {
      return name;
    }
  }

  /** Starts the database, and returns its URL. */
  abstract String start() throws IOException;

  /** Returns the database's SQL for the value that a text stands for. */
  abstract String valueOf(String quoted, Type type);

  @BeforeAll
  void load(@TempDir Path temporary) throws IOException {
    TimeZone.setDefault(TimeZone.getTimeZone("America/New_York"));
    folder = temporary;
    url = start();
    theirs = Database.connect(url);
    lines().filter(line -> line.startsWith("> ")).forEach(line -> execute(line.substring(2)));
    execute("CREATE TABLE one (k INTEGER)");
    execute("INSERT INTO one VALUES (1)");
    for (Type type : types()) {
      execute("CREATE TABLE " + type.table() + " (id INTEGER, k INTEGER, v " + type.name() + ")");
      List<String> values = new ArrayList<>(type.values());
      values.addAll(List.of(type.values().get(0), "NULL"));
      for (int id = 0; id < values.size(); id++) {
        execute(
            "INSERT INTO "
                + type.table()
                + " VALUES ("
                + id
                + ", 1, "
                + values.get(id).replaceFirst(".* => ", "")
                + ")");
      }
    }
    pushed = open("");
    streamed = open("pushDown=false;");
  }

  Database open(String properties) {
    return Database.open(properties + "schemaType=JDBC;schema=db;schema.jdbcUrl='" + url + "'");
  }

  @AfterAll
  void close() {
    TimeZone.setDefault(zone);
    Stream.of(pushed, streamed, theirs).filter(Objects::nonNull).forEach(Database::close);
  }

  void execute(String sql) {
    try (Statement statement = theirs.connection().createStatement()) {
      statement.execute(sql);
    } catch (SQLException e) {
      throw new IllegalStateException(sql, e);
    }
  }

  private Stream<String> lines() throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/databases", product + ".txt")).stream();
  }

  List<Type> types() throws IOException {
    List<Type> types = new ArrayList<>();
    lines()
        .filter(line -> !line.isBlank() && !line.matches("[#>].*"))
        .forEach(
            line -> {
              List<String> parts = Splitter.on('¦').trimResults().splitToList(line);
              types.add(
                  new Type(parts.get(0), "t_" + types.size(), parts.get(1), Util.skip(parts, 2)));
            });
    return types;
  }

  /**
   * Asserts that a query has the database's answer: with no clause at its @, and with one, pushed
   * down or not.
   */
  void assertSame(String ours, String own) {
    Answer expected = Answer.of(theirs.connection(), own.replace("@", ""));
    assertThat((Throwable) expected.error()).as(own).isNull();
    for (int way = 0; way < 3; way++) {
      String sql = ours.replace("@", way == 0 ? "" : ALL);
      try {
        Answer.of((way < 2 ? pushed : streamed).connection(), sql)
            .assertEquals(expected, ours.contains("ORDER BY"));
      } catch (AssertionError e) {
        throw new AssertionError(sql + (way < 2 ? ": " : ", streamed: ") + e.getMessage(), e);
      }
    }
  }

  void assertSame(String sql) {
    assertSame(sql, sql);
  }

  @ParameterizedTest
  @MethodSource("types")
  void asAKeyAndInAFilter(Type type) {
    String table = type.table();
    String sample = "(SELECT t.id, t.v FROM " + table + " t JOIN one ON t.k = one.k @) s";
    assertSame("SELECT id FROM " + table + " t JOIN one ON t.k = one.k @ WHERE v IS NULL");
    for (String operator :
        type.has("<") ? List.of("=", "<") : type.has("=") ? List.of("=") : List.<String>of()) {
      assertSame(
          "SELECT a.id, b.id FROM "
              + table
              + " a JOIN "
              + table
              + " b ON a.v "
              + operator
              + " b.v @");
      String value = type.values().get(0);
      // The LIMIT keeps the last condition above the sample, or above the join.
      for (String query :
          List.of(
              "SELECT id FROM " + table + " t JOIN one ON t.k = one.k @ WHERE v ",
              "SELECT id FROM " + sample.replace("@", "@ LIMIT 99") + " WHERE v ")) {
        if (!type.has("no literal")) {
          assertSame(
              query + operator + " " + value.replaceFirst(" => .*", ""),
              query + operator + " " + value.replaceFirst(".* => ", ""));
        }
      }
    }
    if (type.has("<")) {
      assertSame("SELECT MIN(id), COUNT(*) FROM " + sample + " GROUP BY v");
    }
    if (type.has("<") && !type.has("no sort")) {
      assertSame("SELECT id FROM " + sample + " WHERE v IS NOT NULL ORDER BY v DESC, id");
    }
  }

  @ParameterizedTest
  @MethodSource("types")
  void throughEachOutputFormat(Type type) throws IOException, SQLException {
    String sql =
        "SELECT id, v FROM "
            + type.table()
            + " t JOIN one ON t.k = one.k"
            + ALL
            + " WHERE v IS NOT NULL";
    try (Database reader = Database.connect("jdbc:duckdb:")) {
      for (OutputFormat format : OutputFormat.values()) {
        for (Database ours : List.of(pushed, streamed)) {
          Path file = folder.resolve(type.table() + ours.equals(pushed) + "." + format);
          try (Statement statement = ours.connection().createStatement();
              ResultSet rows = statement.executeQuery(sql)) {
            format.write(rows, file);
          }
          List<List<Object>> written = read(reader, format, file);
          assertThat(written).hasSize(type.values().size() + 1);
          written.forEach(row -> assertIsTheirValue(type, format, row));
        }
      }
    }
  }

  private static List<List<Object>> read(Database duckDb, OutputFormat format, Path file)
      throws IOException {
    return switch (format) {
      case CSV ->
          duckDb.rows(
              "FROM read_csv('"
                  + file
                  + "', all_varchar = true, header = true, allow_quoted_nulls = false, quote = '\"', escape = '\"')");
      case SPREADSHEET ->
          duckDb.rows(
              "SELECT id, regexp_replace(v, '^''', '') FROM read_csv('"
                  + file
                  + "', all_varchar = true, header = true, allow_quoted_nulls = false, quote = '\"', escape = '\"')");
      case PARQUET ->
          duckDb.rows(
              "SELECT id, CASE typeof(v) WHEN 'BLOB' THEN lower(hex(v::VARCHAR::BLOB)) ELSE regexp_replace(v::VARCHAR, '^(\\S+) \\(BC\\)(.*)', '\\1\\2 BC') END FROM read_parquet('"
                  + file
                  + "')");
      case JSON -> {
        List<List<Object>> rows = new ArrayList<>();
        try (JsonParser json = new JsonFactory().createParser(file.toFile())) {
          for (json.nextToken(); json.nextToken() == JsonToken.START_OBJECT; json.nextToken()) {
            rows.add(List.of(next(json), next(json)));
          }
        }
        yield rows;
      }
      case TABLE ->
          Files.readAllLines(file).stream()
              .skip(2)
              .map(
                  line ->
                      List.<Object>of(
                          line.substring(0, 2).strip(),
                          line.substring(Math.min(4, line.length())).stripLeading()))
              .toList();
    };
  }

  private static String next(JsonParser json) throws IOException {
    json.nextValue();
    return json.getText();
  }

  private void assertIsTheirValue(Type type, OutputFormat format, List<Object> row) {
    String text = row.get(1).toString();
    String quoted = "'" + text.replace("'", "''") + "'";
    String test =
        type.has("=") || type.has("<") ? "v = " + valueOf(quoted, type) : "CONCAT(v) = " + quoted;
    if (format != OutputFormat.TABLE || !type.has("spaces")) {
      assertThat(
              theirs.rows(
                  "SELECT id FROM " + type.table() + " WHERE id = " + row.get(0) + " AND " + test))
          .as("%s wrote %s for row %s", format, text, row.get(0))
          .hasSize(1);
    }
  }

  @Test
  void aNameIsNoPattern() {
    execute("CREATE TABLE sales11 (k INTEGER, who VARCHAR(9), more INTEGER)");
    execute("CREATE TABLE sales_1 (k INTEGER, who VARCHAR(9))");
    execute("INSERT INTO sales11 VALUES (1, 'wrong', 0)");
    execute("INSERT INTO sales_1 VALUES (1, 'right')");
    assertSame("SELECT * FROM sales_1 s JOIN one ON s.k = one.k @");
  }

  @Test
  void aConditionIsPushedThoughAnotherIsNot() {
    String plan =
        pushed.explain(
            "SELECT * FROM one a JOIN one b ON a.k = b.k"
                + ALL
                + " WHERE a.k < 4321 AND levenshtein(CAST(a.k AS VARCHAR), 'x') = 1");
    assertThat(plan).containsPattern("EnumerableDatabaseQuery.*< 4321");
  }

  /** Asserts that a timeout ends a query for which the database would need minutes. */
  void assertTimesOut(Database ours, String sql) throws SQLException {
    try (Statement statement = ours.connection().createStatement()) {
      statement.setQueryTimeout(1);
      assertThatThrownBy(
              () -> {
                try (ResultSet rows = statement.executeQuery(sql)) {
                  while (rows.next()) {
                    rows.getObject(1);
                  }
                }
              })
          .as(sql)
          .isInstanceOf(SQLTimeoutException.class);
    }
  }

  /** The view {@code slow} would take minutes, after its first rows where the database streams. */
  @Test
  void aTimeoutReachesTheDatabaseInEveryPhase() throws SQLException {
    assertTimesOut(pushed, "SELECT k FROM slow");
    assertTimesOut(
        pushed, "SELECT a.k FROM slow a JOIN one b ON a.k = b.k TABLESAMPLE JOIN GROUP 5");
    assertTimesOut(
        pushed, "SELECT a.k FROM slow a JOIN one b ON a.k < b.k TABLESAMPLE JOIN GROUP 5");
    assertSame("SELECT k FROM one");
  }
}
