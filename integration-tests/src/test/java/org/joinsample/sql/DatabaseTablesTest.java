package org.joinsample.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.joinsample.oracle.Oracle;
import org.joinsample.testing.Database;
import org.joinsample.translate.Dialect;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A database's tables are read, and changed, as the database declares them. */
class DatabaseTablesTest {
  private Oracle duckDb;
  private Database ours;

  @BeforeEach
  void open() throws IOException, SQLException {
    duckDb = new Oracle(Dialect.DUCKDB);
    duckDb.execute(
        """
        CREATE TABLE sales11 AS SELECT 1 AS k, 'wrong' AS who, 0 AS more;
        CREATE TABLE sales_1 AS SELECT 1 AS k, 'right' AS who;
        CREATE TABLE wide AS SELECT 1 AS k, 12345678901.5::DECIMAL(38, 10) AS v, ' a' AS s
        """);
    ours = duckDb.throughJoinsample();
  }

  @AfterEach
  void close() throws IOException, SQLException {
    ours.close();
    duckDb.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "TABLESAMPLE JOIN STRAT 100 PERCENT"})
  void aNameIsNoPattern(String clause) {
    assertThat(ours.rows("SELECT * FROM sales_1 a JOIN sales11 b USING (k) " + clause))
        .containsExactly(List.of(1, "right", "wrong", 0));
  }

  @Test
  void theDatabaseRunsAWholeChangeAndLosesNoDigits() throws SQLException {
    try (Statement statement = ours.connection().createStatement()) {
      statement.executeUpdate("UPDATE wide SET v = v + 1, s = TRIM(s) WHERE ABS(k) = 1");
      statement.executeUpdate("INSERT INTO wide SELECT k + 1, v, UPPER(s) FROM wide");
    }
    assertThat(duckDb.rows("SELECT s FROM wide WHERE v = 12345678902.5 ORDER BY k"))
        .containsExactly(List.of("a"), List.of("A"));
  }
}
