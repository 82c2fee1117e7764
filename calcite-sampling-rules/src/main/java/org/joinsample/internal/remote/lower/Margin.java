package org.joinsample.internal.remote.lower;

import static org.joinsample.internal.remote.lower.Expr.col;
import static org.joinsample.internal.remote.lower.Expr.integer;
import static org.joinsample.internal.remote.lower.Expr.real;
import static org.joinsample.internal.remote.lower.Expr.when;

import com.google.common.math.LongMath;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.joinsample.ErrorCode;
import org.joinsample.SampleSpec;
import org.joinsample.internal.algorithm.estimate.Design;
import org.joinsample.internal.algorithm.estimate.ProductDesign;
import org.joinsample.internal.algorithm.estimate.SimpleDesign;
import org.joinsample.internal.algorithm.estimate.StratifiedDesign;
import org.joinsample.internal.planner.rel.JoinSample;

/**
 * The margin of one estimate, by the variance formulas of the classes in {@code
 * algorithm.estimate}. Each is a sum over pairs of rows, which a window turns into one over rows.
 */
final class Margin {
  private static final int MAX_FACTORS = 6;
  private static final int TABULATED_DEGREES = 20;
  private static final Expr ZERO = real(0);
  private static final Expr ONE = real(1);
  private static final Expr TWO = real(2);

  private final SampleSpec spec;
  private final int inputs;
  private final Sums sums;
  private final Expr counted;
  private final Expr value;

  private record Variance(Expr value, Expr observations) {}

  /**
   * Prepares the margin of a weighted total.
   *
   * @param counted 1 in the rows that have a value, and else NULL
   */
  Margin(JoinSample sample, Sums sums, Expr counted, Expr value) {
    this.spec = sample.clause().spec();
    this.inputs = sample.getInputs().size();
    this.sums = sums;
    this.counted = counted;
    this.value = sums.perRow(value.orElse(ZERO).times(col(Columns.WEIGHT)));
  }

  /** Returns half the width of the confidence interval, over the aggregate's columns. */
  Expr at(double level) {
    Variance variance =
        switch (spec.method()) {
          case GROUP -> simple();
          case STRAT -> stratified();
          case MAXRAND -> product();
        };
    // Rounding can leave a variance just below zero. A clearly negative one tells nothing.
    Expr total = sums.sum(value);
    Expr noise = real(-1e-9).times(total.times(total).plus(sums.sum(value.times(value))));
    Expr known = TWO.notAbove(variance.observations()).and(noise.notAbove(variance.value()));
    Expr quantile = student(level, variance.observations().minus(ONE));
    Expr margin = when(known, quantile.times(variance.value().atLeast(ZERO).power(0.5)));
    Expr census = sums.constant(Columns.JOIN_SIZE).notAbove(sums.constant(Columns.SAMPLE_SIZE));
    return spec.withReplacement() ? margin : when(census, ZERO, margin);
  }

  /** See {@link SimpleDesign}. */
  private Variance simple() {
    return new Variance(sums.sum(withinStratum(ZERO)), sums.sum(counted));
  }

  /**
   * See {@link StratifiedDesign}. A singleton row's distance is all taken as within its stratum.
   */
  private Variance stratified() {
    Expr quota = col(Columns.quota(0)).asDouble();
    Expr size = col(Columns.size(0));
    Expr rounding = rounding(size.times(col(Columns.SAMPLE_SIZE)).over(col(Columns.JOIN_SIZE)));
    Expr spread = sums.perRow(when(quota.equalTo(ONE).and(ONE.lessThan(size)), ONE, rounding));
    Expr roundings = sums.constant(sums.add(rounding.over(quota).sumOver(List.of())));
    Expr spreads = sums.constant(sums.add(spread.over(quota).sumOver(List.of())));
    Expr part = value.over(quota);
    Expr common =
        when(ZERO.lessThan(roundings), sums.sum(rounding.times(part)).over(roundings), ZERO);
    Expr between =
        sums.sum(spread.times(part).times(stratumMean()))
            .minus(TWO.times(common).times(sums.sum(spread.times(part))))
            .plus(common.times(common).times(spreads));
    return new Variance(between.plus(sums.sum(withinStratum(rounding))), sums.sum(counted));
  }

  private Expr withinStratum(Expr rounding) {
    Expr quota = col(Columns.quota(0)).asDouble();
    Expr unsampled = spec.withReplacement() ? ONE : ONE.minus(quota.over(col(Columns.size(0))));
    Expr factor = unsampled.times(quota.minus(rounding.over(quota))).over(quota.minus(ONE));
    return when(ONE.lessThan(quota), factor.times(value).times(value.minus(stratumMean())), ZERO);
  }

  private Expr stratumMean() {
    Expr total = value.sumOver(Relation.names(sums.group(), Columns.stratum(0)));
    return sums.perRow(total.over(col(Columns.quota(0)).asDouble()));
  }

  /**
   * See {@link ProductDesign}. In each input two rows may be any pair, share a key, or share a row.
   * Each row is repeated for every combination of those, so that one window sums them all.
   */
  private Variance product() {
    if (inputs > MAX_FACTORS) {
      throw ErrorCode.NOT_TRANSLATABLE.exception(
          "a margin under MAXRAND has more than " + MAX_FACTORS + " inputs; write STRAT or GROUP");
    }
    String pattern = sums.add(integer(0)) + "_pattern";
    sums.transform(rows -> rows.repeat(integer(LongMath.pow(3, inputs)), pattern));
    List<String> pairs = new ArrayList<>(Relation.names(sums.group(), pattern));
    List<String> identity = new ArrayList<>();
    Expr coefficient = ONE;
    for (int input = 0; input < inputs; input++) {
      Expr digit = col(pattern).over(integer(LongMath.pow(3, input))).mod(integer(3));
      Expr any = digit.equalTo(integer(0));
      Expr byRow = digit.equalTo(integer(1));
      Expr row = col(Columns.row(input));
      pairs.add(sums.add(when(any, integer(0), when(byRow, row, col(Columns.stratum(input))))));
      identity.add(Columns.row(input));
      Expr shared = ZERO.minus(sharing(input, byRow).orElse(ZERO));
      coefficient = coefficient.times(sums.perRow(when(any, ONE, shared)));
    }
    Expr first = col(pattern).equalTo(integer(0));
    Expr term = sums.perRow(when(first, ZERO, coefficient.times(value.sumOver(pairs))));
    Expr partners = sums.perRow(term.sumOver(identity));
    sums.transform(rows -> rows.where(first));
    Expr observations = sums.sum(counted);
    for (String row : identity) {
      // A padded row is an observation of its own.
      Expr id = when(counted.isPresent(), col(row).orElse(col(Columns.ORDER)));
      observations = observations.atMost(sums.countDistinct(id));
    }
    return new Variance(ZERO.minus(sums.sum(value.times(partners))), observations);
  }

  /** Returns the coefficient of pairs that share one input's row, or else its key. */
  private Expr sharing(int input, Expr byRow) {
    Expr quota = col(Columns.quota(input)).asDouble();
    Expr size = col(Columns.size(input));
    Expr rounding = rounding(col(Columns.RATE).times(size));
    Expr singleton = quota.lessThan(TWO);
    Expr unsampled = ONE.minus(quota.over(size));
    Expr sameRow =
        sums.perRow(
            when(
                singleton,
                ZERO,
                unsampled.times(quota.minus(rounding.over(quota))).over(quota.minus(ONE))));
    Expr sameKey =
        when(
            singleton,
            unsampled.times(ONE.minus(rounding)).plus(rounding),
            rounding.over(quota).minus(sameRow).over(quota));
    return sums.perRow(when(byRow, sameRow, sameKey));
  }

  /** See {@link Design#roundingVariance}. */
  private Expr rounding(Expr exact) {
    Expr share = sums.perRow(exact);
    Expr fraction = share.minus(share.floor());
    return sums.perRow(
        when(share.lessThan(ONE), ONE.minus(share), fraction.times(ONE.minus(fraction))));
  }

  /** Student's quantile: a table, and past it the Cornish-Fisher series, good to five digits. */
  private static Expr student(double level, Expr degrees) {
    double chance = (1 + level) / 2;
    List<Expr> cases = new ArrayList<>();
    for (int few = 1; few <= TABULATED_DEGREES; few++) {
      cases.add(degrees.equalTo(real(few)));
      cases.add(real(new TDistribution(null, few).inverseCumulativeProbability(chance)));
    }
    double z = new NormalDistribution(null, 0, 1).inverseCumulativeProbability(chance);
    double s = z * z;
    double[] terms = {
      z * ((((79 * s + 776) * s + 1482) * s - 1920) * s - 945) / 92160,
      z * (((3 * s + 19) * s + 17) * s - 15) / 384,
      z * ((5 * s + 16) * s + 3) / 96,
      z * (s + 1) / 4
    };
    Expr series = ZERO;
    for (double term : terms) {
      series = series.plus(real(term)).over(degrees);
    }
    cases.add(series.plus(real(z)));
    return Expr.call(SqlStdOperatorTable.CASE, cases);
  }
}
