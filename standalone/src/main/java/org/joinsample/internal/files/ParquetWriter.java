package org.joinsample.internal.files;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.StringJoiner;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.connection.CurrentCall;
import org.jspecify.annotations.Nullable;

/** Collects rows in DuckDB, which spills them to disk if it must, and writes them as Parquet. */
public final class ParquetWriter implements AutoCloseable {
  private final DuckDb database = new DuckDb(Runtime.getRuntime().availableProcessors());
  private final StringJoiner select = new StringJoiner(", ", "SELECT ", " FROM result");
  private final DuckDBConnection connection;
  private final DuckDBAppender appender;

  /** Starts a file whose columns have these distinct names and DuckDB types. */
  public ParquetWriter(List<String> names, List<String> types) throws SQLException {
    StringJoiner columns = new StringJoiner(", ", "CREATE TABLE result (", ")");
    for (int i = 0; i < names.size(); i++) {
      columns.add("c" + i + " VARCHAR");
      String value =
          types.get(i).equals("BLOB")
              ? "unhex(c" + i + ")"
              : "CAST(c" + i + " AS " + types.get(i) + ")";
      select.add(value + " AS \"" + names.get(i).replace("\"", "\"\"") + '"');
    }
    try {
      database.execute(columns.toString(), Guard.NONE);
      connection = (DuckDBConnection) database.connect();
      appender = connection.createAppender("result");
    } catch (SQLException e) {
      database.close();
      throw e;
    }
  }

  /** Adds a row of values as SQL writes them, with bytes in hexadecimal. */
  public void add(@Nullable String[] row) throws SQLException {
    appender.beginRow();
    for (String value : row) {
      appender.append(value);
    }
    appender.endRow();
  }

  /** Writes the rows. */
  public void writeTo(Path file) throws SQLException {
    appender.flush();
    String target = DuckDb.literal(file.toAbsolutePath().toString());
    database.execute(
        "COPY (" + select + ") TO " + target + " (FORMAT parquet, USE_TMP_FILE false)",
        CurrentCall.guard());
  }

  @Override
  public void close() throws SQLException {
    try (database;
        connection) {
      appender.close();
    }
  }
}
