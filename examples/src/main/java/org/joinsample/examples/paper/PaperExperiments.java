package org.joinsample.examples.paper;

import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import org.joinsample.examples.report.Chart;
import org.joinsample.examples.report.Chart.Axis;
import org.joinsample.examples.report.Experiment;
import org.joinsample.examples.report.Results;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Reruns the paper's evaluation. {@code docs/paper.md} sets the results beside its claims. */
@Command(
    name = "examples/run paper",
    description =
        "Reruns the evaluation of Kamat and Nandi (2017), and writes CSV files and charts.")
public final class PaperExperiments extends Experiment {
  private enum Part {
    ALLOCATION,
    RANDOMNESS,
    ERROR,
    NOISE,
    COST
  }

  @Parameters(paramLabel = "PART", description = "Any of ${COMPLETION-CANDIDATES} (default: all).")
  private List<Part> parts = List.of(Part.values());

  /** Runs the command. */
  public static void main(String[] arguments) {
    System.exit(new PaperExperiments().execute(arguments));
  }

  @Override
  protected boolean measure(boolean quick) throws IOException, SQLException {
    List<Integer> budgets = quick ? List.of(125, 500) : List.of(125, 250, 500, 1_000, 2_000, 4_000);
    int runs = quick ? 3 : 200;
    for (Part part : parts) {
      switch (part) {
        case ALLOCATION -> allocation(quick);
        case RANDOMNESS -> randomness(PossibleSamples.measure(budgets, runs));
        case ERROR -> {
          Results errors = SamplingError.measure(budgets, runs);
          save(errors);
          String title = "Error in the sum of products";
          byBudget(
              errors.where("correlation", 0.5),
              "sampling-error",
              title,
              "method",
              SamplingError.ERROR);
        }
        case NOISE -> {
          Results errors = NoisyCounts.measure(budgets, runs);
          save(errors);
          byBudget(
              errors,
              "noisy-counts",
              "MaxRandJoin with noisy counts",
              "noise",
              SamplingError.ERROR);
        }
        case COST -> cost(quick);
      }
    }
    return true;
  }

  private void allocation(boolean quick) throws IOException {
    save(PossibleSamples.table());
    Results single = AllocationError.measure(AllocationError.SINGLE, quick);
    save(single);
    String title = "Allocation error, one stratum";
    draw(
        new Chart(
            "allocation-single", title, "reading", Axis.linear("population"), Axis.linear("MSE")),
        single);
    save(AllocationError.measure(AllocationError.MULTIPLE, quick));
  }

  private void randomness(Results samples) throws IOException {
    save(samples);
    String title = "Possible samples against Ripple Join, by input rows k";
    draw(
        new Chart(
            "possible-samples",
            title,
            "method",
            Axis.log("k"),
            Axis.linear(PossibleSamples.OVER_RIPPLE)),
        samples.where(
            "method",
            "MAXRAND OPTIMAL",
            SamplingError.PAPER,
            SamplingError.MAXRAND,
            SamplingError.RIPPLE));
  }

  private void byBudget(Results results, String name, String title, String series, String measure)
      throws IOException {
    draw(
        new Chart(name, title + ", by input rows k", series, Axis.log("k"), Axis.log(measure)),
        results);
  }

  private void cost(boolean quick) throws IOException, SQLException {
    try (SqlSampler sql = new SqlSampler()) {
      GroupSampleCost cost = new GroupSampleCost(sql, quick);
      Results byRate = cost.byRate();
      save(byRate);
      drawCost(byRate, "rate", "by sampling rate (skews 0 and 1)", Axis.log(GroupSampleCost.RATE));
      Results bySkew = cost.bySkew();
      save(bySkew);
      drawCost(
          bySkew.where("skew of the left input", 0),
          "skew",
          "by skew (a uniform left input, rate 0.01%)",
          Axis.linear(GroupSampleCost.RIGHT_SKEW));
    }
  }

  private void drawCost(Results results, String name, String title, Axis x) throws IOException {
    draw(
        new Chart(
            "tuples-by-" + name,
            "Intermediate tuples " + title,
            "method",
            x,
            Axis.log(GroupSampleCost.TUPLES)),
        results.where(
            "method",
            GroupSampleCost.ORIGINAL,
            GroupSampleCost.PARTITION,
            GroupSampleCost.ENHANCED));
    draw(
        new Chart("time-by-" + name, "Time " + title, "method", x, Axis.log(GroupSampleCost.TIME)),
        results);
  }
}
