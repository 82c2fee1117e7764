package org.joinsample.engines;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Throwables;
import java.sql.SQLException;
import org.joinsample.ErrorCode;
import org.joinsample.testing.Database;
import org.joinsample.translate.Dialect;
import org.junit.jupiter.api.Test;

/** Runs under {@code -Pengines}. */
class PostgresEngineCheck extends DatabaseContract {
  PostgresEngineCheck() {
    super(Dialect.POSTGRESQL);
  }

  /** A driver that buffered the result would meet the last row's error before the first row. */
  @Test
  void aScanIsStreamed() throws SQLException {
    engine.run(
        "CREATE VIEW failing AS SELECT n AS k, 1 / (n - 500000) AS v FROM "
            + tables.numbers(500_001));
    try (Database small = open("pushDown=false;memoryLimit=1M;")) {
      SQLException error =
          small.error("SELECT f.v FROM failing f JOIN c ON f.k < c.j TABLESAMPLE JOIN STRAT 1");
      assertThat(error.getSQLState()).isEqualTo(ErrorCode.MEMORY_LIMIT.sqlState());
    }
  }

  @Test
  void theUrlsPasswordStaysOutOfErrors() throws SQLException {
    engine.run("CREATE VIEW broken AS SELECT 1 / (k - k) AS k FROM a");
    SQLException error =
        pushed.error("SELECT a.id FROM a JOIN broken ON a.k = broken.k TABLESAMPLE JOIN STRAT 1");
    assertThat(error.getSQLState()).isEqualTo("22012");
    assertThat(Throwables.getStackTraceAsString(error))
        .doesNotContain(url().substring(url().lastIndexOf('=') + 1));
  }
}
