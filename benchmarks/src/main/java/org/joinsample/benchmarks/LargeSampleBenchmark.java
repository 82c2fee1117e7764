package org.joinsample.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.joinsample.SampleMethod;
import org.joinsample.internal.output.OutputFormat;

/** Times samples of millions of rows of the two-leg flights join. */
public final class LargeSampleBenchmark {
  private static final String SAMPLE =
      "SELECT a.origin, a.delay, b.destination FROM flights a JOIN flights b ON a.destination = b.origin TABLESAMPLE JOIN ";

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
      load.execute(
          "CREATE TABLE stored AS SELECT origin, delay, destination FROM "
              + Datasets.literal(flights)
              + " LIMIT 1000000");
      Timing peer = Timing.of(duck, "SELECT * FROM stored");
      Timing.printHead("1,000,000 rows through JDBC", "time", "times as long");
      Timing.print("stored in DuckDB", peer, "");
      for (SampleMethod method : List.of(SampleMethod.STRAT, SampleMethod.GROUP)) {
        Timing timing = Timing.of(ours, SAMPLE + method + " 1000000 REPEATABLE (%d)");
        Timing.print(method, timing, timing.over(peer));
      }
      System.out.println();
      Timing.printHead("30,000,000 rows to Parquet", "time", "rows in the file");
      for (SampleMethod method : List.of(SampleMethod.STRAT, SampleMethod.GROUP)) {
        writeParquet(ours, method, load);
      }
    }
  }

  private static void writeParquet(Connection ours, SampleMethod method, Statement duck)
      throws IOException, SQLException {
    Path file = Files.createTempFile("sample", ".parquet");
    long start = System.nanoTime();
    try (Statement statement = ours.createStatement();
        ResultSet rows = statement.executeQuery(SAMPLE + method + " 30000000")) {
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
}
