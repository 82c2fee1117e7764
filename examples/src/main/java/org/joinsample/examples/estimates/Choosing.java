package org.joinsample.examples.estimates;

import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.joinsample.SampleMethod;
import org.joinsample.examples.report.Chart;
import org.joinsample.examples.report.Experiment;
import org.joinsample.examples.report.Results;
import picocli.CommandLine.Command;

/** Measures what each method's error costs, in time and in input rows fetched. */
@Command(
    name = "examples/run choosing",
    description = "Measures each method's error against its time and the input rows it fetches.")
public final class Choosing extends Experiment {
  private static final String ERROR = "error of the sum (%)";
  private static final String TIME = "median time (ms)";
  private static final String FETCHED = "input rows fetched";

  /** A join of a column of {@code a} with one of {@code b}. */
  private record Scenario(String name, String file, String left, String right) {
    String join() {
      return "a JOIN b ON a." + left + " = b." + right;
    }

    /** The join may be too large to run, but a sum of products splits by key. */
    String exactSum() {
      return """
          SELECT SUM(a.x * b.x)
          FROM (SELECT %s AS k, SUM(x) AS x FROM a GROUP BY 1) a
          JOIN (SELECT %s AS k, SUM(x) AS x FROM b GROUP BY 1) b USING (k)"""
          .formatted(left, right);
    }
  }

  private static final List<Scenario> SCENARIOS =
      List.of(
          new Scenario("many-to-many", "many", "k", "k"),
          new Scenario("key/foreign-key", "key", "j", "id"));

  /** Runs the command. */
  public static void main(String[] arguments) {
    System.exit(new Choosing().execute(arguments));
  }

  @Override
  protected boolean measure(boolean quick) throws IOException, SQLException {
    int rows = quick ? 2_000 : 1_000_000;
    Results results = new Results("choosing", "join", "method", "n", ERROR, TIME, FETCHED);
    try (Warehouse warehouse = new Warehouse()) {
      warehouse.add("a", rows, warehouse.zipf(1_000, 1), warehouse.zipf(rows / 5, 0.5));
      warehouse.add("b", rows / 5, warehouse.zipf(1_000, 1), warehouse.zipf(1, 0));

      try (Connection connection = warehouse.connect()) {
        for (Scenario scenario : SCENARIOS) {
          double truth = warehouse.truth(scenario.exactSum())[0];
          for (SampleMethod method : SampleMethod.values()) {
            measure(connection, scenario, method, truth, quick, results);
          }
        }
      }
    }
    save(results);
    for (Scenario scenario : SCENARIOS) {
      Results some = results.where("join", scenario.name());
      String title = "A " + scenario.name() + " join, sampled at growing sizes";
      Chart.Axis error = Chart.Axis.log(ERROR);
      draw(
          new Chart(
              "choosing-time-" + scenario.file(), title, "method", Chart.Axis.log(TIME), error),
          some);
      draw(
          new Chart(
              "choosing-rows-" + scenario.file(), title, "method", Chart.Axis.log(FETCHED), error),
          some);
    }
    return true;
  }

  private static void measure(
      Connection connection,
      Scenario scenario,
      SampleMethod method,
      double truth,
      boolean quick,
      Results results)
      throws SQLException {
    String from = " FROM " + scenario.join() + " TABLESAMPLE JOIN " + method + " ? REPEATABLE (?)";
    try (PreparedStatement sum =
            connection.prepareStatement(
                "SELECT SAMPLE_SUM(a.x * b.x), SAMPLE_SUM_MARGIN(a.x * b.x)" + from);
        PreparedStatement fetched =
            connection.prepareStatement(
                "SELECT COUNT(DISTINCT a.id) + COUNT(DISTINCT b.id)" + from)) {
      for (int size : quick ? new int[] {100, 1_000} : new int[] {200, 2_000, 20_000}) {
        Intervals answers = new Intervals(truth);
        double[] millis = new double[quick ? 3 : 100];
        for (int seed = 0; seed < millis.length; seed++) {
          long start = System.nanoTime();
          double[] row = run(sum, size, seed);
          millis[seed] = (double) (System.nanoTime() - start) / 1e6;
          answers.add(row[0], row[1]);
        }
        double median = StatUtils.percentile(millis, 50);
        long rows = (long) run(fetched, size, 0)[0];
        results.add(scenario.name(), method, size, answers.error(), median, rows);
      }
    }
  }

  private static double[] run(PreparedStatement query, int size, int seed) throws SQLException {
    query.setLong(1, size);
    query.setLong(2, seed);
    return Warehouse.row(query);
  }
}
