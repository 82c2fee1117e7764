package org.joinsample.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.joinsample.SampleMethod;

/** Times the flights' band join on whole minutes, and on the same times with microseconds added. */
public final class TimesBenchmark {
  private static final String SQL =
      "SELECT a.origin, a.\"date\", b.destination, b.\"date\" FROM %1$s a JOIN %1$s b ON a.destination = b.origin"
          + " AND b.\"date\" BETWEEN a.\"date\" + INTERVAL '1' HOUR AND a.\"date\" + INTERVAL '4' HOUR TABLESAMPLE JOIN %2$s 10000 REPEATABLE (%3$d)";

  private TimesBenchmark() {}

  /** Prints the times, each on a new connection so that nothing is cached. */
  public static void main(String[] arguments)
      throws IOException, InterruptedException, SQLException {
    Path whole = Datasets.flights();
    Path fine =
        Datasets.generated(
            "fine_flights",
            "SELECT * EXCLUDE (file_row_number) REPLACE (\"date\" + to_microseconds((hash(file_row_number) % 1000000)::BIGINT) AS \"date\") FROM read_parquet("
                + Datasets.literal(whole)
                + ", file_row_number = true)");
    Timing.printHead("method", "whole seconds", "microseconds", "times as long");
    for (SampleMethod method :
        List.of(SampleMethod.STRAT, SampleMethod.GROUP, SampleMethod.MAXRAND)) {
      Timing coarse = time(whole, "flights", method);
      Timing micro = time(fine, "fine_flights", method);
      Timing.print(method, coarse, micro, micro.over(coarse));
    }
  }

  private static Timing time(Path file, String table, SampleMethod method) throws SQLException {
    return Timing.of(
        seed -> {
          try (Connection connection =
              DriverManager.getConnection("jdbc:joinsample:statisticsCache=false;data=" + file)) {
            return Timing.read(connection, SQL.formatted(table, method, seed));
          }
        });
  }
}
