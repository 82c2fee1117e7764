package org.joinsample.internal.algorithm.estimate;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.function.LongToIntFunction;
import org.joinsample.internal.algorithm.util.RadixSort;
import org.joinsample.internal.algorithm.util.Ranks;

/**
 * MaxRandJoin's design: the join of independent stratified samples of the inputs.
 *
 * <p>The variance of an estimate t of a total T is E[t^2] - T^2, so t^2 less an unbiased estimate
 * of T^2 estimates it. For one input that estimate is a quadratic form with four terms: all pairs
 * of rows, less pairs that share an input row, less pairs that share a cell, plus a term for a
 * fixed number of draws. The inputs are independent, so for the join the forms multiply. This
 * counts the correlation of rows that share input rows, and gives the strata their due.
 *
 * <p>A cell with one drawn row shows nothing of its spread, and is treated as unstratified, which
 * errs wide.
 */
public final class ProductDesign implements Design {
  private final List<Factor> factors;

  /** Describes a sample by its inputs' samples. */
  public ProductDesign(List<Factor> factors) {
    this.factors = List.copyOf(factors);
  }

  /** One input's sample. */
  public static final class Factor {
    private final double rate;
    private final double[] sizes;
    private final long[] quotas;
    private final IntToLongFunction rankOf;
    private final LongToIntFunction cellOf;
    private final double tradedRounding;

    /**
     * Describes it.
     *
     * @param fixedTotal whether the quotas were rounded to make a fixed total, or independently
     * @param rankOf the input row that a result row uses; negative for padding
     */
    public Factor(
        double rate,
        boolean fixedTotal,
        double[] sizes,
        long[] quotas,
        IntToLongFunction rankOf,
        LongToIntFunction cellOf) {
      this.rate = rate;
      this.sizes = sizes;
      this.quotas = quotas;
      this.rankOf = rankOf;
      this.cellOf = cellOf;
      double sum = 0;
      for (int cell = 0; fixedTotal && cell < sizes.length; cell++) {
        sum += quotas[cell] > 0 ? rounding(cell) : 0;
      }
      this.tradedRounding = sum < 1e-9 ? 0 : sum;
    }

    private double rounding(int cell) {
      return Design.roundingVariance(rate * sizes[cell]);
    }

    private double sameRow(int cell) {
      double drawn = (double) quotas[cell];
      return drawn < 2
          ? 0
          : (1 - drawn / sizes[cell]) * (drawn - rounding(cell) / drawn) / (drawn - 1);
    }

    private double sameCell(int cell) {
      double drawn = (double) quotas[cell];
      return drawn < 2
          ? Math.max(1 - 1 / sizes[cell], 0) * (1 - rounding(cell)) + rounding(cell)
          : rounding(cell) / (drawn * drawn) - sameRow(cell) / drawn;
    }
  }

  @Override
  public double weight(int row) {
    double weight = 1;
    for (Factor factor : factors) {
      weight /= factor.rankOf.applyAsLong(row) < 0 ? 1 : factor.rate;
    }
    return weight;
  }

  @Override
  public boolean isCensus() {
    return factors.stream().allMatch(factor -> factor.rate == 1);
  }

  @Override
  public Variance variance(int[] rows, double[] values) {
    double[] weighted = new double[rows.length];
    Arrays.setAll(weighted, i -> values[i] * weight(rows[i]));
    double total = Arrays.stream(weighted).sum();
    // The sampled input with the fewest distinct rows limits what the sample can tell.
    long observations = rows.length;
    for (Factor factor : factors) {
      long[] ranks = Arrays.stream(rows).mapToLong(factor.rankOf).toArray();
      long padded = Arrays.stream(ranks).filter(rank -> rank < 0).count();
      long distinct = Arrays.stream(ranks).filter(rank -> rank >= 0).distinct().count();
      observations = factor.rate == 1 ? observations : Math.min(observations, padded + distinct);
    }
    double variance = total * total - squaredTotal(rows, weighted, 0);
    // A clearly negative estimate says only that the sample is too small.
    return variance < -1e-9 * total * total
        ? Variance.UNKNOWN
        : new Variance(Math.max(0, variance), (double) observations - 1);
  }

  /** Applies the forms of the inputs from {@code input} on. */
  private double squaredTotal(int[] rows, double[] values, int input) {
    if (input == factors.size()) {
      double sum = Arrays.stream(values).sum();
      return sum * sum;
    }
    Factor factor = factors.get(input);
    if (rows.length == 1) {
      return squaredTotal(rows, values, input + 1) * diagonal(factor, rows[0]);
    }
    long[] ranks = Arrays.stream(rows).mapToLong(factor.rankOf).toArray();
    int[] order = RadixSort.identity(rows.length);
    LongArrays.stableSort(ranks);
    IntArrays.stableSort(
        order,
        (a, b) ->
            Long.compare(factor.rankOf.applyAsLong(rows[a]), factor.rankOf.applyAsLong(rows[b])));
    int first = Ranks.lowerBound(ranks, 0, ranks.length, 0);
    int[] cells = new int[rows.length];
    double[] traded = new double[rows.length];
    for (int i = first; i < rows.length; i++) {
      cells[i] = factor.cellOf.applyAsInt(ranks[i]);
      traded[order[i]] =
          values[order[i]] * factor.rounding(cells[i]) / (double) factor.quotas[cells[i]];
    }
    double result = squaredTotal(rows, values, input + 1);
    if (factor.tradedRounding > 0) {
      result += squaredTotal(rows, traded, input + 1) / factor.tradedRounding;
    }
    for (int end = first + 1, rowStart = first, cellStart = first; end <= rows.length; end++) {
      int cell = cells[end - 1];
      if (end == rows.length || ranks[end] != ranks[rowStart]) {
        result -= part(factor.sameRow(cell), rows, values, order, rowStart, end, input + 1);
        rowStart = end;
      }
      if (end == rows.length || cells[end] != cell) {
        result -= part(factor.sameCell(cell), rows, values, order, cellStart, end, input + 1);
        cellStart = end;
      }
    }
    return result;
  }

  private double part(
      double coefficient, int[] rows, double[] values, int[] order, int from, int to, int input) {
    if (coefficient == 0) {
      return 0;
    }
    int[] someRows = Arrays.stream(order, from, to).map(i -> rows[i]).toArray();
    double[] someValues = Arrays.stream(order, from, to).mapToDouble(i -> values[i]).toArray();
    return coefficient * squaredTotal(someRows, someValues, input);
  }

  private static double diagonal(Factor factor, int row) {
    long rank = factor.rankOf.applyAsLong(row);
    if (rank < 0) {
      return 1;
    }
    int cell = factor.cellOf.applyAsInt(rank);
    double traded = factor.rounding(cell) / (double) factor.quotas[cell];
    return 1
        - factor.sameRow(cell)
        - factor.sameCell(cell)
        + (factor.tradedRounding > 0 ? traded * traded / factor.tradedRounding : 0);
  }
}
