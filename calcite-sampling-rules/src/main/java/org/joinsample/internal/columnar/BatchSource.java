package org.joinsample.internal.columnar;

import org.joinsample.internal.algorithm.keys.KeyBatch;
import org.joinsample.internal.algorithm.util.Guard;

/**
 * One version of a columnar table. Safe for several threads. If the data changes under it, a read
 * fails. Two sources are equal only if they have the same rows.
 */
public interface BatchSource {
  /**
   * Starts a scan of some columns, in row order.
   *
   * @param whole whether the scan is sure to be read to its end, so that preparing for it pays
   */
  BatchReader scan(int[] columns, boolean whole, Guard guard);

  /**
   * Prepares some columns of the rows at some positions. They come in any order, may repeat, and
   * are negative for a padded row.
   *
   * @param rowsInAll how many rows this and the later calls for one sample ask for
   */
  FetchedRows fetch(long[] positions, int[] columns, long rowsInAll, Guard guard);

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
