package org.joinsample.internal.algorithm.estimate;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.function.LongToIntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * MaxRandJoin's design: the join of independent stratified samples of the inputs.
 *
 * <p>Seen from one input, the estimate is a stratified sum of what each drawn row contributes. The
 * variance of that sum counts the correlation of result rows that share a row of this input. It
 * also holds every interaction with the other inputs, so the whole variance lies between the
 * largest of the inputs' variances and their sum. {@link SquaredTotal} finds where.
 *
 * <p>A row with many partners, such as a popular key's, brings a large part of the join or none of
 * it, and a sample that lacks it shows no sign of it. The counts do, so the variance of rows that
 * may go unseen is scaled up where the sample has less than its share of their squared partners.
 */
public final class ProductDesign implements Design {
  /**
   * The steps that the interactions may take, which triple with each input. Past it the sum is
   * used, which errs wide by at most the square root of the number of inputs.
   */
  private static final double MOST_STEPS = 1e8;

  private final List<Factor> factors;

  /** By how much of itself each input's variance of rare cells falls short. */
  private final Supplier<double[]> shortfalls;

  /**
   * Describes a sample by its inputs' samples, and each one's {@link RareKeyVariance#shortfall}.
   */
  public ProductDesign(List<Factor> factors, double[] shortfalls) {
    this.factors = List.copyOf(factors);
    this.shortfalls = () -> shortfalls;
  }

  /** Describes a sample by its inputs' samples alone. */
  public ProductDesign(List<Factor> factors) {
    this(factors, new double[factors.size()]);
  }

  /**
   * Describes a sample by its inputs' samples and the join's counts.
   *
   * @param joinRows for each input and cell, the join rows that the cell's rows take part in. It is
   *     asked once, with the first margin, and after the sample's own work is over.
   */
  public ProductDesign(List<Factor> factors, Supplier<double[][]> joinRows) {
    this.factors = List.copyOf(factors);
    this.shortfalls =
        Suppliers.memoize(
            () -> {
              double[][] counted = joinRows.get();
              return IntStream.range(0, counted.length)
                  .mapToDouble(input -> factors.get(input).shortfall(counted[input]))
                  .toArray();
            });
  }

  /** One input's sample. */
  public static final class Factor {
    private final double rate;
    private final double[] sizes;
    private final long[] quotas;
    private final IntToLongFunction rankOf;
    private final LongToIntFunction cellOf;

    /** Built when the first margin is asked for, which most samples never do. */
    private final Supplier<DrawnStrata> strata;

    /**
     * Describes it.
     *
     * @param fixedTotal whether the quotas were rounded to make a fixed total, or independently
     * @param rankOf the input row that a result row uses; negative for padding
     * @param cellOf the cell of a rank, which must not fall as the rank rises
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
      strata =
          Suppliers.memoize(
              () -> new DrawnStrata(rate, sizes, quotas, id -> true, fixedTotal, false));
    }

    /** Compares the rare cells' true variance of the join's count with what the sample shows. */
    private double shortfall(double[] joinRows) {
      return new RareKeyVariance(rate, Arrays.stream(joinRows).max().orElse(1))
          .add(sizes, quotas, joinRows)
          .shortfall();
    }

    private InputView view(int[] rows, double[] values) {
      DrawnStrata drawn = strata.get();
      long[] ranks = Arrays.stream(rows).mapToLong(rankOf).toArray();
      return InputView.of(drawn, ranks, rank -> drawn.find(cellOf.applyAsInt(rank)), values);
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
  public double total(int[] rows, double[] values) {
    return IntStream.range(0, rows.length).mapToDouble(i -> values[i] * weight(rows[i])).sum();
  }

  @Override
  public Spread spread(int[] rows, double[] values) {
    // A weight's square need not fit a double.
    double scale = Arrays.stream(rows).mapToDouble(this::weight).max().orElse(1);
    double[] weighted = new double[rows.length];
    Arrays.setAll(weighted, i -> values[i] * (weight(rows[i]) / scale));
    List<InputView> inputs = new ArrayList<>();
    double unseen = 0;
    for (int input = 0; input < factors.size(); input++) {
      if (factors.get(input).rate < 1) {
        InputView view = factors.get(input).view(rows, weighted);
        inputs.add(view);
        unseen += shortfalls.get()[input] * view.sum().ofRareStrata();
      }
    }
    double least = 0;
    double most = 0;
    double cubes = 0;
    double noise = 0;
    double freedom = rows.length - 1.0;
    for (InputView input : inputs) {
      least = Math.max(least, input.sum().variance());
      most += input.sum().variance();
      cubes += input.sum().cubes();
      noise += input.sum().noise();
      freedom = Math.min(freedom, input.observations() - 1);
    }
    if (most == 0) {
      return Spread.of(scale, 0, 0, freedom);
    }
    double variance = most;
    if (inputs.size() <= 2 || rows.length * Math.pow(3, inputs.size()) <= MOST_STEPS) {
      double total = Arrays.stream(weighted).sum();
      double unbiased = total * total - new SquaredTotal(inputs).estimate(weighted);
      variance = Math.max(least, Math.min(most, unbiased));
    }
    freedom = Math.min(freedom, Math.max(1, most * most / noise));
    return Spread.of(scale, variance + unseen, cubes * variance / most, freedom)
        .ofProduct(scale * Arrays.stream(weighted).map(Math::abs).sum());
  }
}
