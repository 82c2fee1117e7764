package org.joinsample.internal.runtime.fetch;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.util.DistinctRanks;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.runtime.count.CountContext;
import org.joinsample.internal.runtime.count.InputCounter;
import org.joinsample.internal.runtime.count.OfferedStatistics;
import org.joinsample.internal.runtime.count.RowCounter;
import org.joinsample.internal.runtime.memory.ByteSizes;
import org.joinsample.statistics.KeyIndex;
import org.jspecify.annotations.Nullable;

/**
 * Stream-Sample-Enhanced (section 5.3 of the paper), for a table with an index on its join key.
 * Each drawn row is looked up by its key and its place among that key's rows.
 *
 * <p>Cost: no scan, if the table also has current counts. One look-up for each distinct row in a
 * window of the sample, however often it was drawn. Memory for one window.
 *
 * <p>Guarantee: the rows are those that a scan gives for the same ranks, so under GROUP they are a
 * simple random sample. An index that is outdated, lacks a row, or gives one with another key is
 * dropped for a scan, with a warning.
 */
public final class StreamSampleEnhanced implements Fetcher {
  private final RowCounter counter;
  private final OfferedStatistics offered;
  private final CountContext context;
  private boolean dropped;

  /** Creates the fetcher of an input whose table offers an index. */
  public StreamSampleEnhanced(RowCounter counter, CountContext context) {
    this.counter = counter;
    this.offered = requireNonNull(counter.input().offered());
    this.context = context;
  }

  @Override
  public InputCounter counter() {
    return counter;
  }

  @Override
  public boolean isSelective() {
    return !dropped;
  }

  @Override
  public Fetched fetch(long[] ranks, long rowsInAll, Guard guard) {
    if (!dropped && counter.input().payloadWidth() > 0) {
      DistinctRanks distinct = DistinctRanks.of(ranks, guard);
      KeyIndex index = offered.currentIndex(counter.currentVersion());
      Optional<@Nullable Object[][]> rows =
          index == null ? Optional.empty() : lookUp(index, distinct.sorted(), guard);
      if (rows.isPresent() && counter.currentVersion() != null) {
        return Fetched.of(rows, distinct);
      }
      dropped = true;
      context.warn(
          counter.input().name()
              + " is scanned, since its table's index is missing, outdated or wrong");
    }
    return new ScanFetch(counter).fetch(ranks, rowsInAll, guard);
  }

  private Optional<@Nullable Object[][]> lookUp(KeyIndex index, long[] ranks, Guard guard) {
    KeyTable counts = counter.table();
    List<Integer> keyColumns = offered.keyColumns();
    List<Integer> columns = offered.payloadColumns();
    @Nullable Object[][] rows = new Object[ranks.length][columns.size()];
    int key = 0;
    for (int i = 0; i < ranks.length; i++) {
      guard.checkpoint();
      key = counts.keyOf(ranks[i], key);
      @Nullable Object[] row = index.row(counts.values(key), ranks[i] - counts.start(key));
      if (row == null) {
        return Optional.empty();
      }
      for (int column = 0; column < keyColumns.size(); column++) {
        if (!counts.column(column).holds(key, row[keyColumns.get(column)])) {
          return Optional.empty();
        }
      }
      for (int column = 0; column < columns.size(); column++) {
        rows[i][column] = row[columns.get(column)];
      }
      guard.reserve(ByteSizes.of(rows[i]), "the sampled rows");
    }
    return Optional.of(rows);
  }
}
