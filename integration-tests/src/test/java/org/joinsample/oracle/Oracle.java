package org.joinsample.oracle;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.joinsample.benchmarks.engines.Engine;
import org.joinsample.benchmarks.engines.JdbcEngine;
import org.joinsample.testing.Database;
import org.joinsample.testing.MemoryTable;
import org.joinsample.translate.Dialect;
import org.junit.jupiter.api.Assumptions;

/** DuckDB or PostgreSQL, as the judge of what a query gives. Neither shares code with us. */
public final class Oracle implements AutoCloseable {
  private final Dialect dialect;
  private final JdbcEngine engine;
  private final Connection connection;

  /** Starts an empty database. DuckDB is set to divide and to sort as PostgreSQL does. */
  public Oracle(Dialect dialect) throws IOException, SQLException {
    this.dialect = dialect;
    this.engine = (JdbcEngine) Engine.start(dialect);
    this.connection = DriverManager.getConnection(engine.url());
    if (dialect == Dialect.DUCKDB) {
      execute("SET integer_division = true");
      execute("SET default_null_order = 'nulls_last_on_asc_first_on_desc'");
      execute("SET threads = 1");
    } else {
      execute("SET jit = off");
    }
  }

  Connection connection() {
    return connection;
  }

  public boolean isPostgres() {
    return dialect == Dialect.POSTGRESQL;
  }

  public void execute(String sql) {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    } catch (SQLException e) {
      throw new IllegalStateException(sql, e);
    }
  }

  /** Returns the statements that make some tables. */
  static String script(Map<String, MemoryTable> tables) {
    return tables.entrySet().stream()
        .map(table -> table.getValue().script(table.getKey()))
        .collect(Collectors.joining("\n"));
  }

  public void load(Map<String, MemoryTable> tables) {
    execute("BEGIN; " + script(tables) + " COMMIT");
  }

  /** Returns the rows of a query that must not fail. */
  public List<List<Object>> rows(String sql) {
    Answer answer = answer(sql);
    if (answer.error() != null) {
      throw new IllegalStateException(sql, answer.error());
    }
    return answer.rows();
  }

  /** Returns the rows that DuckDB gives for a query over some tables. */
  public static List<List<Object>> rows(Map<String, MemoryTable> tables, String sql) {
    try (Oracle duckDb = new Oracle(Dialect.DUCKDB)) {
      duckDb.load(tables);
      return duckDb.rows(sql);
    } catch (IOException | SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  /**
   * Runs a query. A test is skipped if the engine says that it lacks a feature, as for some FULL
   * joins.
   */
  public Answer answer(String sql) {
    Answer answer = Answer.of(connection, sql);
    SQLException error = answer.error();
    Assumptions.assumeFalse(
        error != null
            && ("0A000".equals(error.getSQLState())
                || error.getMessage().contains("Not implemented Error")),
        () -> String.valueOf(error));
    return answer;
  }

  /** Opens joinsample on this database's tables. */
  public Database throughJoinsample() {
    return Database.open(asSchema());
  }

  /** Writes some of DuckDB's tables to a folder as Parquet, and opens joinsample on those. */
  public Database asFiles(Set<String> tables, Path folder, boolean pushDown) {
    tables.forEach(
        table -> execute("COPY " + table + " TO '" + folder.resolve(table + ".parquet") + "'"));
    return Database.open("pushDown=" + pushDown + ";data=" + folder);
  }

  /** Returns the connection properties that make this database the default schema. */
  public String asSchema() {
    return "schemaType=JDBC;schema=db;schema.jdbcUrl='" + engine.url() + "'";
  }

  @Override
  public void close() throws IOException, SQLException {
    try (engine) {
      connection.close();
    }
  }
}
