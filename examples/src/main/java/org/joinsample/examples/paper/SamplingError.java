package org.joinsample.examples.paper;

import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.examples.report.Results;
import org.joinsample.internal.algorithm.util.Seed;

/** Each method's error in the sum of products, on new Gaussian tables in each run. */
final class SamplingError {
  static final String ERROR = "median relative error (%)";
  static final String RIPPLE = "Ripple Join";
  static final String RIPPLE_WITH_SIZE = "Ripple Join, told the join's size";
  static final String UNIVERSE = "Universe";
  static final String MAXRAND = "MAXRAND UNBIASED";
  static final String PAPER = "MAXRAND PAPER";
  static final String STRAT = "STRAT, k/2 rows";
  static final String STRATIFIED = "Stratified Random";

  private SamplingError() {}

  /** Measures every budget at the paper's correlation of 0.5, and k = 500 at two others. */
  static Results measure(List<Integer> budgets, int runs) throws SQLException {
    Results results = new Results("sampling-error", "correlation", "k", "method", ERROR);
    try (SqlSampler sql = new SqlSampler()) {
      measure(sql, 0.5, budgets, runs, results);
      measure(sql, 0.1, List.of(500), runs, results);
      measure(sql, 0.9, List.of(500), runs, results);
    }
    return results;
  }

  /** Returns the rows that a join of input samples has on average. */
  static int joinedRows(EquiJoin join, int budget) {
    return (int) Math.round((double) join.size() * Math.pow((double) budget / join.inputRows(), 2));
  }

  private static void measure(
      SqlSampler sql, double correlation, List<Integer> budgets, int runs, Results results)
      throws SQLException {
    Map<Map.Entry<Integer, String>, DescriptiveStatistics> errors = new LinkedHashMap<>();
    for (int run = 0; run < runs; run++) {
      UniformRandomProvider random = new Seed(run).stream(Seed.Purpose.DRAW);
      EquiJoin join = EquiJoin.gaussian(correlation, random);
      StratifiedRandom whole = new StratifiedRandom(join);
      sql.load(join);
      for (int budget : budgets) {
        Map<String, JoinRows> samples = new LinkedHashMap<>();
        JoinRows ripple = RippleJoin.sample(join, budget, random);
        double rippleWeight = (double) join.size() / ripple.size();
        samples.put(RIPPLE, ripple);
        samples.put(RIPPLE_WITH_SIZE, ripple.weighed(row -> rippleWeight));
        samples.put(MAXRAND, sql.sample("MAXRAND ? INPUT ROWS", budget, run));
        JoinRows paper = sql.sample("MAXRAND ? INPUT ROWS ALLOCATION PAPER", budget, run);
        samples.put(PAPER, join.weighByKey(paper, join::size));
        // Each of its rows costs a row of each input.
        samples.put(STRAT, sql.sample("STRAT ? WITH REPLACEMENT", budget / 2, run));
        samples.put(STRATIFIED, whole.sample(joinedRows(join, budget), random));
        samples.put(UNIVERSE, UniverseSampler.sample(join, budget, random));
        samples.forEach(
            (method, sample) ->
                errors
                    .computeIfAbsent(
                        Map.entry(budget, method), unused -> new DescriptiveStatistics())
                    .addValue(join.error(sample)));
      }
    }
    errors.forEach(
        (of, values) ->
            results.add(correlation, of.getKey(), of.getValue(), values.getPercentile(50)));
  }
}
