package org.joinsample.internal.runtime.count;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.runtime.memory.ByteSizes;
import org.jspecify.annotations.Nullable;

/** Rows that a counting scan keeps, with their key ids, so that they need not be read again. */
final class KeptRows {
  /** Memory is reserved in steps, since the pool is shared and takes a lock. */
  private static final long STEP_BYTES = 1 << 12;

  private final Guard guard;
  private final long maxBytes;
  private final double mostKeyBytes;
  private final @Nullable String required;
  private final List<@Nullable Object[]> rows = new ArrayList<>();
  private final IntArrayList ids = new IntArrayList();
  private long bytes;
  private long unreserved;
  private boolean overflowed;
  private boolean complete = true;

  /**
   * Creates a store that drops all its rows once they take more than {@code maxBytes}, or the
   * input's keys more than {@code mostKeyBytes}.
   *
   * @param required if not null, what to call the rows when failing instead
   */
  KeptRows(Guard guard, long maxBytes, double mostKeyBytes, @Nullable String required) {
    this.mostKeyBytes = mostKeyBytes;
    this.guard = guard;
    this.maxBytes = maxBytes;
    this.required = required;
  }

  void add(@Nullable Object[] row, int id) {
    rows.add(row);
    ids.add(id);
    unreserved += ByteSizes.of(row);
    if (unreserved >= STEP_BYTES) {
      reserve(unreserved);
      unreserved = 0;
    }
  }

  private void reserve(long more) {
    if (required != null) {
      guard.reserve(more, required);
    } else if (bytes + more > maxBytes || !guard.tryReserve(more)) {
      drop();
      return;
    }
    bytes += more;
  }

  /** Lets the rows go, so that the input is read again. */
  void drop() {
    overflowed = true;
    complete = false;
    rows.clear();
    guard.release(bytes);
    bytes = 0;
  }

  /** Lets the rows go, unless they are required, if the keys may need their memory. */
  void makeRoomFor(double keyBytes) {
    if (required == null && keyBytes > mostKeyBytes) {
      drop();
    }
  }

  /** Notes that a row was left out on purpose. */
  void skip() {
    complete = false;
  }

  boolean overflowed() {
    return overflowed;
  }

  /** Returns whether every row of the input is here. */
  boolean isComplete() {
    return complete;
  }

  int size() {
    return rows.size();
  }

  @Nullable Object[] row(int index) {
    return rows.get(index);
  }

  int id(int index) {
    return ids.getInt(index);
  }
}
