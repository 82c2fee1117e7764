package org.joinsample.examples.paper;

import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.examples.report.Results;
import org.joinsample.internal.algorithm.util.Seed;

/** The intermediate tuples and the time of Group-Sample and its successors, on Zipfian tables. */
final class GroupSampleCost {
  static final String RATE = "sampling rate (%)";
  static final String RIGHT_SKEW = "skew of the right input";
  static final String TUPLES = "intermediate tuples";
  static final String TIME = "time (ms)";
  static final String ORIGINAL = "Group-Sample, hash join";
  static final String NESTED = "Group-Sample, nested loops";
  static final String PARTITION = "Frequency-Partition-Sample";
  static final String ENHANCED = "Group-Sample-Enhanced, as printed";
  static final String PRODUCT = "GROUP, through SQL";

  private static final int KEYS = 1_000;

  /** A run that would hold more tuples is left out, as the paper left out those past four hours. */
  private static final double MOST_TUPLES = 5e7;

  private final SqlSampler sql;
  private final boolean quick;
  private final UniformRandomProvider random = new Seed(0).stream(Seed.Purpose.DRAW);

  /** One run of a sampler, which returns its intermediate tuples. */
  private interface Run {
    double tuples() throws SQLException;
  }

  GroupSampleCost(SqlSampler sql, boolean quick) {
    this.sql = sql;
    this.quick = quick;
  }

  Results byRate() throws SQLException {
    // The first series would else be timed before the compiler has seen the code.
    for (int round = 0; !quick && round < 10; round++) {
      measure(0, 1, 0.03, table("warm-up"));
    }
    Results results = table("group-sample-by-rate");
    for (double rate : new double[] {0.01, 0.03, 0.1, 0.3, 1}) {
      measure(0, 1, rate, results);
    }
    return results;
  }

  Results bySkew() throws SQLException {
    Results results = table("group-sample-by-skew");
    for (int leftSkew = 0; leftSkew <= 1; leftSkew++) {
      for (int rightSkew = 0; rightSkew <= 3; rightSkew++) {
        measure(leftSkew, rightSkew, 0.01, results);
      }
    }
    return results;
  }

  private static Results table(String name) {
    return new Results(
        name, "skew of the left input", RIGHT_SKEW, RATE, "rows", "method", TUPLES, TIME);
  }

  private void measure(int leftSkew, int rightSkew, double rate, Results results)
      throws SQLException {
    int leftRows = quick ? 1_000 : 10_000;
    EquiJoin join =
        new EquiJoin(
            Relation.zipfian(leftRows, KEYS, leftSkew, random),
            Relation.zipfian(10 * leftRows, KEYS, rightSkew, random));
    int rows = (int) Math.ceil((double) join.size() * rate / 100);
    double partners =
        join.keys().mapToDouble(key -> (double) join.size(key) * join.right().count(key)).sum();
    ScanSamplers samplers = new ScanSamplers(join, random);
    sql.load(join);

    Map<String, Run> runs = new LinkedHashMap<>();
    if (rate / 100 * partners <= MOST_TUPLES) {
      runs.put(
          ORIGINAL,
          () -> (double) samplers.groupSample(rows, ScanSamplers.JoinMethod.HASH).intermediate());
      runs.put(
          NESTED,
          () ->
              (double)
                  samplers.groupSample(rows, ScanSamplers.JoinMethod.NESTED_LOOPS).intermediate());
      int onePercent = join.right().size() / 100;
      runs.put(
          PARTITION,
          () -> (double) samplers.frequencyPartitionSample(rows, onePercent).intermediate());
    }
    runs.put(ENHANCED, () -> (double) samplers.groupSampleEnhanced(rows).intermediate());
    runs.put(
        PRODUCT,
        () -> {
          sql.sample("GROUP ? WITH REPLACEMENT", rows, random.nextLong());
          // What a query holds cannot be seen through JDBC.
          return Double.NaN;
        });
    for (Map.Entry<String, Run> run : runs.entrySet()) {
      // As in the paper: the first run is dropped, and the mean of the next three is reported.
      double tuples = run.getValue().tuples();
      long start = System.nanoTime();
      for (int repeat = 0; repeat < 3; repeat++) {
        tuples = run.getValue().tuples();
      }
      double millis = (double) (System.nanoTime() - start) / 3e6;
      results.add(leftSkew, rightSkew, rate, rows, run.getKey(), tuples, millis);
    }
  }
}
