package org.joinsample.benchmarks;

import com.google.common.collect.ImmutableMap;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.joinsample.ErrorCode;

/** Cancels long queries at several moments, and reports the longest that one took to stop. */
public final class StopBenchmark {
  private static final String FLIGHTS = "SELECT a.delay, b.delay FROM flights a JOIN flights b ON ";
  private static final Map<String, String> QUERIES =
      ImmutableMap.of(
          "loading, counting and sorting a band",
          FLIGHTS
              + "a.destination = b.origin AND b.\"date\" BETWEEN a.\"date\" AND a.\"date\" + INTERVAL '4' HOUR TABLESAMPLE JOIN STRAT 1000000",
          "drawing and fetching 4,000,000 rows",
          FLIGHTS + "a.destination = b.origin TABLESAMPLE JOIN GROUP 4000000",
          "rejecting",
          FLIGHTS
              + "a.destination = b.origin AND a.delay + b.delay + a.distance + b.distance < -9999 TABLESAMPLE JOIN GROUP 10",
          "running the join into a reservoir",
          FLIGHTS
              + "a.delay > b.delay + 9999 OR a.distance > b.distance + 9999 TABLESAMPLE JOIN GROUP 10");

  private StopBenchmark() {}

  /** Runs the benchmark. */
  public static void main(String[] arguments)
      throws IOException, InterruptedException, SQLException {
    String url = "jdbc:joinsample:memoryLimit=1500M;data=" + Datasets.flights();
    Timing.printHead("phase", "cancelled runs", "longest time to stop");
    for (Map.Entry<String, String> query : QUERIES.entrySet()) {
      DoubleSummaryStatistics waits = new DoubleSummaryStatistics();
      for (long delay = 100; delay < 3000; delay += 400) {
        cancel(url, query.getValue(), delay).ifPresent(waits);
      }
      Timing.print(query.getKey(), waits.getCount(), new Timing(waits.getMax(), 0));
    }
  }

  private static OptionalDouble cancel(String url, String sql, long delayMillis)
      throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        PreparedStatement statement = connection.prepareStatement(sql)) {
      CompletableFuture<Long> cancelled =
          CompletableFuture.supplyAsync(
              () -> {
                try {
                  long now = System.nanoTime();
                  statement.cancel();
                  return now;
                } catch (SQLException e) {
                  throw new IllegalStateException("The query ended first", e);
                }
              },
              CompletableFuture.delayedExecutor(delayMillis, TimeUnit.MILLISECONDS));
      try {
        statement.executeQuery().close();
        return OptionalDouble.empty();
      } catch (SQLException e) {
        if (!ErrorCode.CANCELLED.sqlState().equals(e.getSQLState())) {
          throw e;
        }
        return OptionalDouble.of((System.nanoTime() - cancelled.join()) / 1e9);
      }
    }
  }
}
