package org.joinsample.benchmarks.engines;

import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import org.joinsample.translate.Dialect;
import org.jspecify.annotations.Nullable;

/** A running engine that takes SQL. Closing it stops it, and deletes its data. */
public interface Engine extends AutoCloseable {
  /** Starts an engine with no tables, or fails. */
  static Engine start(Dialect dialect) throws IOException, SQLException {
    return dialect == Dialect.SPARK ? new SparkProcess() : JdbcEngine.start(dialect);
  }

  /** Runs one statement, and returns its rows, if any, with each value as text. */
  List<List<@Nullable String>> run(String sql) throws SQLException;

  @Override
  void close() throws IOException, SQLException;
}
