package org.joinsample.examples.paper;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.joinsample.internal.algorithm.util.Buckets;

/**
 * The samplers that have statistics of the right input, and no index. Each draws a simple random
 * sample with replacement.
 *
 * <p>Group-Sample and Frequency-Partition-Sample are those of Chaudhuri, Motwani and Narasayya
 * (1999). Group-Sample-Enhanced is as Kamat and Nandi print it, which is not how joinsample runs
 * it.
 */
final class ScanSamplers {
  /** A sample, and the tuples that were held on the way to it. */
  record Outcome(JoinRows rows, long intermediate) {}

  /** How the left input's sample is joined with the right input. */
  enum JoinMethod {
    /** One scan in all, as a database would. */
    HASH,
    /** One scan per sampled row, as the paper's analysis has it. */
    NESTED_LOOPS
  }

  private final Relation left;
  private final Relation right;
  private final UniformRandomProvider random;

  ScanSamplers(EquiJoin join, UniformRandomProvider random) {
    this.left = join.left();
    this.right = join.right();
    this.random = random;
  }

  /** Group-Sample: joins a weighted sample with the right input, and keeps one row per group. */
  Outcome groupSample(int rows, JoinMethod method) {
    long size = partners(key -> true);
    int[] sampled = weightedSample(rows, size, key -> true);
    Joined joined = join(sampled, method);
    int[] partners = joined.oneOfEachGroup(sampled.length);
    JoinRows sample = new JoinRows();
    for (int i = 0; i < sampled.length; i++) {
      sample.add(sampled[i], partners[i], (double) size / rows);
    }
    return new Outcome(sample, (long) sampled.length + joined.groups.size());
  }

  /** Group-Sample-Enhanced: scans for each sampled row, and stops at a partner by a coin. */
  Outcome groupSampleEnhanced(int rows) {
    long size = partners(key -> true);
    int[] sampled = weightedSample(rows, size, key -> true);
    JoinRows sample = new JoinRows();
    for (int row : sampled) {
      int key = left.key(row);
      int remaining = right.count(key);
      int partner = 0;
      while (right.key(partner) != key || random.nextInt(remaining--) != 0) {
        partner++;
      }
      sample.add(row, partner, (double) size / rows);
    }
    return new Outcome(sample, sampled.length);
  }

  /**
   * Frequency-Partition-Sample: Group-Sample for the frequent keys, whose counts are known, and the
   * whole join for the others. A coin for each row decides which part it comes from.
   */
  Outcome frequencyPartitionSample(int rows, int frequentFrom) {
    IntPredicate frequent = key -> right.count(key) >= frequentFrom;
    long frequentSize = partners(frequent);
    int[] sampled = weightedSample(rows, frequentSize, frequent);
    // Any first few must be a fair sample too.
    ArraySampler.shuffle(random, sampled);
    Joined ofFrequent = join(sampled, JoinMethod.HASH);
    int[] partners = ofFrequent.oneOfEachGroup(sampled.length);
    int[] rare =
        IntStream.range(0, left.size()).filter(row -> !frequent.test(left.key(row))).toArray();
    Joined ofRare = join(rare, JoinMethod.HASH);

    long size = frequentSize + ofRare.groups.size();
    JoinRows sample = new JoinRows();
    for (int used = 0; size > 0 && sample.size() < rows; ) {
      if (random.nextLong(size) < frequentSize) {
        sample.add(sampled[used], partners[used], (double) size / rows);
        used++;
      } else {
        int pick = random.nextInt(ofRare.groups.size());
        sample.add(
            rare[ofRare.groups.getInt(pick)], ofRare.rights.getInt(pick), (double) size / rows);
      }
    }
    return new Outcome(
        sample, (long) sampled.length + ofFrequent.groups.size() + ofRare.groups.size());
  }

  /** Returns the size of the join over some keys. */
  private long partners(IntPredicate keys) {
    return IntStream.range(0, left.size())
        .map(left::key)
        .filter(keys)
        .mapToLong(right::count)
        .sum();
  }

  /** Draws left rows with replacement in one pass, each in proportion to its partners. */
  private int[] weightedSample(int rows, long allPartners, IntPredicate keys) {
    long[] ranks =
        allPartners == 0 ? new long[0] : random.longs(rows, 0, allPartners).sorted().toArray();
    int[] sampled = new int[ranks.length];
    long passed = 0;
    for (int row = 0, next = 0; next < ranks.length; row++) {
      passed += keys.test(left.key(row)) ? right.count(left.key(row)) : 0;
      while (next < ranks.length && ranks[next] < passed) {
        sampled[next++] = row;
      }
    }
    return sampled;
  }

  private Joined join(int[] leftRows, JoinMethod method) {
    int[] keys = Arrays.stream(leftRows).map(left::key).toArray();
    Joined joined = new Joined(Math.toIntExact(Arrays.stream(keys).mapToLong(right::count).sum()));
    if (method == JoinMethod.HASH) {
      Buckets table = new Buckets(keys, left.keyBound());
      for (int row = 0; row < right.size(); row++) {
        for (int at = table.start(right.key(row)); at < table.start(right.key(row) + 1); at++) {
          joined.add(table.items()[at], row);
        }
      }
    } else {
      for (int group = 0; group < keys.length; group++) {
        for (int row = 0; row < right.size(); row++) {
          if (right.key(row) == keys[group]) {
            joined.add(group, row);
          }
        }
      }
    }
    return joined;
  }

  /** A materialized join, in which each of the left rows that were given heads a group. */
  private final class Joined {
    final IntArrayList groups;
    final IntArrayList rights;

    Joined(int size) {
      groups = new IntArrayList(size);
      rights = new IntArrayList(size);
    }

    void add(int group, int rightRow) {
      groups.add(group);
      rights.add(rightRow);
    }

    /** Scans it, with a reservoir of one row for each group. */
    int[] oneOfEachGroup(int groupCount) {
      int[] seen = new int[groupCount];
      int[] kept = new int[groupCount];
      for (int i = 0; i < groups.size(); i++) {
        if (random.nextInt(++seen[groups.getInt(i)]) == 0) {
          kept[groups.getInt(i)] = rights.getInt(i);
        }
      }
      return kept;
    }
  }
}
