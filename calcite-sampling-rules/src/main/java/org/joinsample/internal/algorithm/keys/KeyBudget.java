package org.joinsample.internal.algorithm.keys;

import java.util.List;
import java.util.concurrent.atomic.DoubleAdder;

/**
 * The memory that the keys of all of a join's inputs may take together.
 *
 * <p>Keys are charged by a formula, and not by the memory that happens to be free. So caches,
 * threads and other queries cannot change whether a join fits, nor which rows a seed draws.
 */
public final class KeyBudget {
  private final double bytes;
  private final long samplerBytesPerKey;
  private final double bytesWithSampler;
  private final DoubleAdder charged = new DoubleAdder();

  /** Creates a budget of so many bytes. */
  public KeyBudget(double bytes) {
    this(bytes, 0, bytes);
  }

  /**
   * Creates a budget for a sampler that needs more for each key, which must fit a second amount
   * along with the counts.
   */
  public KeyBudget(double bytes, long samplerBytesPerKey, double bytesWithSampler) {
    this.bytes = bytes;
    this.samplerBytesPerKey = samplerBytesPerKey;
    this.bytesWithSampler = bytesWithSampler;
  }

  /** Returns a budget that never runs out. */
  public static KeyBudget unlimited() {
    return new KeyBudget(Double.POSITIVE_INFINITY);
  }

  /** Returns a budget of the same size, of which nothing is spent. */
  public KeyBudget renewed() {
    return new KeyBudget(bytes, samplerBytesPerKey, bytesWithSampler);
  }

  /** Returns whether some finished counts would fit a budget of this size. */
  public boolean admits(List<KeyTable> tables) {
    double counting = tables.stream().mapToDouble(KeyTable::countingBytes).sum();
    double sampling =
        (double) samplerBytesPerKey * tables.stream().mapToDouble(KeyTable::size).sum();
    return counting <= bytes && counting + sampling <= bytesWithSampler;
  }

  /** Returns whether the keys so far need more. Counting then stops. */
  public boolean isExceeded() {
    return charged.sum() > bytes;
  }

  void charge(double more) {
    charged.add(more);
  }
}
