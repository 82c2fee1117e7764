package org.joinsample.examples.paper;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.internal.algorithm.util.Buckets;

/** Two relations, to be joined on their keys. */
record EquiJoin(Relation left, Relation right) {
  /** Returns the paper's two Gaussian tables. */
  static EquiJoin gaussian(double correlation, UniformRandomProvider random) {
    return new EquiJoin(
        Relation.gaussian(8_000, 200, correlation, random),
        Relation.gaussian(8_000, 300, correlation, random));
  }

  IntStream keys() {
    return IntStream.range(0, left.keyBound());
  }

  int inputRows() {
    return left.size() + right.size();
  }

  long size() {
    return keys().mapToLong(this::size).sum();
  }

  long size(int key) {
    return (long) left.count(key) * right.count(key);
  }

  /** Returns the count of each key of the left input, and then of the right. */
  long[] cellSizes() {
    return IntStream.concat(keys().map(left::count), keys().map(right::count))
        .asLongStream()
        .toArray();
  }

  /** Returns the percentage by which a sample misses the sum of the products of the measures. */
  double error(JoinRows sample) {
    double truth = keys().mapToDouble(key -> left.sum(key) * right.sum(key)).sum();
    double estimate = 0;
    for (int row = 0; row < sample.size(); row++) {
      estimate +=
          sample.weight(row) * left.measure(sample.left(row)) * right.measure(sample.right(row));
    }
    return 100 * Math.abs(estimate - truth) / truth;
  }

  /** Joins some rows of each input, by hashing the left ones. */
  JoinRows join(int[] leftRows, int[] rightRows, double weight) {
    Buckets table = new Buckets(Arrays.stream(leftRows).map(left::key).toArray(), left.keyBound());
    JoinRows joined = new JoinRows();
    for (int row : rightRows) {
      for (int at = table.start(right.key(row)); at < table.start(right.key(row) + 1); at++) {
        joined.add(leftRows[table.items()[at]], row, weight);
      }
    }
    return joined;
  }

  /** Weighs a sample so that each key's rows add up to a given size of that key's join. */
  JoinRows weighByKey(JoinRows sample, IntToDoubleFunction sizeOfKey) {
    long[] drawn = left.counts(IntStream.range(0, sample.size()).map(sample::left).toArray());
    return sample.weighed(
        row -> {
          int key = left.key(sample.left(row));
          return sizeOfKey.applyAsDouble(key) / (double) drawn[key];
        });
  }
}
