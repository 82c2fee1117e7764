package org.joinsample.benchmarks;

import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.joinsample.SampleMethod;

/**
 * Samples self-joins of 3,000,000 flights, each on a new connection so that nothing is cached, and
 * checks the weights against the joins' known sizes.
 */
public final class FlightsBenchmark {
  private static final String TWO = "flights a JOIN flights b ON a.destination = b.origin";
  private static final String THREE = TWO + " JOIN flights c ON b.destination = c.origin";

  private record Join(String title, String from, double size) {}

  private static final List<Join> JOINS =
      List.of(
          new Join("two legs", TWO, 181_130_589_591.0),
          new Join(
              "two legs, 1 to 4 hours apart",
              TWO
                  + " AND b.\"date\" BETWEEN a.\"date\" + INTERVAL '1' HOUR AND a.\"date\" + INTERVAL '4' HOUR",
              164_123_975.0),
          new Join("three legs", THREE, 9_448_738_577_414_022.0),
          new Join(
              "four legs",
              THREE + " JOIN flights d ON c.destination = d.origin",
              5.139836033572033e20),
          new Join(
              "three legs, round trip",
              THREE + " AND c.destination = a.origin",
              167_109_052_050_219.0),
          new Join(
              "shorter than",
              "flights a JOIN flights b ON a.distance < b.distance",
              4_491_057_778_220.0));

  private FlightsBenchmark() {}

  /** Times the joins whose titles are given, or else all. */
  public static void main(String[] arguments)
      throws IOException, InterruptedException, SQLException {
    String url = "jdbc:joinsample:statisticsCache=false;data=" + Datasets.flights();
    System.out.println("Heap: " + (Runtime.getRuntime().maxMemory() >> 20) + " MB\n");
    Timing.printHead(
        "join", "method", "rows", "time", "over two legs", "error of SUM(SAMPLE_WEIGHT())");
    Map<SampleMethod, Timing> twoLegs = new EnumMap<>(SampleMethod.class);
    for (Join join : JOINS) {
      if (arguments.length > 0 && !Arrays.asList(arguments).contains(join.title())) {
        continue;
      }
      for (SampleMethod method :
          List.of(SampleMethod.STRAT, SampleMethod.GROUP, SampleMethod.MAXRAND)) {
        String from =
            " FROM " + join.from() + " TABLESAMPLE JOIN " + method + " 10000 REPEATABLE (";
        Timing timing =
            Timing.of(
                seed -> {
                  try (Connection connection = DriverManager.getConnection(url)) {
                    return Timing.read(
                        connection,
                        "SELECT a.origin, a.delay, b.destination, b.delay" + from + seed + ")");
                  }
                });
        double ratio =
            timing.seconds() / twoLegs.computeIfAbsent(method, first -> timing).seconds();
        double error = totalWeight(url, from + "0)") / join.size() - 1;
        Timing.print(
            join.title(),
            method,
            timing.rows(),
            timing,
            String.format(Locale.ROOT, "%.1fx", ratio),
            String.format(Locale.ROOT, "%.0e", error));
      }
    }
  }

  private static double totalWeight(String url, String from) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery("SELECT SUM(SAMPLE_WEIGHT())" + from)) {
      result.next();
      return result.getDouble(1);
    }
  }
}
