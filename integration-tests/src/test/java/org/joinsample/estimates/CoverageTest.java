package org.joinsample.estimates;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.joinsample.testing.Database;
import org.joinsample.testing.Fairness;
import org.joinsample.testing.MemoryTable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds 95% intervals to the truth and to the real spread; {@code examples/run coverage} is the
 * full measurement.
 *
 * <p>Intervals that cover 93% of the time fail an assertion with a chance below 1e-6, by the
 * binomial tail. The real spread is known to within 25% with about that chance, if the estimates
 * are near normal, so the bounds on the width have that much room. Treating MAXRAND's rows as
 * independent, or ignoring STRAT's strata, fails by far.
 */
class CoverageTest {
  private static final int SEEDS = 200;
  private static final int LEAST_COVERING =
      new BinomialDistribution(null, SEEDS, 0.93)
          .inverseCumulativeProbability(Fairness.FALSE_ALARM);

  private static Database db;

  @BeforeAll
  static void open() {
    Random random = new Random(1);
    db = Database.open().with("a", skewed(1000, random)).with("b", skewed(400, random));
  }

  /** Most of the measure's spread is between keys, so that strata matter. */
  private static MemoryTable skewed(int rows, Random random) {
    return MemoryTable.of(
        "id INTEGER, k INTEGER, fk INTEGER, x DOUBLE",
        rows,
        id -> {
          int key = (int) (30 * Math.pow(random.nextDouble(), 2));
          int fk = (int) (400 * Math.pow(random.nextDouble(), 2));
          return new Object[] {id, key, fk, 1 + key % 7 + random.nextDouble()};
        });
  }

  @AfterAll
  static void close() {
    db.close();
  }

  static Stream<Arguments> samples() {
    Map<String, Integer> inputRows = new LinkedHashMap<>();
    inputRows.put("a JOIN b ON a.k = b.k", 190);
    inputRows.put("a JOIN b ON a.fk = b.id", 850);
    inputRows.put("a JOIN b ON a.k = b.k JOIN b c ON c.id = b.fk", 450);
    inputRows.put("a FULL JOIN b ON a.k = b.k + 15", 350);
    inputRows.put("a JOIN b ON a.k < b.k", 100);
    // Nearly every row is a key of its own here, so the join is rejected from, and not run.
    inputRows.put("a JOIN b ON a.x * b.x > 6", 100);
    List<Arguments> samples = new ArrayList<>();
    inputRows.forEach(
        (join, budget) -> {
          for (String sample :
              List.of(
                  "STRAT 400", "GROUP 400", "MAXRAND 400", "MAXRAND " + budget + " INPUT ROWS")) {
            samples.add(Arguments.of(join, sample));
          }
        });
    return samples.stream();
  }

  @ParameterizedTest
  @MethodSource("samples")
  void intervalsHoldTheTruthAndAreNotTooWide(String join, String sample) {
    List<Object> truths =
        db.rows("SELECT COUNT(b.x), SUM(a.x + b.x), AVG(a.x) FROM " + join).get(0);
    List<List<Object>> answers = new ArrayList<>();
    try (Database.Prepared query =
        db.prepare(
            """
            SELECT SAMPLE_COUNT(b.x), SAMPLE_COUNT_MARGIN(b.x), SAMPLE_SUM(a.x + b.x),
              SAMPLE_SUM_MARGIN(a.x + b.x), SAMPLE_AVG(a.x), SAMPLE_AVG_MARGIN(a.x)
            FROM %s TABLESAMPLE JOIN %s REPEATABLE (?)"""
                .formatted(join, sample))) {
      LongStream.range(0, SEEDS).forEach(seed -> answers.add(query.rows(seed).get(0)));
    }

    for (int i = 0; i < truths.size(); i++) {
      int covering = 0;
      double margins = 0;
      double squaredErrors = 0;
      for (List<Object> answer : answers) {
        double error = (double) answer.get(2 * i) - ((Number) truths.get(i)).doubleValue();
        double margin = (double) answer.get(2 * i + 1);
        covering += Math.abs(error) <= margin ? 1 : 0;
        margins += margin;
        squaredErrors += error * error;
      }
      double calledFor = 1.96 * Math.sqrt(squaredErrors / SEEDS);
      double widest = (sample.startsWith("MAXRAND") ? 2 : 1.3) / 0.75;
      assertThat(covering)
          .as("intervals of aggregate %s that cover", i)
          .isGreaterThanOrEqualTo(LEAST_COVERING);
      assertThat(margins / SEEDS)
          .as("mean margin of aggregate %s", i)
          .isBetween(0.7 * calledFor, widest * calledFor);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          # One key has a third of the join, and most samples lack it.
          a JOIN b ON CASE WHEN a.id < 300 THEN 0 ELSE a.fk END = b.id | MAXRAND 150 | b.x > 0
          # The group is one whole stratum, whose count only rounding can miss.
          a JOIN b ON a.k = b.k                                        | STRAT 400   | a.k = 2
          # The group is one side of an outer join's blocks.
          a FULL JOIN b ON a.k = b.k + 15                              | STRAT 400   | a.id IS NULL
          """)
  void countsCoverWhereTheSampleShowsLittleOfTheirSpread(String join, String sample, String group) {
    String filtered = "(*) FILTER (WHERE " + group + ")";
    double truth = db.number("SELECT COUNT" + filtered + " FROM " + join);
    try (Database.Prepared query =
        db.prepare(
            "SELECT ABS(SAMPLE_COUNT%1$s - %2$s) <= SAMPLE_COUNT_MARGIN%1$s FROM %3$s TABLESAMPLE JOIN %4$s REPEATABLE (?)"
                .formatted(filtered, truth, join, sample))) {
      assertThat(
              LongStream.range(0, SEEDS).filter(seed -> (boolean) query.rows(seed).get(0).get(0)))
          .hasSizeGreaterThanOrEqualTo(LEAST_COVERING);
    }
  }

  @Test
  void aRejectedJoinsSizeHasAMargin() {
    String query =
        "SELECT SAMPLE_COUNT_MARGIN(*) / SAMPLE_COUNT(*) FROM a JOIN b ON a.x * b.x > 6"
            + " TABLESAMPLE JOIN GROUP 400 REPEATABLE (1)";

    assertThat(db.number(query)).isBetween(0.005, 0.045);
  }
}
