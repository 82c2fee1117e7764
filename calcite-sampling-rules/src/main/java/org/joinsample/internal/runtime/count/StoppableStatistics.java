package org.joinsample.internal.runtime.count;

import java.util.List;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.statistics.KeyCounts;
import org.joinsample.statistics.TableStatistics;

/** Statistics that take so long to compute that a cancel or a timeout must reach them. */
public interface StoppableStatistics extends TableStatistics {
  /** Returns the counts, or fails soon after the guard says to stop. */
  KeyCounts counts(List<Integer> columns, StopCheck guard);

  @Override
  default KeyCounts counts(List<Integer> columns) {
    return counts(columns, StopCheck.NEVER);
  }
}
