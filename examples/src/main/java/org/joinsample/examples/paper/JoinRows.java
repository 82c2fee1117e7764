package org.joinsample.examples.paper;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntToDoubleFunction;

/** Rows of a join: a row of each input, and how many join rows the pair stands for. */
final class JoinRows {
  private final IntArrayList lefts = new IntArrayList();
  private final IntArrayList rights = new IntArrayList();
  private final DoubleArrayList weights = new DoubleArrayList();

  void add(int left, int right, double weight) {
    lefts.add(left);
    rights.add(right);
    weights.add(weight);
  }

  int size() {
    return lefts.size();
  }

  int left(int row) {
    return lefts.getInt(row);
  }

  int right(int row) {
    return rights.getInt(row);
  }

  double weight(int row) {
    return weights.getDouble(row);
  }

  /** Returns the same rows with other weights. */
  JoinRows weighed(IntToDoubleFunction weightOfRow) {
    JoinRows copy = new JoinRows();
    for (int row = 0; row < size(); row++) {
      copy.add(left(row), right(row), weightOfRow.applyAsDouble(row));
    }
    return copy;
  }
}
