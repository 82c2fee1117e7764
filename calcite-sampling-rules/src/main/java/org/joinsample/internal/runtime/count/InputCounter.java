package org.joinsample.internal.runtime.count;

import java.util.Optional;
import java.util.function.Consumer;
import org.joinsample.internal.algorithm.keys.KeyBudget;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.jspecify.annotations.Nullable;

/** Counts the keys of one input during one execution. */
public sealed interface InputCounter permits RowCounter, ColumnCounter {
  /**
   * Returns the counts, or nothing if the budget runs out. They may be a table's claim that no scan
   * has checked yet.
   */
  Optional<KeyTable> count(KeyBudget budget);

  /**
   * Checks counts that are only a claim. If they were wrong, {@link #count} then has the true ones.
   */
  boolean confirm();

  /** Reads each row's key columns and keeps nothing. They lead an array that may be used again. */
  void forEachKey(Consumer<@Nullable Object[]> action);

  /** Returns whether the input may be read on another thread. */
  boolean isThreadSafe();

  /**
   * Returns whether the counts are of a known version, so that a later query may meet them again.
   */
  boolean isCacheable();
}
