package org.joinsample.internal.runtime.count;

import com.google.common.base.Preconditions;
import java.util.List;
import org.joinsample.internal.algorithm.count.RangeSums;
import org.joinsample.internal.algorithm.keys.KeyBudget;
import org.joinsample.internal.algorithm.keys.KeyCounter;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.statistics.KeyCounts;
import org.joinsample.statistics.KeyIndex;
import org.joinsample.statistics.TableStatistics;
import org.jspecify.annotations.Nullable;

/**
 * A table's statistics, as they apply to one input.
 *
 * @param keyColumns the table's column for each key column
 * @param payloadColumns the same for the input's other columns; -1 where one is computed
 */
public record OfferedStatistics(
    TableStatistics table, List<Integer> keyColumns, List<Integer> payloadColumns) {

  /** Returns the table's index, if it is of the given version and has all the input's columns. */
  public @Nullable KeyIndex currentIndex(@Nullable Object version) {
    KeyIndex index =
        version == null || payloadColumns.contains(-1) ? null : table.index(keyColumns);
    return index != null && index.version().equals(version) ? index : null;
  }

  /** Asks the table for its counts. */
  public @Nullable KeyCounts counts(Guard guard) {
    return table instanceof StoppableStatistics slow
        ? slow.counts(keyColumns, guard)
        : table.counts(keyColumns);
  }

  /** Converts counts, or returns null if they cannot be right or do not fit a budget. */
  @Nullable KeyTable read(KeyCounts counts, List<KeyType> types, Guard guard, KeyBudget budget) {
    KeyCounter counter = new KeyCounter(types, guard, budget);
    long[] total = {0};
    try {
      counts.forEach(
          (key, count) -> {
            total[0] = Math.addExact(total[0], count);
            Preconditions.checkArgument(count >= 0 && key.size() == types.size());
            if (!counter.isFull()) {
              counter.add(key, count);
            }
          });
      return (double) total[0] < RangeSums.EXACT && !counter.isFull() ? counter.finish() : null;
    } catch (ClassCastException | IllegalArgumentException | ArithmeticException e) {
      // Keys of the wrong type, or impossible counts. A scan gives the right ones.
      return null;
    } finally {
      guard.release(counter.bytes());
    }
  }
}
