package org.joinsample.internal.runtime;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.internal.algorithm.estimate.Design;
import org.joinsample.internal.algorithm.method.Request;
import org.joinsample.internal.algorithm.util.RankColumn;
import org.joinsample.internal.algorithm.util.Seed;

/**
 * A sample before it has values: for each of its rows, a rank in each input.
 *
 * @param columns the ranks, input by input, in the order in which they were drawn
 * @param order the draw that each row of the result is
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record DrawnRanks(List<RankColumn> columns, int[] order, Design design) {
  /** Puts so many draws in random order. */
  static DrawnRanks shuffled(List<RankColumn> columns, int size, Design design, Request request) {
    UniformRandomProvider random = request.seed().stream(Seed.Purpose.SHUFFLE);
    int[] order = new int[size];
    // Fisher and Yates' shuffle from the inside out, which can be stopped as it goes.
    for (int row = 0; row < size; row++) {
      request.guard().checkpoint(row);
      int place = random.nextInt(row + 1);
      order[row] = order[place];
      order[place] = row;
    }
    return new DrawnRanks(columns, order, design);
  }

  int size() {
    return order.length;
  }

  /** Returns an input's ranks in the result's rows [from, to). */
  long[] of(int input, int from, int to) {
    RankColumn column = columns.get(input);
    long[] ranks = new long[to - from];
    for (int i = 0; i < ranks.length; i++) {
      ranks[i] = column.get(order[from + i]);
    }
    return ranks;
  }

  long bytes() {
    return (long) Integer.BYTES * order.length
        + columns.stream().mapToLong(RankColumn::bytes).sum();
  }
}
