package org.joinsample.examples.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds every allocation with the most possible samples, by dynamic programming over all of them.
 * It stands for the paper's brute force, and assumes nothing that joinsample's optimum relies on.
 */
final class ExhaustiveSearch {
  /** Logarithms this close are equal numbers of samples. */
  private static final double TIE = 1e-10;

  private final int least;

  /** The logarithm of the ways to draw so many rows from each cell. */
  private final double[][] ways;

  /** The most that so many first cells can make of each budget. */
  private final double[][] best;

  /** Searches the budgets up to a bound, with at least so many rows from each cell. */
  ExhaustiveSearch(long[] sizes, int mostBudget, int least) {
    this.least = least;
    ways = new double[sizes.length][];
    best = new double[sizes.length + 1][mostBudget + 1];
    Arrays.stream(best).forEach(row -> Arrays.fill(row, Double.NEGATIVE_INFINITY));
    best[0][0] = 0;
    for (int cell = 0; cell < sizes.length; cell++) {
      double[] own = new double[(int) Math.min(sizes[cell], mostBudget) + 1];
      for (int part = 1; part < own.length; part++) {
        own[part] = own[part - 1] + Math.log((double) (sizes[cell] - part + 1) / part);
      }
      ways[cell] = own;
      double[] after = best[cell + 1];
      for (int spent = 0; spent <= mostBudget; spent++) {
        double before = best[cell][spent];
        for (int part = least;
            before >= 0 && part < own.length && spent + part <= mostBudget;
            part++) {
          if (before + own[part] > after[spent + part]) {
            after[spent + part] = before + own[part];
          }
        }
      }
    }
  }

  /** Returns all the best allocations of a budget. */
  List<long[]> optima(int budget) {
    List<long[]> optima = new ArrayList<>();
    collect(ways.length, budget, new long[ways.length], optima);
    return optima;
  }

  private void collect(int cells, int budget, long[] parts, List<long[]> optima) {
    if (cells == 0) {
      optima.add(parts.clone());
      return;
    }
    int cell = cells - 1;
    for (int part = least; part < ways[cell].length && part <= budget; part++) {
      if (best[cell][budget - part] + ways[cell][part] > best[cells][budget] - TIE) {
        parts[cell] = part;
        collect(cell, budget - part, parts, optima);
      }
    }
  }
}
