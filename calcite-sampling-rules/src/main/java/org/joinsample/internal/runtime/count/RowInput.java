package org.joinsample.internal.runtime.count;

import java.util.List;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.jspecify.annotations.Nullable;

/**
 * Any Calcite input. Its rows are key columns, and then the columns that it adds to the result.
 *
 * @param keepBytes how large an input is worth keeping instead of reading it again, if memory
 *     allows
 * @param mustKeep whether two scans are known to differ
 * @param sorted whether rows with one key are said to be adjacent
 */
public record RowInput(
    String name,
    List<KeyType> keyTypes,
    int payloadWidth,
    long keepBytes,
    boolean mustKeep,
    boolean sorted,
    @Nullable OfferedStatistics offered) {
  /**
   * Returns this input without its table's statistics, which do not hold for a part of its keys.
   */
  public RowInput withoutStatistics() {
    return new RowInput(name, keyTypes, payloadWidth, keepBytes, mustKeep, sorted, null);
  }
}
