package org.joinsample.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.joinsample.SampleMethod;
import org.joinsample.internal.output.OutputFormat;

/** Times samples of millions of rows of the two-leg flights join. */
public final class LargeSampleBenchmark {
  private static final String SAMPLE =
      "SELECT %s FROM flights a JOIN flights b ON a.destination = b.origin TABLESAMPLE JOIN %s %d REPEATABLE (%d)";
  private static final String NUMBERS = "a.delay, a.distance, b.delay";
  private static final String MIXED = "a.origin, a.delay, b.destination";

  private LargeSampleBenchmark() {}

  /**
   * Reads a million rows through JDBC beside DuckDB's driver, and then writes 30 million to
   * Parquet.
   */
  public static void main(String[] arguments)
      throws IOException, InterruptedException, SQLException {
    Path flights = Datasets.flights();
    System.out.println("Heap: " + (Runtime.getRuntime().maxMemory() >> 20) + " MB\n");
    try (Connection ours =
            DriverManager.getConnection("jdbc:joinsample:statisticsCache=false;data=" + flights);
        Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement load = duck.createStatement()) {
      Timing.printHead(
          "1,000,000 rows through JDBC", "getter", "stored in DuckDB", "STRAT", "GROUP");
      for (String columns : List.of(NUMBERS, MIXED)) {
        load.execute(
            "CREATE OR REPLACE TABLE stored AS SELECT "
                + columns.replaceAll("[ab]\\.", "")
                + " FROM "
                + Datasets.literal(flights)
                + " LIMIT 1000000");
        compare(columns, "getObject", Timing::read, duck, ours);
        compare(columns, "getLong, getString", LargeSampleBenchmark::readTyped, duck, ours);
      }

      System.out.println();
      Timing.printHead("30,000,000 rows to Parquet", "time", "rows in the file");
      for (SampleMethod method : List.of(SampleMethod.STRAT, SampleMethod.GROUP)) {
        writeParquet(ours, method, load);
      }
    }
  }

  /** A way to read every value of a query. */
  private interface Reading {
    long read(Connection connection, String sql) throws SQLException;
  }

  private static void compare(
      String columns, String getter, Reading reading, Connection duck, Connection ours)
      throws SQLException {
    Timing peer = Timing.of(seed -> reading.read(duck, "SELECT * FROM stored"));
    List<Object> cells = new ArrayList<>(List.of(columns, getter, peer));
    for (SampleMethod method : List.of(SampleMethod.STRAT, SampleMethod.GROUP)) {
      Timing timing =
          Timing.of(seed -> reading.read(ours, SAMPLE.formatted(columns, method, 1_000_000, seed)));
      cells.add(timing + ", " + timing.over(peer));
    }
    Timing.print(cells.toArray());
  }

  private static void writeParquet(Connection ours, SampleMethod method, Statement duck)
      throws IOException, SQLException {
    Path file = Files.createTempFile("sample", ".parquet");
    long start = System.nanoTime();
    try (Statement statement = ours.createStatement();
        ResultSet rows = statement.executeQuery(SAMPLE.formatted(MIXED, method, 30_000_000, 1))) {
      OutputFormat.PARQUET.write(rows, file);
      Timing timing = new Timing((System.nanoTime() - start) / 1e9, 0);
      try (ResultSet count = duck.executeQuery("SELECT count(*) FROM " + Datasets.literal(file))) {
        count.next();
        Timing.print(method, timing, count.getLong(1));
      }
    } finally {
      Files.delete(file);
    }
  }

  private static long readTyped(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      boolean[] text = new boolean[rows.getMetaData().getColumnCount() + 1];
      for (int column = 1; column < text.length; column++) {
        text[column] = rows.getMetaData().getColumnType(column) == java.sql.Types.VARCHAR;
      }
      long sum = 0;
      while (rows.next()) {
        for (int column = 1; column < text.length; column++) {
          sum += text[column] ? rows.getString(column).length() : rows.getLong(column);
        }
      }
      return sum;
    }
  }
}
