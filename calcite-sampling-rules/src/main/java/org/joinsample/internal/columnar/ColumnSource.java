package org.joinsample.internal.columnar;

import org.joinsample.internal.algorithm.keys.KeyBatch;
import org.joinsample.internal.algorithm.util.Guard;
import org.jspecify.annotations.Nullable;

/**
 * One version of a columnar table. Safe for several threads. If the data changes under it, a read
 * fails. Two sources are equal only if they have the same rows.
 */
public interface ColumnSource {
  /**
   * Starts a scan of some columns, in row order.
   *
   * @param whole whether the scan is sure to be read to its end, so that preparing for it pays
   */
  BatchReader scan(int[] columns, boolean whole, Guard guard);

  /** Returns some columns of the rows at the given positions, which are distinct, in any order. */
  @Nullable Object[][] fetch(long[] positions, int[] columns, Guard guard);

  /** A scan in progress. */
  interface BatchReader extends AutoCloseable {
    /**
     * Moves on, and returns the number of rows: at most {@link KeyBatch#CAPACITY}, 0 at the end.
     */
    int next();

    /** Returns the current rows' values for the scan's i-th column. */
    ColumnVector vector(int i);

    @Override
    void close();
  }
}
