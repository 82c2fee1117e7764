package org.joinsample.internal.algorithm.estimate;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import org.joinsample.internal.algorithm.util.RadixSort;

/**
 * Estimates the square of a join's total from the join of its inputs' samples.
 *
 * <p>The variance of an estimate t of T is E[t^2] - T^2, so t^2 less an unbiased estimate of T^2
 * estimates it. For one input that estimate is t^2 less the variance of {@link StratifiedSum}, a
 * quadratic form with four terms: all pairs of rows, less pairs that share an input row, less pairs
 * that share a stratum, plus a term for a fixed number of draws:
 *
 * <pre>
 * (sum of y)^2  -  sum over input rows of a y_i^2  -  sum over strata of b y_h^2  +  (sum of r_h y_h / n_h)^2 / sum of r_h
 * </pre>
 *
 * <p>Here y_i and y_h are the totals of one input row and of one stratum. The factors a and b come
 * from expanding that variance, so they share its heuristic for singletons. The inputs are
 * independent, so for the join the forms multiply: each term's square is replaced by the next
 * input's form.
 */
final class SquaredTotal {
  private final List<InputView> inputs;
  private final double[] singletonShares;

  SquaredTotal(List<InputView> inputs) {
    this.inputs = inputs;
    this.singletonShares =
        inputs.stream().mapToDouble(input -> input.sum().singletonShare()).toArray();
  }

  /** Returns the estimate, given each result row's weighted value. */
  double estimate(double[] values) {
    return form(0, RadixSort.identity(values.length), values);
  }

  /** Applies the forms of the inputs from {@code input} on. Each row's value is at its index. */
  private double form(int input, int[] unsorted, double[] values) {
    if (input == inputs.size()) {
      double sum = 0;
      for (int row : unsorted) {
        sum += values[row];
      }
      return sum * sum;
    }
    if (unsorted.length == 1) {
      return diagonal(input, unsorted[0]) * form(input + 1, unsorted, values);
    }
    long[] ranks = inputs.get(input).ranks();
    int[] strataOf = inputs.get(input).strataOf();
    int[] rows = unsorted.clone();
    IntArrays.unstableSort(rows, (a, b) -> Long.compare(ranks[a], ranks[b]));
    double result = form(input + 1, rows, values) + traded(input, rows, values);
    for (int end = 1, rowStart = 0, stratumStart = 0; end <= rows.length; end++) {
      if (end < rows.length && ranks[rows[end]] == ranks[rows[rowStart]]) {
        continue;
      }
      int stratum = strataOf[rows[rowStart]];
      boolean stratumEnds = end == rows.length || strataOf[rows[end]] != stratum;
      if (stratum >= 0) {
        double sameRow = inputs.get(input).strata().within(stratum);
        double sameStratum = stratumEnds ? sameStratum(input, stratum) : 0;
        result -=
            stratumStart == rowStart
                ? part(sameRow + sameStratum, input, rows, rowStart, end, values)
                : part(sameRow, input, rows, rowStart, end, values)
                    + part(sameStratum, input, rows, stratumStart, end, values);
      }
      rowStart = end;
      stratumStart = stratumEnds ? end : stratumStart;
    }
    return result;
  }

  private double part(double factor, int input, int[] rows, int from, int to, double[] values) {
    return factor == 0 ? 0 : factor * form(input + 1, Arrays.copyOfRange(rows, from, to), values);
  }

  private double sameStratum(int input, int stratum) {
    DrawnStrata strata = inputs.get(input).strata();
    double count = strata.count(stratum);
    return (strata.rounding(stratum) / count - strata.within(stratum)) / count
        + singletonShares[input] * strata.singletonFactor(stratum);
  }

  /** Returns the term for a fixed number of draws. The values are changed meanwhile. */
  private double traded(int input, int[] rows, double[] values) {
    if (!trades(input)) {
      return 0;
    }
    double[] saved = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      saved[i] = values[rows[i]];
      values[rows[i]] *= tradedFactor(input, rows[i]);
    }
    double result = form(input + 1, rows, values);
    for (int i = 0; i < rows.length; i++) {
      values[rows[i]] = saved[i];
    }
    return result;
  }

  private boolean trades(int input) {
    DrawnStrata strata = inputs.get(input).strata();
    return strata.hasFixedTotal() && strata.allRounding() > 0;
  }

  private double tradedFactor(int input, int row) {
    DrawnStrata strata = inputs.get(input).strata();
    int stratum = inputs.get(input).strataOf()[row];
    return stratum < 0 || !trades(input)
        ? 0
        : strata.rounding(stratum) / strata.count(stratum) / Math.sqrt(strata.allRounding());
  }

  /** Returns one input's form for a single row whose value is 1. */
  private double diagonal(int input, int row) {
    int stratum = inputs.get(input).strataOf()[row];
    if (stratum < 0) {
      return 1;
    }
    double shared = inputs.get(input).strata().within(stratum) + sameStratum(input, stratum);
    return 1 - shared + Math.pow(tradedFactor(input, row), 2);
  }
}
