package org.joinsample.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.function.BooleanSupplier;
import org.joinsample.jdbc.JoinSampleDriver;

/** Queries and their results as plain text. */
public final class Results {
  /** Five paths of two routes, always the same. */
  public static final String SAMPLE =
      "SELECT a.origin, a.destination AS via, b.destination FROM routes a JOIN routes b"
          + " ON a.destination = b.origin TABLESAMPLE JOIN (STRAT) 5 REPEATABLE (1)";

  /** It would run for days, and reads its tables only at its start. */
  public static final String ENDLESS =
      "SELECT COUNT(*) FROM routes a JOIN routes b ON a.destination = b.origin"
          + " JOIN routes c ON b.destination = c.origin JOIN routes d ON c.destination = d.origin"
          + " JOIN routes e ON d.destination = e.origin JOIN routes f ON e.destination = f.origin"
          + " JOIN routes g ON f.destination = g.origin";

  private Results() {}

  /** Connects to a file, with options for text files as NAME=VALUE. */
  public static Connection open(Path data, String... options) throws SQLException {
    Properties properties = new Properties();
    properties.setProperty("data", data.toString());
    for (String option : options) {
      properties.setProperty("csv." + option.split("=", 2)[0], option.split("=", 2)[1]);
    }
    return new JoinSampleDriver().connect("jdbc:joinsample:", properties);
  }

  public static Connection demo() throws SQLException {
    return new JoinSampleDriver().connect("jdbc:joinsample:demo=true", new Properties());
  }

  /** Runs a statement, and returns its rows, if it has any, with bars between their values. */
  public static List<String> rows(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return statement.execute(sql) ? rows(statement.getResultSet()) : List.of();
    }
  }

  public static List<String> rows(ResultSet result) throws SQLException {
    List<String> rows = new ArrayList<>();
    int columns = result.getMetaData().getColumnCount();
    while (result.next()) {
      StringJoiner row = new StringJoiner("|");
      for (int i = 1; i <= columns; i++) {
        row.add(result.getString(i));
      }
      rows.add(row.toString());
    }
    return rows;
  }

  /** Returns a query's columns, each as its name and type, and then its rows. */
  public static List<String> table(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      ResultSetMetaData columns = result.getMetaData();
      StringJoiner header = new StringJoiner("|");
      for (int i = 1; i <= columns.getColumnCount(); i++) {
        header.add(columns.getColumnLabel(i) + " " + columns.getColumnTypeName(i));
      }
      List<String> table = new ArrayList<>(List.of(header.toString()));
      table.addAll(rows(result));
      return table;
    }
  }

  public static List<String> warnings(Connection connection) throws SQLException {
    List<String> messages = new ArrayList<>();
    for (SQLWarning warning = connection.getWarnings();
        warning != null;
        warning = warning.getNextWarning()) {
      messages.add(warning.getMessage());
    }
    return messages;
  }

  /** Runs statements in a DuckDB of their own, and returns the last one's rows. */
  public static List<String> duckDb(String... statements) throws SQLException {
    List<String> rows = List.of();
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:")) {
      for (String sql : statements) {
        rows = rows(connection, sql);
      }
    }
    return rows;
  }

  /** Waits until a condition holds, and fails if it never does. */
  public static void eventually(String what, BooleanSupplier condition)
      throws InterruptedException {
    for (int tries = 0; tries < 400 && !condition.getAsBoolean(); tries++) {
      Thread.sleep(50);
    }
    assertThat(condition.getAsBoolean()).as(what).isTrue();
  }
}
