package org.joinsample.internal.algorithm.keys;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import org.joinsample.ErrorCode;
import org.joinsample.internal.algorithm.util.Guard;
import org.jspecify.annotations.Nullable;

/**
 * Gives each distinct tuple of longs a dense id, in order of appearance.
 *
 * <p>This is the hottest loop of a sample. While tuples come in ascending order, a cursor follows
 * them and no table is built. After that, one-column keys that are small and dense (most ids, and
 * all dictionary codes) index an array, and the rest go to an open-addressed hash table.
 */
final class TupleTable {
  private static final int MAX_SIZE = 1 << 28;
  private static final int INITIAL = 64;
  private static final int DIRECT_SLOTS_PER_KEY = 4;
  private static final int FREE_DIRECT_SLOTS = 1 << 16;

  private final int width;
  private final Guard guard;
  private final long[][] keys;
  private long @Nullable [] nulls;
  private int capacity;
  private int size;

  private boolean ascending = true;
  private int cursor = -1;

  // Both tables hold id + 1, so that 0 is empty.
  private int[] direct = new int[0];
  private int[] slots = new int[0];
  private int hashed;
  private long reserved;

  TupleTable(int width, int expected, Guard guard) {
    this.width = width;
    this.guard = guard;
    this.capacity = Math.max(INITIAL, expected);
    reserveFor(capacity, 0, 0);
    this.keys = new long[width][capacity];
  }

  int size() {
    return size;
  }

  int capacity() {
    return capacity;
  }

  long[] column(int column) {
    return keys[column];
  }

  /** Returns a tuple's NULLs, one bit per column. */
  long nulls(int id) {
    return nulls == null ? 0 : nulls[id];
  }

  /** Returns whether no tuple so far has been smaller than the one before it, or had a NULL. */
  boolean isAscending() {
    return ascending;
  }

  /** Expects the tuples again from the smallest. */
  void rewind() {
    cursor = -1;
  }

  /** Gives back the room that was kept for more tuples. */
  void trim() {
    int smaller = Math.max(INITIAL, size);
    long freed = 8L * (capacity - smaller) * (width + (nulls == null ? 0 : 1));
    resize(smaller);
    guard.release(freed);
    reserved -= freed;
  }

  /** Returns the bytes that this table has reserved from its guard. */
  long bytes() {
    return reserved;
  }

  /**
   * Writes the id of each row, or -1 for an unknown tuple if {@code insert} is false.
   *
   * @param nullMasks null if no value is NULL
   */
  void lookUp(long[][] values, long @Nullable [] nullMasks, int rows, boolean insert, int[] ids) {
    int row = ascending && nullMasks == null ? follow(values, rows, insert, ids) : 0;
    if (ascending && row < rows) {
      ascending = false;
      rebuild();
    }
    if (width == 1 && nullMasks == null) {
      lookUpSingle(values, row, rows, insert, ids);
      return;
    }
    for (; row < rows; row++) {
      guard.checkpoint(row + 1L);
      long nullMask = nullMasks == null ? 0 : nullMasks[row];
      if (width == 1 && nullMask == 0) {
        lookUpSingle(values, row, row + 1, insert, ids);
      } else {
        ids[row] = probe(values, nullMask, row, insert);
      }
    }
  }

  /** Merges rows with the tuples so far, and returns the first row that is out of order. */
  private int follow(long[][] values, int rows, boolean insert, int[] ids) {
    int row = 0;
    if (size == 0 && insert && rows > 0) {
      cursor = append(values, 0, 0);
    }
    if (width > 0 && size > 0 && insert && cursor == size - 1) {
      row = width == 1 ? extendSingle(values[0], rows, ids) : extend(values, rows, ids);
    } else if (width == 1 && !insert) {
      return merge(values[0], rows, ids);
    }
    int at = cursor;
    for (; row < rows; row++) {
      int order = at < 0 ? 1 : compare(values, row, at);
      while (order > 0 && at + 1 < size && compare(values, row, at + 1) >= 0) {
        order = compare(values, row, ++at);
      }
      if (order < 0 || (order > 0 && insert && at + 1 < size)) {
        break;
      }
      if (order > 0 && insert) {
        at = append(values, 0, row);
      }
      ids[row] = order == 0 || insert ? at : -1;
    }
    cursor = at;
    return row;
  }

  /** Appends rows of one column while they are in order. This is for speed. */
  private int extendSingle(long[] column, int rows, int[] ids) {
    long[] distinct = keys[0];
    int at = size - 1;
    long last = distinct[at];
    int row = 0;
    for (int end = Math.min(rows, capacity - size); row < end && column[row] >= last; row++) {
      // Adds 1 for a new value, without a branch that short runs of keys would mispredict.
      long change = column[row] ^ last;
      at += (int) ((change | -change) >>> 63);
      last = column[row];
      distinct[at] = last;
      ids[row] = at;
    }
    size = at + 1;
    cursor = at;
    return row;
  }

  /** Appends rows while their first column alone shows them to be in order. This is for speed. */
  private int extend(long[][] values, int rows, int[] ids) {

    long[] column = values[0];
    long[] first = keys[0];
    int at = size - 1;
    long last = first[at];
    // The first row may repeat the last tuple.
    int row = rows > 0 && compare(values, 0, at) == 0 ? 1 : 0;
    int start = row;
    Arrays.fill(ids, 0, row, at);
    for (int end = Math.min(rows, row + capacity - size); row < end && column[row] > last; row++) {
      last = column[row];
      first[++at] = last;
      ids[row] = at;
    }
    for (int other = 1; other < width; other++) {
      System.arraycopy(values[other], start, keys[other], size, row - start);
    }
    size = at + 1;
    cursor = at;
    return row;
  }

  /** Does what {@link #follow} does, for look-ups of one column. This is for speed. */
  private int merge(long[] column, int rows, int[] ids) {
    long[] first = keys[0];
    int at = cursor;
    int row = 0;
    for (; row < rows && (at < 0 || column[row] >= first[at]); row++) {
      while (at + 1 < size && first[at + 1] <= column[row]) {
        at++;
      }
      ids[row] = at >= 0 && first[at] == column[row] ? at : -1;
    }
    cursor = at;
    return row;
  }

  private int compare(long[][] values, int row, int id) {
    int order = width == 0 ? 0 : Long.compare(values[0][row], keys[0][id]);
    for (int column = 1; order == 0 && column < width; column++) {
      order = Long.compare(values[column][row], keys[column][id]);
    }
    return order;
  }

  private void lookUpSingle(long[][] values, int from, int to, boolean insert, int[] ids) {
    long[] column = values[0];
    int[] table = direct;
    for (int row = from; row < to; row++) {
      long value = column[row];
      if (value >= 0 && value < table.length) {
        int id = table[(int) value] - 1;
        if (id < 0 && insert) {
          id = append(values, 0, row);
          table[(int) value] = id + 1;
        }
        ids[row] = id;
      } else {
        ids[row] = probe(values, 0, row, insert);
        table = direct;
      }
    }
  }

  private int probe(long[][] values, long nullMask, int row, boolean insert) {
    int mask = slots.length - 1;
    int slot = hash(values, nullMask, row) & mask;
    while (slots[slot] != 0) {
      int id = slots[slot] - 1;
      if (compare(values, row, id) == 0 && nulls(id) == nullMask) {
        return id;
      }
      slot = (slot + 1) & mask;
    }
    if (!insert) {
      return -1;
    }
    int id = append(values, nullMask, row);
    slots[slot] = id + 1;
    if (++hashed > slots.length / 2) {
      rebuild();
    }
    return id;
  }

  private int hash(long[][] values, long nullMask, int row) {
    long hash = nullMask;
    for (int column = 0; column < width; column++) {
      hash = HashCommon.mix(hash + values[column][row] + column + 1);
    }
    return (int) HashCommon.mix(hash);
  }

  private int append(long[][] values, long nullMask, int row) {
    if (size == capacity) {
      grow();
    }
    for (int column = 0; column < width; column++) {
      keys[column][size] = values[column][row];
    }
    if (nullMask != 0) {
      if (nulls == null) {
        nulls = new long[capacity];
        reserveFor(capacity, direct.length, slots.length);
      }
      nulls[size] = nullMask;
    }
    return size++;
  }

  private void grow() {
    if (size >= MAX_SIZE) {
      throw ErrorCode.TOO_MANY_KEYS.exception(MAX_SIZE);
    }
    reserveFor(size * 2, direct.length, slots.length);
    resize(size * 2);
  }

  private void resize(int tuples) {
    capacity = tuples;
    for (int column = 0; column < width; column++) {
      keys[column] = Arrays.copyOf(keys[column], capacity);
    }
    nulls = nulls == null ? null : Arrays.copyOf(nulls, capacity);
  }

  /** Widens the direct table if the keys are dense enough for it, and else the hash table. */
  private void rebuild() {
    int directLength = width == 1 ? affordableDirectLength() : 0;
    int remaining = 0;
    for (int id = 0; id < size; id++) {
      remaining += isDirect(id, directLength) ? 0 : 1;
    }
    // A rebuild reads every key, so the next must wait for a like number of insertions.
    int slotCount = HashCommon.nextPowerOfTwo(Math.max(INITIAL, remaining * 3 + size / 64));
    reserveFor(capacity, directLength, slotCount);
    direct = directLength == direct.length ? direct : new int[directLength];
    slots = new int[slotCount];
    hashed = remaining;
    for (int id = 0; id < size; id++) {
      guard.checkpoint(id);
      if (isDirect(id, directLength)) {
        direct[(int) keys[0][id]] = id + 1;
      } else {
        int slot = hash(keys, nulls(id), id) & (slotCount - 1);
        while (slots[slot] != 0) {
          slot = (slot + 1) & (slotCount - 1);
        }
        slots[slot] = id + 1;
      }
    }
  }

  private int affordableDirectLength() {
    long limit = Math.min(MAX_SIZE, FREE_DIRECT_SLOTS + (long) size * DIRECT_SLOTS_PER_KEY);
    long largest = 0;
    int small = 0;
    for (int id = 0; id < size; id++) {
      if (keys[0][id] >= 0 && keys[0][id] < limit) {
        largest = Math.max(largest, keys[0][id]);
        small++;
      }
    }
    int length = HashCommon.nextPowerOfTwo((int) largest + 1);
    // A large table for a few small keys among many others would be wasted.
    return Math.max(direct.length, small < size / 4 ? Math.min(length, FREE_DIRECT_SLOTS) : length);
  }

  private boolean isDirect(int id, int directLength) {
    return directLength > 0 && nulls(id) == 0 && keys[0][id] >= 0 && keys[0][id] < directLength;
  }

  private void reserveFor(int keyCount, int directLength, int slotCount) {
    // A small direct table is a fixed cost, like a batch, and is not held against the keys.
    long directBytes = 4L * Math.max(0, directLength - FREE_DIRECT_SLOTS);
    long bytes = 8L * keyCount * (width + (nulls == null ? 0 : 1)) + directBytes + 4L * slotCount;
    if (bytes > reserved) {
      guard.reserve(bytes - reserved, "the distinct keys of an input");
      reserved = bytes;
    }
  }
}
