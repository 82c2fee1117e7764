package org.joinsample.examples.estimates;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * An aggregate, to be asked of a whole join and of its samples.
 *
 * @param function COUNT, SUM or AVG
 * @param filter the condition of its FILTER clause, or an empty string
 */
record Question(String name, String function, String argument, String filter) {
  /**
   * Asks some questions of a sample for each of the seeds 0, 1, 2, ...
   *
   * @param truths their answers for the whole join
   * @param sampled a FROM clause that ends in TABLESAMPLE JOIN, less its seed
   */
  static List<Intervals> ask(
      Connection connection, List<Question> questions, double[] truths, String sampled, int seeds)
      throws SQLException {
    List<Intervals> intervals = Arrays.stream(truths).mapToObj(Intervals::new).toList();
    String select =
        questions.stream()
            .map(question -> question.call("SAMPLE_%s") + ", " + question.call("SAMPLE_%s_MARGIN"))
            .collect(Collectors.joining(", "));
    try (PreparedStatement query =
        connection.prepareStatement("SELECT " + select + " FROM " + sampled + " REPEATABLE (?)")) {
      for (int seed = 0; seed < seeds; seed++) {
        query.setLong(1, seed);
        double[] row = Warehouse.row(query);
        for (int i = 0; i < truths.length; i++) {
          intervals.get(i).add(row[2 * i], row[2 * i + 1]);
        }
      }
    }
    return intervals;
  }

  /** Returns the query that asks some questions of a whole join. */
  static String exactly(List<Question> questions, String join) {
    return questions.stream()
        .map(question -> question.call("%s"))
        .collect(Collectors.joining(", ", "SELECT ", " FROM " + join));
  }

  private String call(String pattern) {
    String call = pattern.replace("%s", function) + "(" + argument + ")";
    return filter.isEmpty() ? call : call + " FILTER (WHERE " + filter + ")";
  }
}
