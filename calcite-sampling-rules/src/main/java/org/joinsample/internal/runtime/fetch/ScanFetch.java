package org.joinsample.internal.runtime.fetch;

import java.util.Optional;
import org.joinsample.internal.algorithm.util.DistinctRanks;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.columnar.FetchedRows;
import org.joinsample.internal.runtime.count.RowCounter;

/**
 * Fetches the drawn rows in one more scan of the input, or from memory if counting kept them all.
 */
public record ScanFetch(RowCounter counter) implements Fetcher {
  @Override
  public boolean isSelective() {
    return counter.input().payloadWidth() == 0 && !counter.isClaim();
  }

  @Override
  public Fetched fetch(long[] ranks, long rowsInAll, Guard guard) {
    if (isSelective()) {
      return new Fetched.Rows(FetchedRows.NO_COLUMNS);
    }
    DistinctRanks distinct = DistinctRanks.of(ranks, guard);
    long[] wanted = distinct.sorted();
    boolean atHand = counter.keptAll() || (wanted.length == 0 && !counter.isClaim());
    return Fetched.of(
        atHand ? Optional.of(counter.pickKept(wanted, guard)) : counter.pickByScan(wanted, guard),
        distinct);
  }
}
