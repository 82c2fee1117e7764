package org.joinsample.benchmarks;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** The peer of a first query: a program that only opens DuckDB, and reads one query's values. */
public final class DuckDbAlone {
  private DuckDbAlone() {}

  /** Runs the query that is the argument. */
  public static void main(String[] arguments) throws SQLException {
    StringBuilder text = new StringBuilder();
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement();
        ResultSet rows = statement.executeQuery(arguments[0])) {
      int width = rows.getMetaData().getColumnCount();
      while (rows.next()) {
        for (int column = 1; column <= width; column++) {
          text.append(rows.getString(column)).append(column < width ? ',' : '\n');
        }
      }
    }
    System.out.print(text);
  }
}
