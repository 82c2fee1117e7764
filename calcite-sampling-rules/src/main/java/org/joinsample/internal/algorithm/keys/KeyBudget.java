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
  private final DoubleAdder charged = new DoubleAdder();

  /** Creates a budget of so many bytes. */
  public KeyBudget(double bytes) {
    this.bytes = bytes;
  }

  /** Returns a budget that never runs out. */
  public static KeyBudget unlimited() {
    return new KeyBudget(Double.POSITIVE_INFINITY);
  }

  /** Returns a budget of the same size, of which nothing is spent. */
  public KeyBudget renewed() {
    return new KeyBudget(bytes);
  }

  /** Returns whether some finished counts would fit a budget of this size. */
  public boolean admits(List<KeyTable> tables) {
    return tables.stream().mapToDouble(KeyTable::countingBytes).sum() <= bytes;
  }

  /** Returns whether the keys so far need more. Counting then stops. */
  public boolean isExceeded() {
    return charged.sum() > bytes;
  }

  void charge(double more) {
    charged.add(more);
  }
}
