package org.joinsample.examples.paper;

import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.RejectionInversionZipfSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.joinsample.internal.algorithm.util.Buckets;

/** A table in memory, with a small join key that is not negative, and a measure. */
final class Relation {
  private final int[] keys;
  private final double[] measures;
  private final Buckets byKey;
  private final int keyBound;

  /** Creates a table whose keys are all below a bound. */
  Relation(int[] keys, double[] measures, int keyBound) {
    this.keys = keys;
    this.measures = measures;
    this.keyBound = keyBound;
    this.byKey = new Buckets(keys, keyBound);
  }

  /** Draws keys from N(100, 10), rounded, and a correlated measure from N(mean, 10). */
  static Relation gaussian(
      int rows, double mean, double correlation, UniformRandomProvider random) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    int[] keys = new int[rows];
    double[] measures = new double[rows];
    for (int row = 0; row < rows; row++) {
      double shared = normal.sample();
      double own = Math.sqrt(1 - correlation * correlation) * normal.sample();
      keys[row] = Ints.constrainToRange((int) Math.round(100 + 10 * shared), 0, 199);
      measures[row] = mean + 10 * (correlation * shared + own);
    }
    return new Relation(keys, measures, 200);
  }

  /** Draws keys by Zipf's law. The most frequent key is the same in every such table. */
  static Relation zipfian(int rows, int distinct, double skew, UniformRandomProvider random) {
    int[] keys = RejectionInversionZipfSampler.of(random, distinct, skew).samples(rows).toArray();
    return new Relation(keys, new double[rows], distinct + 1);
  }

  int size() {
    return keys.length;
  }

  int keyBound() {
    return keyBound;
  }

  int key(int row) {
    return keys[row];
  }

  double measure(int row) {
    return measures[row];
  }

  /** Returns the number of rows with a key: the paper's statistics. */
  int count(int key) {
    return byKey.start(key + 1) - byKey.start(key);
  }

  /** Returns one of a key's rows: the paper's index. */
  int row(int key, long place) {
    return byKey.items()[byKey.start(key) + (int) place];
  }

  /** Returns how many of some rows have each key. */
  long[] counts(int[] rows) {
    long[] counts = new long[keyBound];
    Arrays.stream(rows).forEach(row -> counts[keys[row]]++);
    return counts;
  }

  /** Returns the sum of a key's measures. */
  double sum(int key) {
    return IntStream.range(0, count(key)).mapToDouble(place -> measures[row(key, place)]).sum();
  }
}
