package org.joinsample.examples.paper;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.examples.report.Results;
import org.joinsample.internal.algorithm.allocate.OptimalAllocation;
import org.joinsample.internal.algorithm.allocate.PaperAllocation;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.Seed;

/**
 * How far the published allocation is from the best one, over every way to split a population among
 * the cells.
 *
 * <p>Often several allocations are best, and the paper does not say which it compared with. Each
 * reading is reported. The mean over the ties is also what "the first one found" comes to, since
 * the cells come in every order.
 */
final class AllocationError {
  static final String PUBLISHED = "published";
  static final String NEAREST = "PAPER, nearest tie";
  static final String MEAN = "PAPER, mean of ties";
  static final String FARTHEST = "PAPER, farthest tie";
  static final String AT_LEAST_ONE = "PAPER, mean of ties, a row from each cell";
  static final String OPTIMAL = "OPTIMAL, nearest tie";

  /** Three inputs with one key each. */
  static final Setting SINGLE =
      new Setting(
          "allocation-single",
          3,
          5,
          15,
          100,
          List.of(
              new Published(150, 0.1109, 0.0069, 1),
              new Published(200, 0.1197, 0.0094, 2),
              new Published(300, 0.1377, 0.0135, 2),
              new Published(400, 0.1506, 0.0162, 2),
              new Published(500, 0.1598, 0.0180, 2),
              new Published(600, 0.1666, 0.0196, 2),
              new Published(700, 0.1720, 0.0208, 2),
              new Published(800, 0.1761, 0.0218, 2),
              new Published(900, 0.1794, 0.0226, 2),
              new Published(1000, 0.1821, 0.0232, 2)));

  /** Three inputs with three keys each. */
  static final Setting MULTIPLE =
      new Setting(
          "allocation-multiple",
          9,
          3,
          27,
          30,
          List.of(
              new Published(40, 0.1439, 0.0183, 1),
              new Published(45, 0.1714, 0.0221, 1),
              new Published(50, 0.1097, 0.0081, 1),
              new Published(55, 0.1087, 0.0128, 1)));

  /** Past this population OPTIMAL is tried on one case in ten, as it would take minutes. */
  private static final int OPTIMAL_ON_ALL_CASES = 300;

  /** A row of one of the paper's tables. */
  record Published(int population, double mse, double msre, int difference) {}

  /** One of the paper's two experiments. */
  record Setting(
      String name,
      int cells,
      int leastSize,
      int leastBudget,
      int mostBudget,
      List<Published> table) {}

  private final Setting setting;
  private final int optimalEvery;
  private final Map<String, Errors> readings = new LinkedHashMap<>();
  private final UniformRandomProvider random = new Seed(0).stream(Seed.Purpose.ALLOCATE);

  private AllocationError(Setting setting, int population) {
    this.setting = setting;
    this.optimalEvery = population > OPTIMAL_ON_ALL_CASES ? 10 : 1;
    split(new long[setting.cells()], 0, setting.leastSize(), population);
  }

  static Results measure(Setting setting, boolean quick) {
    Results results =
        new Results(setting.name(), "population", "reading", "MSE", "MSRE", "largest difference");
    for (Published row : setting.table().subList(0, quick ? 1 : setting.table().size())) {
      int population = row.population();
      results.add(population, PUBLISHED, row.mse(), row.msre(), row.difference());
      new AllocationError(setting, population)
          .readings.forEach(
              (name, sums) ->
                  results.add(
                      population,
                      name,
                      sums.squares / sums.cells,
                      sums.relative / sums.cells,
                      sums.largest));
    }
    return results;
  }

  /** Visits the sizes in ascending order only; each stands for all of its orders. */
  private void split(long[] sizes, int cell, int least, int rest) {
    if (cell == sizes.length - 1) {
      sizes[cell] = rest;
      compare(sizes);
      return;
    }
    for (int size = least; size * (sizes.length - cell) <= rest; size++) {
      sizes[cell] = size;
      split(sizes, cell + 1, size, rest - size);
    }
  }

  private void compare(long[] sizes) {
    double orders = 1;
    for (int cell = 0, equal = 0; cell < sizes.length; cell++) {
      equal = cell > 0 && sizes[cell] == sizes[cell - 1] ? equal + 1 : 1;
      orders *= (cell + 1.0) / equal;
    }
    ExhaustiveSearch search = new ExhaustiveSearch(sizes, setting.mostBudget(), 0);
    ExhaustiveSearch everyCell = new ExhaustiveSearch(sizes, setting.mostBudget(), 1);
    int[] exponents = new int[sizes.length];
    Arrays.fill(exponents, 1);
    for (int budget = setting.leastBudget(); budget <= setting.mostBudget(); budget++) {
      List<long[]> optima = search.optima(budget);
      long[] paper = PaperAllocation.proportional(sizes, budget);
      add(NEAREST, paper, List.of(Collections.min(optima, byDistanceFrom(paper))), orders);
      add(MEAN, paper, optima, orders);
      add(FARTHEST, paper, List.of(Collections.max(optima, byDistanceFrom(paper))), orders);
      add(AT_LEAST_ONE, paper, everyCell.optima(budget), orders);
      if (random.nextInt(optimalEvery) == 0) {
        long[] exact = OptimalAllocation.allocate(sizes, exponents, budget, random, Guard.NONE);
        add(OPTIMAL, exact, List.of(Collections.min(optima, byDistanceFrom(exact))), orders);
      }
    }
  }

  private void add(String reading, long[] parts, List<long[]> optima, double weight) {
    Errors errors = readings.computeIfAbsent(reading, unused -> new Errors());
    optima.forEach(optimum -> errors.add(parts, optimum, weight / optima.size()));
  }

  private static Comparator<long[]> byDistanceFrom(long[] parts) {
    return Comparator.comparingDouble(
        optimum ->
            IntStream.range(0, parts.length)
                .mapToDouble(i -> Math.pow((double) (parts[i] - optimum[i]), 2))
                .sum());
  }

  /** Sums over cells. A relative error from an optimum of no rows is undefined, and left at 0. */
  private static final class Errors {
    double cells;
    double squares;
    double relative;
    long largest;

    void add(long[] parts, long[] optimum, double weight) {
      for (int cell = 0; cell < parts.length; cell++) {
        long difference = Math.abs(parts[cell] - optimum[cell]);
        double square = weight * (double) (difference * difference);
        cells += weight;
        squares += square;
        relative += optimum[cell] == 0 ? 0 : square / (double) (optimum[cell] * optimum[cell]);
        largest = Math.max(largest, difference);
      }
    }
  }
}
