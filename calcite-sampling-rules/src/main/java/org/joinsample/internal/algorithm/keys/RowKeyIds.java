package org.joinsample.internal.algorithm.keys;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.joinsample.internal.algorithm.util.Guard;

/** Notes each row's key id during a scan, within a budget. Sorted rows need no notes. */
final class RowKeyIds implements KeyScan.Visitor {
  /** Beyond this, positions would not fit the ints of an index. */
  private static final long MAX_BYTES = 1L << 32;

  private final KeyCounter counter;
  private final Guard guard;
  private final long maxBytes;
  private final List<int[]> batches = new ArrayList<>();
  private long bytes;
  private long rowsInOrder;
  private boolean inOrder = true;
  private boolean overflowed;

  RowKeyIds(KeyCounter counter, Guard guard, long maxBytes) {
    this.counter = counter;
    this.guard = guard;
    this.maxBytes = Math.min(maxBytes, MAX_BYTES);
  }

  @Override
  public void visit(int[] ids, int rows) {
    if (inOrder && counter.isSorted() && counter.rows() == rowsInOrder + rows) {
      rowsInOrder += rows;
      return;
    }
    if (inOrder) {
      inOrder = false;
      noteRowsInOrder(ids, rows);
    }
    if (reserve(rows)) {
      batches.add(Arrays.copyOf(ids, rows));
    }
  }

  /** The rows before this batch were sorted, so the counts as they were then give their ids. */
  private void noteRowsInOrder(int[] ids, int rows) {
    if (!reserve(rowsInOrder)) {
      return;
    }
    Int2IntOpenHashMap later = new Int2IntOpenHashMap();
    for (int row = 0; row < rows; row++) {
      later.addTo(ids[row], 1);
    }
    int[] earlier = new int[(int) rowsInOrder];
    for (int id = 0, filled = 0; filled < earlier.length; id++) {
      int end = filled + (int) counter.countOf(id) - later.get(id);
      Arrays.fill(earlier, filled, end, id);
      filled = end;
    }
    batches.add(earlier);
  }

  private boolean reserve(long rows) {
    long more = 4 * rows + 24;
    if (!overflowed && bytes + more <= maxBytes && guard.tryReserve(more)) {
      bytes += more;
    } else if (!overflowed) {
      overflowed = true;
      batches.clear();
      guard.release(bytes);
    }
    return !overflowed;
  }

  boolean inOrder() {
    return inOrder;
  }

  boolean overflowed() {
    return overflowed;
  }

  List<int[]> batches() {
    return batches;
  }

  long bytes() {
    return bytes;
  }
}
