package org.joinsample.internal.runtime.fetch;

import java.util.Optional;
import org.joinsample.internal.algorithm.util.DistinctRanks;
import org.joinsample.internal.columnar.FetchedRows;
import org.jspecify.annotations.Nullable;

/** The outcome of a fetch. */
public sealed interface Fetched {
  /** The rows, in the order of their ranks' list. */
  record Rows(FetchedRows rows) implements Fetched {}

  /**
   * The input's counts proved wrong, so the ranks mean nothing. Its counter now has better ones.
   */
  record Miscounted() implements Fetched {}

  /** Returns the outcome of reading each of some ranks once. */
  static Fetched of(Optional<@Nullable Object[][]> rows, DistinctRanks ranks) {
    return rows.<Fetched>map(values -> new Rows(FetchedRows.of(values, ranks.slots())))
        .orElseGet(Miscounted::new);
  }
}
