package org.joinsample.benchmarks.engines;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.joinsample.translate.Dialect;
import org.jspecify.annotations.Nullable;

/** DuckDB or PostgreSQL, with a database of its own. */
public final class JdbcEngine implements Engine {
  private final String url;
  private final Connection connection;
  private final Closeable owner;

  private JdbcEngine(String url, Closeable owner) throws IOException, SQLException {
    this.url = url;
    this.owner = owner;
    try {
      this.connection = DriverManager.getConnection(url);
    } catch (SQLException e) {
      owner.close();
      throw e;
    }
  }

  static JdbcEngine start(Dialect dialect) throws IOException, SQLException {
    if (dialect == Dialect.POSTGRESQL) {
      PostgresServer server = new PostgresServer();
      return new JdbcEngine(server.url(), server);
    }
    Path folder = Files.createTempDirectory("joinsample-duckdb");
    return new JdbcEngine(
        "jdbc:duckdb:" + folder.resolve("data.duckdb"), () -> Processes.delete(folder));
  }

  /** Returns the URL by which others can connect. */
  public String url() {
    return url;
  }

  @Override
  public List<List<@Nullable String>> run(String sql) throws SQLException {
    List<List<@Nullable String>> rows = new ArrayList<>();
    try (Statement statement = connection.createStatement()) {

      ResultSet result = statement.execute(sql) ? statement.getResultSet() : null;
      int width = result == null ? 0 : result.getMetaData().getColumnCount();
      while (result != null && result.next()) {
        @Nullable String[] row = new String[width];
        for (int column = 0; column < width; column++) {
          row[column] = result.getString(column + 1);
        }
        rows.add(Arrays.asList(row));
      }
    }
    return rows;
  }

  @Override
  public void close() throws IOException, SQLException {
    try (owner) {
      connection.close();
    }
  }
}
