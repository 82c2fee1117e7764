package org.joinsample.internal.algorithm.keys;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.RadixSort;
import org.jspecify.annotations.Nullable;

/**
 * Counts rows per key, in memory that follows the distinct keys.
 *
 * <p>While counting, a key has an <em>id</em>, in order of appearance. {@link #finish} puts the
 * keys in an order that depends on their values alone; draws refer to that order.
 */
public final class KeyCounter {
  private final Guard guard;
  private final List<KeyType> types;
  private final ValueDictionary[] dictionaries;
  private final TupleTable tuples;
  private final KeyBatch batch;
  private final int[] ids = new int[KeyBatch.CAPACITY];
  private long[] counts = new long[0];
  private int[] idOfKey = new int[0];
  private long reserved;
  private long rowsCounted;
  private final KeyBudget budget;
  private double charged;

  /** Creates a counter for keys with these columns. */
  public KeyCounter(List<KeyType> types, Guard guard) {
    this(types, guard, KeyBudget.unlimited());
  }

  /** Creates a counter that charges its keys to a budget. */
  public KeyCounter(List<KeyType> types, Guard guard, KeyBudget budget) {
    this.budget = budget;
    this.guard = guard;
    this.types = List.copyOf(types);
    this.dictionaries = types.stream().map(ValueDictionary::new).toArray(ValueDictionary[]::new);
    this.tuples = new TupleTable(types.size(), 0, guard);
    this.batch = new KeyBatch(types, dictionaries);
  }

  /** Returns the batch to fill before each call of {@link #count}. */
  public KeyBatch batch() {
    return batch;
  }

  /** Counts the batch's first rows, and returns their ids in an array that is used again. */
  public int[] count(int rows) {
    guard.checkpoint();
    rowsCounted += rows;
    tuples.lookUp(batch.values, batch.hasNulls ? batch.nulls : null, rows, true, ids);
    if (batch.hasNulls) {
      Arrays.fill(batch.nulls, 0, rows, 0);
      batch.hasNulls = false;
    }
    long bytes = 8L * tuples.capacity();
    double cost = KeyTable.countingBytes(tuples.size(), types.size());
    for (ValueDictionary dictionary : dictionaries) {
      bytes += dictionary.bytes();
      cost += dictionary.bytesOf(tuples.size());
    }
    if (cost > charged) {
      budget.charge(cost - charged);
      charged = cost;
    }
    if (bytes > reserved) {
      guard.reserve(bytes - reserved, "the distinct keys of an input");
      reserved = bytes;
    }
    if (tuples.size() > counts.length) {
      counts = Arrays.copyOf(counts, tuples.capacity());
    }
    for (int row = 0; row < rows; row++) {
      counts[ids[row]]++;
    }
    return ids;
  }

  /** Returns whether the budget has run out, so that the scan should stop. */
  public boolean isFull() {
    return budget.isExceeded();
  }

  /** Adds rows that were counted elsewhere, and returns their key's id. */
  public int add(List<? extends @Nullable Object> key, long rows) {
    for (int column = 0; column < types.size(); column++) {
      batch.set(column, 0, key.get(column));
    }
    int id = count(1)[0];
    counts[id] += rows - 1;
    return id;
  }

  /** Gives ids to the keys of a table from elsewhere, as if {@link #finish} had returned it. */
  public void adopt(KeyTable table) {
    idOfKey = new int[table.size()];
    Arrays.setAll(idOfKey, key -> add(table.values(key), 0));
  }

  /** Gives back the room that was kept for more keys. Worth its time if the counter lives on. */
  public void trim() {
    long before = tuples.capacity();
    tuples.trim();
    counts = Arrays.copyOf(counts, tuples.capacity());
    long freed = Math.min(reserved, 8 * (before - tuples.capacity()));
    guard.release(freed);
    reserved -= freed;
  }

  /** Sets every count to zero. Keys keep their ids, so that a second scan can be compared. */
  public void restart() {
    Arrays.fill(counts, 0);
    tuples.rewind();
  }

  /** Returns whether the rows so far came in canonical order, so that a row's rank is its place. */
  public boolean isSorted() {
    return tuples.isAscending() && types.stream().noneMatch(KeyType::isCoded);
  }

  /** Returns the number of rows that batches have brought. */
  long rows() {
    return rowsCounted;
  }

  /** Returns the number of rows counted under an id. */
  public long countOf(int id) {
    return counts[id];
  }

  /**
   * Returns whether a scan of sorted rows that stopped within the key {@code lastId} has found the
   * table's counts for the keys before it, and no unknown key.
   */
  public boolean agreesSoFar(KeyTable table, int lastId) {
    long known = 0;
    for (int key = 0; key < idOfKey.length; key++) {
      long count = counts[idOfKey[key]];
      if (count > table.count(key)
          || (count > 0 && count < table.count(key) && idOfKey[key] != lastId)) {
        return false;
      }
      known += count;
    }
    return Arrays.stream(counts).sum() == known;
  }

  /** Returns whether the counts are those of the table that {@link #finish} last returned. */
  public boolean agreesWith(KeyTable table) {
    for (int key = 0; key < idOfKey.length; key++) {
      if (counts[idOfKey[key]] != table.count(key)) {
        return false;
      }
    }
    return Arrays.stream(counts).sum() == table.rows();
  }

  /** Returns the id of each key of the table that {@link #finish} last returned. */
  public int[] idOfKey() {
    return idOfKey;
  }

  /** Returns a bound on the ids given so far. */
  public int idCount() {
    return tuples.size();
  }

  /** Returns the memory that counting holds, apart from the finished table. */
  public long bytes() {
    return reserved + tuples.bytes();
  }

  /**
   * Returns the keys that have rows, sorted by their first column, then their second, and so on.
   */
  public KeyTable finish() {
    guard.reserve(KeyTable.bytes(tuples.size(), types.size()), "the distinct keys of an input");
    int[] order = new int[tuples.size()];
    int size = 0;
    for (int id = 0; id < order.length; id++) {
      if (counts[id] > 0) {
        order[size++] = id;
      }
    }
    idOfKey = size == order.length ? order : Arrays.copyOf(order, size);
    long nullColumns = 0;
    for (int id : idOfKey) {
      nullColumns |= tuples.nulls(id);
    }
    for (int column = isSorted() ? -1 : types.size() - 1; column >= 0; column--) {
      guard.checkpoint();
      sortByColumn(column, (nullColumns >>> column & 1) != 0);
    }
    List<KeyColumn> columns = new ArrayList<>();
    for (int column = 0; column < types.size(); column++) {
      columns.add(gather(column, (nullColumns >>> column & 1) != 0));
    }
    long[] starts = new long[size + 1];
    for (int key = 0; key < size; key++) {
      starts[key + 1] = starts[key] + counts[idOfKey[key]];
    }
    return new KeyTable(columns, starts);
  }

  private void sortByColumn(int column, boolean hasNulls) {
    long[] values = tuples.column(column);

    long[] sortKeys = new long[idOfKey.length];
    long[] places = dictionaries[column].canonicalPlaces();
    boolean coded = types.get(column).isCoded();
    for (int i = 0; i < sortKeys.length; i++) {
      int id = idOfKey[i];
      if (!hasNulls || (tuples.nulls(id) >>> column & 1) == 0) {
        sortKeys[i] = coded ? places[(int) values[id]] : values[id];
      }
    }
    RadixSort.sort(sortKeys, idOfKey, guard);
    if (hasNulls) {
      Arrays.setAll(sortKeys, i -> tuples.nulls(idOfKey[i]) >>> column & 1);
      RadixSort.sort(sortKeys, idOfKey, guard);
    }
  }

  private KeyColumn gather(int column, boolean hasNulls) {
    long[] source = tuples.column(column);
    long[] values = new long[idOfKey.length];
    BitSet nulls = new BitSet();
    for (int key = 0; key < values.length; key++) {
      values[key] = source[idOfKey[key]];
      if (hasNulls && (tuples.nulls(idOfKey[key]) >>> column & 1) != 0) {
        nulls.set(key);
      }
    }
    return new KeyColumn(types.get(column), values, nulls, dictionaries[column].values());
  }
}
