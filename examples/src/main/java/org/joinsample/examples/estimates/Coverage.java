package org.joinsample.examples.estimates;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.joinsample.SampleMethod;
import org.joinsample.examples.report.Experiment;
import org.joinsample.examples.report.Results;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Measures how often 95% intervals hold the truth, and how wide they are. */
@Command(
    name = "examples/run coverage",
    description = {
      "Measures how often 95%% intervals hold the truth in samples of 2,000 rows.",
      "Over 1,000 seeds or more, it exits with 1 if those of a whole join's count, sum or",
      "average cover under 93%% or are too wide."
    })
public final class Coverage extends Experiment {
  private static final int SEEDS_TO_JUDGE = 1000;
  private static final double LEAST_COVERED = 93;

  /**
   * A join, a measure, and a condition that about a fifth of its rows meet.
   *
   * @param inputRows the budget for which MAXRAND returns about 2,000 rows
   */
  private record Scenario(String name, String join, String measure, String fifth, int inputRows) {
    List<Question> questions() {
      return List.of(
          new Question("count", "COUNT", "*", ""),
          new Question("sum", "SUM", measure, ""),
          new Question("average", "AVG", measure, ""),
          new Question("sum of a fifth", "SUM", measure, fifth));
    }
  }

  private static final Scenario MANY_TO_MANY =
      new Scenario("many-to-many", "a JOIN b ON a.k = b.k", "a.x * b.x", "a.u < 0.2", 435);

  private static final Scenario INEQUALITY =
      new Scenario("inequality", "b JOIN c ON b.u < c.u", "b.x * c.x", "c.u < 0.45", 126);

  private static final List<Scenario> SCENARIOS =
      List.of(
          MANY_TO_MANY,
          new Scenario("key/foreign-key", "o JOIN c ON o.k = c.id", "o.x * c.x", "c.u < 0.2", 9000),
          new Scenario(
              "three tables",
              "a JOIN b ON a.k = b.k JOIN c ON b.j = c.k",
              "a.x * c.x + b.x",
              "b.u < 0.2",
              1050),
          new Scenario(
              "outer",
              "b FULL JOIN c ON b.j = c.k + 250",
              "COALESCE(b.x, 1) * c.x",
              "COALESCE(b.u, c.u) < 0.2",
              2400),
          INEQUALITY,
          new Scenario(
              "one row per key", "o JOIN c ON o.j = c.j", "o.x * MOD(c.j, 10)", "o.u < 0.2", 5800),
          new Scenario(
              "leftover predicate",
              "a JOIN b ON a.k = b.k AND a.u * b.u < 0.1",
              "a.x * b.x",
              "b.u > 0.55",
              760),
          new Scenario(
              "cycle",
              "e a JOIN e b ON a.j = b.k JOIN e c ON b.j = c.k AND c.j = a.k",
              "a.x * b.x + c.x",
              "c.u < 0.2",
              1900));

  @Option(
      names = "--only",
      paramLabel = "NAME",
      description = "Measure one join, such as outer, or the known limits alone: limits.")
  private String only = "";

  @Option(names = "--seeds", description = "Samples per join and method (default: 1000).")
  private int seeds = SEEDS_TO_JUDGE;

  /** Runs the command. */
  public static void main(String[] arguments) {
    System.exit(new Coverage().execute(arguments));
  }

  @Override
  protected boolean measure(boolean quick) throws IOException, SQLException {
    List<String> names =
        Stream.concat(SCENARIOS.stream().map(Scenario::name), Stream.of("limits")).toList();
    if (names.stream().noneMatch(this::isChosen)) {
      System.err.println("--only " + only + " names nothing; write one of " + names);
      return false;
    }
    int runs = quick ? 3 : Math.max(1, seeds);
    try (Warehouse warehouse = new Warehouse()) {
      warehouse.add("a", 10_000, warehouse.zipf(200, 1), warehouse.zipf(1, 0));
      warehouse.add("b", 5_000, warehouse.zipf(200, 1), warehouse.zipf(500, 0));
      warehouse.add("c", 5_000, warehouse.zipf(2_000, 0.5), warehouse.zipf(2_500, 0));
      warehouse.add("o", 30_000, warehouse.zipf(5_000, 0.7), warehouse.zipf(2_500, 0));
      warehouse.add("e", 6_000, warehouse.zipf(60, 0.5), warehouse.zipf(60, 0.5));
      try (Connection connection = warehouse.connect()) {
        Results coverage =
            coverage(
                warehouse,
                connection,
                SCENARIOS.stream().filter(s -> isChosen(s.name())).toList(),
                runs);
        save(coverage);
        if (isChosen("limits")) {
          save(limits(warehouse, connection, runs));
        }
        Results whole = coverage.where("aggregate", "count", "sum", "average");
        return runs < SEEDS_TO_JUDGE || !whole.values("within bounds").contains(false);
      }
    }
  }

  private boolean isChosen(String name) {
    return only.isEmpty() || only.equals(name);
  }

  private static Results coverage(
      Warehouse warehouse, Connection connection, List<Scenario> scenarios, int seeds)
      throws SQLException {
    Results results =
        new Results(
            "coverage",
            "join",
            "sample",
            "aggregate",
            "covered %",
            "width",
            "error %",
            "within bounds");
    for (Scenario scenario : scenarios) {
      System.err.println("Sampling: " + scenario.name());
      List<Question> questions = scenario.questions();
      double[] truths = warehouse.truth(Question.exactly(questions, scenario.join()));
      String budget = "MAXRAND " + scenario.inputRows() + " INPUT ROWS";
      for (String sample : List.of("STRAT 2000", "GROUP 2000", "MAXRAND 2000", budget)) {
        String sampled = scenario.join() + " TABLESAMPLE JOIN " + sample;
        List<Intervals> answers = Question.ask(connection, questions, truths, sampled, seeds);
        double widest = sample.startsWith("MAXRAND") ? 2 : 1.3;
        for (int i = 0; i < truths.length; i++) {
          Intervals answer = answers.get(i);
          results.add(
              scenario.name(),
              sample,
              questions.get(i).name(),
              answer.covered(),
              answer.width(),
              answer.error(),
              answer.covered() >= LEAST_COVERED && answer.width() <= widest);
        }
      }
    }
    return results;
  }

  /** Asks questions on which intervals are known to fail. */
  private static Results limits(Warehouse warehouse, Connection connection, int seeds)
      throws SQLException {
    List<Question> hard = new ArrayList<>();
    for (int rows : new int[] {2, 10, 30, 100}) {
      String filter = "a.u < " + rows / 2000.0;
      hard.add(new Question("group of " + rows + " rows", "SUM", "a.x * b.x", filter));
    }
    for (int deviation : new int[] {1, 2, 3}) {
      hard.add(new Question("log-normal " + deviation, "SUM", "EXP(" + deviation + " * a.z)", ""));
    }
    List<Question> perKey =
        List.of(new Question("value set by a rare key", "SUM", "b.x + c.u", ""));
    Results results =
        new Results("limits", "method", "sum", "covered %", "no interval %", "width", "error %");
    for (List<Question> questions : List.of(hard, perKey)) {
      String join = (questions.equals(hard) ? MANY_TO_MANY : INEQUALITY).join();
      double[] truths = warehouse.truth(Question.exactly(questions, join));
      for (SampleMethod method : SampleMethod.values()) {
        String sampled = join + " TABLESAMPLE JOIN " + method + " 2000";
        List<Intervals> answers = Question.ask(connection, questions, truths, sampled, seeds);
        for (int i = 0; i < truths.length; i++) {
          Intervals answer = answers.get(i);
          results.add(
              method,
              questions.get(i).name(),
              answer.covered(),
              answer.unanswered(),
              answer.width(),
              answer.error());
        }
      }
    }
    return results;
  }
}
