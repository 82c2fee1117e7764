package org.joinsample.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Predicate;

/**
 * Runs a sampler for the seeds 0, 1, 2, ... and compares what it draws with the enumerated join.
 *
 * <p>Each assertion rejects a correct sampler with a chance of at most {@link #FALSE_ALARM}, by a
 * union bound over everything that it tests. For inclusion counts that rests on Hoeffding's
 * relative-entropy bound, and is rigorous. For totals it rests on the normal approximation of a
 * mean over hundreds of seeds, with a safety factor.
 */
public final class Fairness<T> {
  public static final double FALSE_ALARM = 1e-6;

  /** Seven standard errors: 3e-12 per total if the mean is normal, which leaves room for skew. */
  private static final double STANDARD_ERRORS = 7;

  /** A total is tested once this many rows are expected to add to it. */
  private static final int ROWS_PER_TOTAL = 200;

  /** A sampled row. */
  public record Weighted<T>(T row, double weight) {}

  private final List<T> join;
  private final Map<T, Integer> indexes = new HashMap<>();
  private final List<List<Weighted<T>>> samples = new ArrayList<>();

  private Fairness(List<T> join) {
    this.join = join;
    join.forEach(row -> indexes.put(row, indexes.size()));
    assertThat(indexes).as("the join's rows must be told apart").hasSameSizeAs(join);
  }

  /** Draws the samples, and asserts that every row in them is a row of the join. */
  public static <T> Fairness<T> of(
      List<T> join, int seeds, LongFunction<List<Weighted<T>>> sampler) {
    Fairness<T> fairness = new Fairness<>(join);
    for (long seed = 0; seed < seeds; seed++) {
      List<Weighted<T>> sample = sampler.apply(seed);
      for (Weighted<T> drawn : sample) {
        if (!fairness.indexes.containsKey(drawn.row())) {
          throw new AssertionError("seed " + seed + " drew " + drawn.row() + ", not in the join");
        }
      }
      fairness.samples.add(sample);
    }
    return fairness;
  }

  /** Returns the samples, by seed. */
  public List<List<Weighted<T>>> samples() {
    return samples;
  }

  /** Asserts that each sample has exactly this many rows, and that all rows are equally likely. */
  public Fairness<T> assertEqualChances(int size, boolean withReplacement) {
    for (List<Weighted<T>> sample : samples) {
      assertThat(sample.size()).as("sample size").isEqualTo(size);
    }
    if (!withReplacement) {
      assertNoRepeats();
    }
    long[] counts = inclusions(Integer.MAX_VALUE);
    long trials = (long) samples.size() * (withReplacement ? size : 1);
    double chance = (withReplacement ? 1.0 : size) / join.size();
    for (int row = 0; row < counts.length; row++) {
      check(join.get(row), counts[row], trials, chance, counts.length);
    }
    return this;
  }

  /** Asserts that every row is equally likely to come first, as a LIMIT needs. */
  public Fairness<T> assertRandomOrder() {
    long[] counts = inclusions(1);
    for (int row = 0; row < counts.length; row++) {
      check(
          "first: " + join.get(row), counts[row], samples.size(), 1.0 / join.size(), counts.length);
    }
    return this;
  }

  /** Asserts that every pair of rows is drawn together as often as in a simple random sample. */
  public Fairness<T> assertEqualPairChances(int size, boolean withReplacement) {
    int rows = join.size();
    long[][] together = new long[rows][rows];
    for (List<Weighted<T>> sample : samples) {
      int[] drawn = sample.stream().mapToInt(w -> indexes.get(w.row())).distinct().toArray();
      for (int first : drawn) {
        for (int second : drawn) {
          together[first][second]++;
        }
      }
    }
    double chance =
        withReplacement
            ? 1 - 2 * Math.pow(1 - 1.0 / rows, size) + Math.pow(1 - 2.0 / rows, size)
            : size * (size - 1.0) / (rows * (rows - 1.0));
    for (int first = 0; first < rows; first++) {
      for (int second = 0; second < first; second++) {
        Object pair = List.of(join.get(first), join.get(second));
        check(pair, together[first][second], samples.size(), chance, rows * (rows - 1L) / 2);
      }
    }
    return this;
  }

  /**
   * Asserts that each row has one weight, and is drawn with the chance one over it. A row that was
   * never drawn is held to the largest weight seen.
   */
  public Fairness<T> assertChancesMatchWeights() {
    assertNoRepeats();
    double[] weights = new double[join.size()];
    for (List<Weighted<T>> sample : samples) {
      for (Weighted<T> drawn : sample) {
        int row = indexes.get(drawn.row());
        if (weights[row] != 0 && Math.abs(drawn.weight() / weights[row] - 1) > 1e-9) {
          throw new AssertionError(drawn + " also had the weight " + weights[row]);
        }
        weights[row] = drawn.weight();
      }
    }
    double largest = Arrays.stream(weights).max().orElse(1);
    long[] counts = inclusions(Integer.MAX_VALUE);
    for (int row = 0; row < counts.length; row++) {
      double weight = weights[row] > 0 ? weights[row] : Math.max(1, largest);
      check(join.get(row), counts[row], samples.size(), 1 / weight, counts.length);
    }
    return this;
  }

  /** Asserts that the weights add up, on average, to the size of the join and of each group. */
  public Fairness<T> assertUnbiased(Function<T, ?> groupOf) {
    Map<Object, Long> sizes = new HashMap<>();
    join.forEach(row -> sizes.merge(groupOf.apply(row), 1L, Long::sum));
    checkTotal("the join", join.size(), row -> true);
    sizes.forEach(
        (group, size) -> checkTotal(group, size, row -> Objects.equals(group, groupOf.apply(row))));
    return this;
  }

  private void checkTotal(Object name, long size, Predicate<T> member) {
    double drawnPerRow = samples.stream().mapToDouble(List::size).sum() / join.size();
    if (drawnPerRow * size < ROWS_PER_TOTAL) {
      return;
    }
    double[] totals =
        samples.stream()
            .mapToDouble(
                s ->
                    s.stream()
                        .filter(w -> member.test(w.row()))
                        .mapToDouble(Weighted::weight)
                        .sum())
            .toArray();
    double mean = Arrays.stream(totals).average().orElseThrow();
    double squares = Arrays.stream(totals).map(total -> (total - mean) * (total - mean)).sum();
    double error = Math.sqrt(squares / (totals.length - 1) / totals.length);
    // A total that nearly never varies shows too little of its spread; allow a few stray rows.
    double heaviest =
        samples.stream().flatMap(List::stream).mapToDouble(Weighted::weight).max().orElse(0);
    double allowed = STANDARD_ERRORS * (error + 3 * heaviest / totals.length);
    assertThat(mean).as("mean total weight of %s", name).isCloseTo(size, within(allowed));
  }

  private void assertNoRepeats() {
    for (List<Weighted<T>> sample : samples) {
      assertThat(sample.stream().map(Weighted::row).distinct().count())
          .as("distinct rows")
          .isEqualTo(sample.size());
    }
  }

  private long[] inclusions(int firstRows) {
    long[] counts = new long[join.size()];
    samples.forEach(s -> s.stream().limit(firstRows).forEach(w -> counts[indexes.get(w.row())]++));
    return counts;
  }

  /** Fails if a count is too far from its mean, as one of so many two-sided tests. */
  public static void check(Object what, long count, long trials, double chance, long tests) {
    double share = (double) count / trials;
    double entropy = term(share, Math.min(chance, 1)) + term(1 - share, Math.max(1 - chance, 0));
    if (trials * entropy > Math.log(2 * tests / FALSE_ALARM)) {
      throw new AssertionError(
          what + " was drawn " + count + " times; expected about " + trials * chance);
    }
  }

  private static double term(double seen, double expected) {
    return seen == 0 ? 0 : seen * Math.log(seen / expected);
  }
}
