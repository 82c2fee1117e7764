package org.joinsample.internal.runtime;

import org.joinsample.internal.algorithm.keys.KeyTable;
import org.jspecify.annotations.Nullable;

/** One input during one execution: its key counts, and its rows by rank. */
public interface SampleInput {
  /** Returns the key counts. They may be a table's claim that no scan has checked yet. */
  KeyTable count();

  /**
   * Returns the other columns of the rows with the given ranks, which are distinct and ascending.
   * Returns null if the counts proved wrong; {@link #count} then has better ones.
   */
  @Nullable Object @Nullable [][] fetch(long[] ranks);

  /** Returns whether the input may be read on another thread. */
  boolean isThreadSafe();

  /**
   * Returns whether the counts are of a known version, so that a later query may meet them again.
   */
  boolean isCacheable();
}
