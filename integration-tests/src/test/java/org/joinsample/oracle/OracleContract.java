package org.joinsample.oracle;

import java.io.IOException;
import java.sql.SQLException;
import java.util.stream.LongStream;
import org.joinsample.translate.Dialect;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;

/** Tests that need an oracle. Each has a subclass for DuckDB, and one for PostgreSQL. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class OracleContract {
  private final Dialect dialect;
  Oracle oracle;

  OracleContract(Dialect dialect) {
    this.dialect = dialect;
  }

  /** Returns the numbers of the generated cases, of which a system property can ask for more. */
  static LongStream cases(String property, long count) {
    long first = Long.getLong("joinsample.firstCase", 0);
    return LongStream.range(first, first + Long.getLong(property, count));
  }

  @BeforeAll
  void start() throws IOException, SQLException {
    oracle = new Oracle(dialect);
  }

  @AfterAll
  void stop() throws IOException, SQLException {
    oracle.close();
  }
}
