package org.joinsample.internal.algorithm.keys;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import org.joinsample.ErrorCode;
import org.joinsample.internal.algorithm.util.Guard;

/**
 * Gives each distinct tuple of longs a dense id, in order of appearance.
 *
 * <p>This is the hottest loop of a sample. One-column keys that are small and dense (most ids, and
 * all dictionary codes) index an array; the rest go to an open-addressed hash table.
 */
final class TupleTable {
  private static final int MAX_SIZE = 1 << 28;
  private static final int INITIAL = 64;
  private static final int DIRECT_SLOTS_PER_KEY = 16;
  private static final int FREE_DIRECT_SLOTS = 1 << 18;

  private final int width;
  private final Guard guard;
  private final long[][] keys;
  private long[] nulls = new long[INITIAL];
  private int size;

  // Both tables hold id + 1, so that 0 is empty.
  private int[] direct = new int[0];
  private int[] slots = new int[INITIAL];
  private int hashed;
  private long reserved;

  TupleTable(int width, Guard guard) {
    this.width = width;
    this.guard = guard;
    this.keys = new long[width][INITIAL];
  }

  int size() {
    return size;
  }

  long[] column(int column) {
    return keys[column];
  }

  long[] nulls() {
    return nulls;
  }

  /** Returns the bytes that this table has reserved from its guard. */
  long bytes() {
    return reserved;
  }

  /** Writes the id of each row, or -1 for an unknown tuple if {@code insert} is false. */
  void lookUp(long[][] values, long[] nullMasks, int rows, boolean insert, int[] ids) {
    if (width != 1) {
      for (int row = 0; row < rows; row++) {
        ids[row] = probe(values, nullMasks[row], row, insert);
      }
      return;
    }
    long[] column = values[0];
    for (int row = 0; row < rows; row++) {
      long value = column[row];
      int[] table = direct;
      if (value >= 0 && value < table.length && nullMasks[row] == 0) {
        int id = table[(int) value] - 1;
        if (id < 0 && insert) {
          id = append(values, 0, row);
          table[(int) value] = id + 1;
        }
        ids[row] = id;
      } else {
        ids[row] = probe(values, nullMasks[row], row, insert);
      }
    }
  }

  private int probe(long[][] values, long nullMask, int row, boolean insert) {
    int mask = slots.length - 1;
    int slot = hash(values, nullMask, row) & mask;
    while (slots[slot] != 0) {
      int id = slots[slot] - 1;
      if (matches(id, values, nullMask, row)) {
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

  private boolean matches(int id, long[][] values, long nullMask, int row) {
    for (int column = width - 1; column >= 0; column--) {
      if (keys[column][id] != values[column][row]) {
        return false;
      }
    }
    return nulls[id] == nullMask;
  }

  private int hash(long[][] values, long nullMask, int row) {
    long hash = nullMask;
    for (int column = 0; column < width; column++) {
      hash = HashCommon.murmurHash3(hash + values[column][row] + column + 1);
    }
    return (int) hash;
  }

  private int append(long[][] values, long nullMask, int row) {
    if (size == nulls.length) {
      grow();
    }
    for (int column = 0; column < width; column++) {
      keys[column][size] = values[column][row];
    }
    nulls[size] = nullMask;
    return size++;
  }

  private void grow() {
    if (size >= MAX_SIZE) {
      throw ErrorCode.TOO_MANY_KEYS.exception(MAX_SIZE);
    }
    int capacity = size * 2;
    reserveFor(capacity, direct.length, slots.length);
    for (int column = 0; column < width; column++) {
      keys[column] = Arrays.copyOf(keys[column], capacity);
    }
    nulls = Arrays.copyOf(nulls, capacity);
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
    reserveFor(nulls.length, directLength, slotCount);
    direct = Arrays.copyOf(direct, directLength);
    slots = new int[slotCount];
    hashed = remaining;
    for (int id = 0; id < size; id++) {
      guard.checkpoint(id);
      if (isDirect(id, directLength)) {
        direct[(int) keys[0][id]] = id + 1;
      } else {
        int slot = hash(keys, nulls[id], id) & (slotCount - 1);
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
    for (int id = 0; id < size; id++) {
      if (keys[0][id] < limit) {
        largest = Math.max(largest, keys[0][id]);
      }
    }
    return Math.max(direct.length, HashCommon.nextPowerOfTwo((int) largest + 1));
  }

  private boolean isDirect(int id, int directLength) {
    return directLength > 0 && nulls[id] == 0 && keys[0][id] >= 0 && keys[0][id] < directLength;
  }

  private void reserveFor(int capacity, int directLength, int slotCount) {
    long bytes = 8L * capacity * (width + 1) + 4L * directLength + 4L * slotCount;
    if (bytes > reserved) {
      guard.reserve(bytes - reserved, "the distinct keys of an input");
      reserved = bytes;
    }
  }
}
