package org.joinsample.internal.algorithm.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/**
 * The variance of the plain sum of some values in a sample of {@link DrawnStrata}.
 *
 * <p>Stratum h has n_h drawn rows of its m_h, with the mean y_h and the sum of squared deviations
 * S_h. The variance is estimated as
 *
 * <pre>
 * sum of w_h S_h  +  sum of r_h (y_h - y)^2  +  c x sum of u_h (y_h - y')^2
 * </pre>
 *
 * <p>The first term is the spread within strata (Cochran, Sampling Techniques, 5.3), with w_h from
 * {@link DrawnStrata#within}. The second comes from rounding the shares at random (Hájek, 1964),
 * with r_h from {@link DrawnStrata#rounding(int)} and y the mean that r weights, or 0 if no total
 * is fixed.
 *
 * <p>The third is a heuristic. A <em>singleton</em> is a stratum with one drawn row, and no
 * estimate of the spread within it is unbiased. At most that is the spread between the singletons,
 * weighted by {@link DrawnStrata#singletonFactor} u_h about their mean y'. The share c falls below
 * 1 where neighbours in key order are alike, or where strata with two or three rows vary less
 * within than between.
 */
final class StratifiedSum {
  private static final int SMALL_STRATA_NEEDED = 10;

  /** A stratum that has values. */
  private record Cell(int stratum, Moments moments) {}

  private final DrawnStrata strata;
  private final List<Cell> cells = new ArrayList<>();
  private final Moments rounding;
  private final double ofSingletons;
  private double variance;
  private double cubes;
  private double noise;
  private double ofRareStrata;

  /**
   * Estimates it.
   *
   * @param strataOf each value's stratum, ascending
   */
  StratifiedSum(DrawnStrata strata, int[] strataOf, double[] values) {
    this.strata = strata;
    for (int from = 0, to = 1; to <= values.length; to++) {
      if (to == values.length || strataOf[to] != strataOf[from]) {
        addCell(strataOf[from], Arrays.copyOfRange(values, from, to));
        from = to;
      }
    }
    rounding =
        strata.hasFixedTotal()
            ? means(cells, strata::rounding, strata.size(), strata.allRounding())
            : Moments.about(
                0, cells.size(), this::mean, i -> strata.rounding(cells.get(i).stratum()), 0);
    List<Cell> singletons = where(stratum -> strata.singletonPlace(stratum) >= 0);
    Moments ofOneRow =
        means(
            singletons,
            strata::singletonFactor,
            strata.singletonStrata(),
            strata.allSingletonFactors());
    double withinShare = Math.min(1, Math.min(byNeighbours(singletons), bySmallStrata()));
    ofSingletons = withinShare * ofOneRow.squares();
    variance += rounding.squares() + ofSingletons;
    cubes += withinShare * ofOneRow.cubes();
    for (Cell cell : where(strata::isRare)) {
      // A stratum that might have gone unseen is as skewed as a row of a simple random sample.
      double distance = cell.moments().mean() - rounding.mean();
      double part = strata.rounding(cell.stratum()) * distance * distance;
      ofRareStrata += part;
      cubes += part * strata.rounding(cell.stratum()) * distance;
    }
  }

  double variance() {
    return variance;
  }

  /** Returns the part of the variance that comes from drawing or missing the rare strata. */
  double ofRareStrata() {
    return ofRareStrata;
  }

  /** Returns about the sum's third cumulant. */
  double cubes() {
    return cubes;
  }

  /**
   * Returns Satterthwaite's denominator: the squared variance over it is the degrees of freedom.
   */
  double noise() {
    return noise;
  }

  /** Returns the mean value of a row that rounding adds or takes. */
  double meanOfRoundedRows() {
    return rounding.mean();
  }

  /** Returns the variance within the singleton rows' strata, as a share of those rows' squares. */
  double singletonShare() {
    double squares =
        Moments.about(
                0, cells.size(), this::mean, i -> strata.singletonFactor(cells.get(i).stratum()), 0)
            .squares();
    return squares > 0 ? ofSingletons / squares : 0;
  }

  private void addCell(int stratum, double[] values) {
    double count = strata.count(stratum);
    double factor = strata.within(stratum);
    Moments moments = Moments.among(count, values);
    cells.add(new Cell(stratum, moments));
    variance += factor * moments.squares();
    cubes += Math.min(1, factor * factor) * moments.cubes();
    noise += count > 1 ? Math.pow(factor * moments.squares(), 2) / (count - 1) : 0;
  }

  /** Half the squared step between neighbours has the mean: their variance, or more. */
  private double byNeighbours(List<Cell> singletons) {
    int places = strata.singletonStrata();
    double spread = means(singletons, stratum -> 1, places, places).squares();
    if (spread == 0) {
      return 1;
    }
    double steps = 0;
    for (int i = 0; i < singletons.size(); i++) {
      Cell next = singletons.get((i + 1) % singletons.size());
      double here = singletons.get(i).moments().mean();
      double there = next.moments().mean();
      boolean adjacent =
          (strata.singletonPlace(singletons.get(i).stratum()) + 1) % places
              == strata.singletonPlace(next.stratum());
      steps += adjacent ? (here - there) * (here - there) : here * here + there * there;
    }
    return steps / 2 / spread;
  }

  /** The share is raised by its standard error, since it is borrowed. */
  private double bySmallStrata() {
    List<Cell> small = where(strata::isSmall);
    double within = 0;
    double total = means(small, stratum -> 1, strata.smallStrata(), strata.smallStrata()).squares();
    for (Cell cell : small) {
      within += cell.moments().squares() / (strata.count(cell.stratum()) - 1);
      total += cell.moments().squares() / strata.count(cell.stratum());
    }
    return small.size() < SMALL_STRATA_NEEDED || total == 0
        ? 1
        : within / total * (1 + Math.sqrt(2.0 / small.size()));
  }

  private List<Cell> where(IntPredicate stratum) {
    return cells.stream().filter(cell -> stratum.test(cell.stratum())).toList();
  }

  private double mean(int cell) {
    return cells.get(cell).moments().mean();
  }

  /** Returns the moments of some cells' means, among so many strata that weigh so much in all. */
  private static Moments means(
      List<Cell> some, IntToDoubleFunction weight, int places, double allWeight) {
    double present = some.stream().mapToDouble(cell -> weight.applyAsDouble(cell.stratum())).sum();
    return Moments.of(
        some.size(),
        i -> some.get(i).moments().mean(),
        i -> weight.applyAsDouble(some.get(i).stratum()),
        some.size() == places ? 0 : Math.max(0, allWeight - present));
  }
}
