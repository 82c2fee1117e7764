package org.joinsample.internal.algorithm.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.ErrorCode;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.keys.KeyRuns;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.Ranks;

/**
 * MaxRandJoin's sample of one input: a quota of rows from each cell, without replacement. A
 * <em>cell</em> is the rows that have one value in the input's join columns.
 */
final class InputSample {
  private final KeyTable table;
  private final double[] eligible;
  private final KeyRuns cells;
  private final double[] sizes;

  /**
   * Groups an input's keys into cells, one for each value of its join columns.
   *
   * @param eligible the rows of each key that may be drawn: all or none
   */
  private InputSample(JoinTree tree, int input, double[] eligible) {
    this.table = tree.table(input);
    this.eligible = eligible;
    this.cells = table.runs(tree.graph().inputs().get(input).joinColumns());
    this.sizes = cells.size() == eligible.length ? eligible : new double[cells.size()];
    for (int cell = 0; sizes != eligible && cell < sizes.length; cell++) {
      for (int key = cells.start(cell); key < cells.start(cell + 1); key++) {
        sizes[cell] += eligible[key];
      }
    }
  }

  /**
   * Prepares a sample of each input.
   *
   * @param onlyLive the inputs whose rows are not drawn if they have no part in the join
   */
  static List<InputSample> of(JoinTree tree, IntPredicate onlyLive) {
    boolean[][] live = tree.count().liveKeys(tree.inputs());
    List<InputSample> inputs = new ArrayList<>();
    for (int input = 0; input < tree.inputs(); input++) {
      double[] eligible = new double[tree.table(input).size()];
      boolean all = !onlyLive.test(input);
      for (int key = 0; key < eligible.length; key++) {
        eligible[key] = all || live[input][key] ? (double) tree.table(input).count(key) : 0;
      }
      inputs.add(new InputSample(tree, input, eligible));
    }
    return inputs;
  }

  /** Returns the eligible rows of each cell. */
  double[] sizes() {
    return sizes;
  }

  long rows() {
    return (long) Arrays.stream(sizes).sum();
  }

  int firstKey(int cell) {
    return cells.start(cell);
  }

  /** Returns the cell that holds the row with a rank. */
  int cellOf(long rank) {
    return cells.runOf(table.keyOf(rank, 0));
  }

  /**
   * Draws each cell's quota, and returns the rows' places within their keys, key after key.
   *
   * @param starts receives where each key's places start, and then their number
   */
  long[] draw(long[] quotas, int[] starts, UniformRandomProvider random, Guard guard) {
    long total = Arrays.stream(quotas).sum();
    if (total > Request.MAX_ROWS) {
      throw ErrorCode.SAMPLE_TOO_LARGE.exception(total + " input", Request.MAX_ROWS);
    }
    guard.reserve(16 * total, "a sample of " + total + " input rows");
    long[] places = new long[(int) total];
    int filled = 0;
    for (int cell = 0; cell < sizes.length; cell++) {
      guard.checkpoint(cell);
      int key = cells.start(cell);
      if (quotas[cell] > 0) {
        long passed = 0;
        for (long rank : Ranks.choose((long) sizes[cell], (int) quotas[cell], random)) {
          while (rank - passed >= (long) eligible[key]) {
            passed += (long) eligible[key];
            starts[++key] = filled;
          }
          places[filled++] = rank - passed;
        }
      }
      while (key < cells.start(cell + 1)) {
        starts[++key] = filled;
      }
    }
    return places;
  }
}
