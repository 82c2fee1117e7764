package org.joinsample.internal.runtime.fetch;

import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.runtime.count.InputCounter;

/** Gets the values of one input's drawn rows, during one execution. */
public sealed interface Fetcher
    permits ScanFetch, PositionFetch, StreamSampleEnhanced, FrequencyPartitionSampleEnhanced {
  /** Returns what counts the input. The ranks refer to its counts. */
  InputCounter counter();

  /** Returns whether a part of the sample can be fetched without reading the whole input. */
  boolean isSelective();

  /**
   * Fetches the rows with some ranks, which come in any order, may repeat, and are negative for
   * padding.
   *
   * @param rowsInAll the size of the sample of which these are a part
   * @param guard holds the memory of the result
   */
  Fetched fetch(long[] ranks, long rowsInAll, Guard guard);
}
