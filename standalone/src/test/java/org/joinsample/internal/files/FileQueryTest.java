package org.joinsample.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.Map;
import java.util.regex.Pattern;
import org.joinsample.testing.Results;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The parts of a query that DuckDB runs on file tables. */
class FileQueryTest {
  @TempDir static Path folder;

  @BeforeAll
  static void write() throws SQLException {
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement()) {
      statement.execute(
          "COPY (SELECT range AS id, range % 1000 AS k, chr(65533 + (range % 2)::INT * 9) AS s, DATE '2024-01-01' + (range % 90)::INT AS d, (range / 4)::DECIMAL(15, 2) AS price FROM range(400000)) TO '"
              + folder.resolve("t.parquet")
              + "'");
    }
  }

  private static Connection open(boolean pushDown) throws SQLException {
    return DriverManager.getConnection("jdbc:joinsample:pushDown=" + pushDown + ";data=" + folder);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '"',
      value = {
        "SELECT COUNT(*) FROM t ¦ COUNT(*)",
        "SELECT * FROM t WHERE id = 7 AND levenshtein(s, 'x') > 0 ¦ = CAST(7",
        "SELECT k, AVG(price), SUM(price * (1 - price)) FROM t WHERE d < DATE '2024-03-01' - INTERVAL '9' DAY GROUP BY k ORDER BY k ¦ GROUP BY",
        "SELECT a.k, COUNT(*) FROM t a, t b WHERE a.id = b.k GROUP BY a.k ORDER BY 1 ¦ INNER JOIN",
        "SELECT SAMPLE_COUNT(*) FROM (SELECT k, MAX(id) AS m FROM t GROUP BY k) g JOIN t ON g.m = t.id TABLESAMPLE JOIN GROUP 5 ¦ ORDER BY",
        "SELECT s FROM t WHERE id < 2 ORDER BY s ¦ WHERE"
      })
  void duckDbRunsItsPartAndTheAnswerIsOurs(String sql, String sent) throws SQLException {
    try (Connection pushed = open(true);
        Connection local = open(false)) {
      assertThat(Results.rows(pushed, "EXPLAIN PLAN FOR " + sql).get(0))
          .containsPattern("EnumerableDatabaseQuery.*" + Pattern.quote(sent));
      assertThat(Results.rows(local, "EXPLAIN PLAN FOR " + sql).get(0))
          .doesNotContain("EnumerableDatabaseQuery");
      assertThat(Results.rows(pushed, sql)).isNotEmpty().isEqualTo(Results.rows(local, sql));
    }
  }

  @Test
  void aSeedRepeatsOverAnAggregateWhateverIsSelected() throws SQLException {
    String from =
        " FROM (SELECT k, d, MAX(id) AS m FROM t GROUP BY k, d) g JOIN t ON g.k = t.k TABLESAMPLE JOIN GROUP 50 REPEATABLE (1)";
    try (Connection pushed = open(true)) {
      assertThat(
              Results.rows(pushed, "SELECT g.m, g.d" + from).stream()
                  .map(row -> row.replaceFirst("\\|.*", "")))
          .containsExactlyElementsOf(Results.rows(pushed, "SELECT g.m" + from));
    }
  }

  @Test
  void anOverflowAmidTheRowsIsAnError() throws SQLException {
    try (Connection pushed = open(true)) {
      SQLException error =
          catchThrowableOfType(
              SQLException.class,
              () -> Results.rows(pushed, "SELECT id * 23060000000000 FROM t WHERE k >= 0"));
      assertThat(error.getSQLState()).isEqualTo("22003");
    }
  }

  @Test
  void aTimeoutStopsDuckDb() throws SQLException {
    try (Connection pushed = open(true);
        Statement statement = pushed.createStatement()) {
      statement.setQueryTimeout(1);
      assertThatThrownBy(
              () ->
                  Results.rows(
                      statement.executeQuery(
                          "SELECT COUNT(*) FROM t a JOIN t b ON a.id + b.id < 0 OR a.k + b.k < 0")))
          .isInstanceOf(SQLTimeoutException.class);
    }
  }

  @Test
  void aParameterMeansWhatItMeansToUs() throws SQLException {
    Map<String, Object> values =
        Map.of("d < ?", LocalDate.of(12_000, 1, 1), "s <> ?", "a\0b", "NOT (s = ?)", 1);
    try (Connection pushed = open(true)) {
      for (Map.Entry<String, Object> value : values.entrySet()) {
        try (PreparedStatement count =
            pushed.prepareStatement("SELECT COUNT(*) FROM t WHERE " + value.getKey())) {
          count.setObject(1, value.getValue());
          assertThat(Results.rows(count.executeQuery()))
              .as(value.getKey())
              .containsExactly("400000");
        }
      }
    }
  }
}
