package org.joinsample.internal.algorithm.method;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.internal.algorithm.util.RadixSort;
import org.joinsample.internal.algorithm.util.Seed;

/**
 * A simple random sample of a stream, in one pass, even when its size is a share of a length that
 * is not yet known.
 *
 * <p>Each row gets a random priority, and the sample is the rows with the lowest. A row is dropped
 * once its priority is too high to be among them, by a margin that fails with a chance below e^-60
 * (a Chernoff bound). Memory is the sample plus about its square root.
 */
public final class Reservoir<T> {
  private static final double CONFIDENCE = 60;
  private static final int FIRST_CAPACITY = 1024;

  private final Request request;
  private final UniformRandomProvider random;
  private final List<T> rows = new ArrayList<>();
  private final DoubleArrayList priorities = new DoubleArrayList();
  private double threshold = 1;
  private long seen;
  private int capacity = FIRST_CAPACITY;
  private final ToLongFunction<T> bytesOf;

  /** Creates an empty reservoir, which accounts for the memory of the rows that it keeps. */
  public Reservoir(Request request, ToLongFunction<T> bytesOf) {
    this.request = request;
    this.bytesOf = bytesOf;
    this.random = request.seed().stream(Seed.Purpose.DRAW);
  }

  /** Offers the next row. */
  public void offer(T row) {
    request.guard().checkpoint(++seen);
    double priority = random.nextDouble();
    if (priority < threshold) {
      request.guard().reserve(bytesOf.applyAsLong(row), "the sampled rows");
      rows.add(row);
      priorities.add(priority);
      if (rows.size() == capacity) {
        prune();
      }
    }
  }

  private void prune() {
    double wanted = request.size().rowsOf((double) seen) + 2;
    double root = Math.sqrt(CONFIDENCE / 2) + Math.sqrt(CONFIDENCE / 2 + wanted);
    threshold = Math.min(threshold, root * root / (double) seen);
    int kept = 0;
    for (int i = 0; i < rows.size(); i++) {
      if (priorities.getDouble(i) < threshold) {
        rows.set(kept, rows.get(i));
        priorities.set(kept++, priorities.getDouble(i));
      } else {
        request.guard().release(bytesOf.applyAsLong(rows.get(i)));
      }
    }
    rows.subList(kept, rows.size()).clear();
    priorities.size(kept);
    if (kept + kept / 4 > capacity) {

      capacity += request.reserve(capacity / 2.0);
    }
  }

  /** Returns the number of rows offered. */
  public long seen() {
    return seen;
  }

  /** Returns the sample, in random order. */
  public List<T> sample() {
    double wanted = request.rowsOf((double) seen);
    request.reserve(Math.max(0, wanted - capacity));
    int[] order = RadixSort.identity(rows.size());
    DoubleArrays.radixSortIndirect(order, priorities.toDoubleArray(), true);
    List<T> sample = new ArrayList<>((int) wanted);
    int used = 0;
    while (sample.size() < wanted) {
      request.guard().checkpoint(sample.size());
      // With replacement, a draw repeats each row that was drawn before with the chance 1 / seen.
      long pick = request.spec().withReplacement() ? random.nextLong(seen) : used;
      sample.add(rows.get(order[pick < used ? (int) pick : used++]));
    }
    return sample;
  }
}
