package org.joinsample.internal.runtime;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.linq4j.Enumerator;
import org.joinsample.internal.algorithm.keys.KeyBatch;
import org.joinsample.internal.algorithm.keys.KeyCounter;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.algorithm.keys.RankPicker;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.limits.ByteSizes;
import org.jspecify.annotations.Nullable;

/** Scans rows whose first columns are their key, to count them or to pick some by rank. */
final class RowScanner {
  private final List<KeyType> types;
  private final Guard guard;
  private final @Nullable Object[][] rows = new Object[KeyBatch.CAPACITY][];
  private KeyCounter counter;
  private @Nullable KeyTable counted;

  RowScanner(List<KeyType> types, Guard guard) {
    this.types = types;
    this.guard = guard;
    this.counter = new KeyCounter(types, guard);
  }

  /** Sees each batch of rows. */
  interface Observer {
    void accept(@Nullable Object[][] rows, int size);
  }

  /**
   * The outcome of a second scan.
   *
   * @param corrected the true counts, if they are not those that were expected
   */
  @SuppressWarnings("ArrayRecordComponent") // Passed on once, and never compared.
  record Picked(@Nullable Object[][] rows, @Nullable KeyTable corrected) {}

  KeyTable count(Enumerator<@Nullable Object[]> source, Observer observer) {
    guard.release(counter.bytes());
    counter = new KeyCounter(types, guard);
    try (source) {
      for (int size = read(source); size > 0; size = read(source)) {
        counter.count(size);
        observer.accept(rows, size);
      }
    }
    counted = counter.finish();
    return counted;
  }

  /**
   * Picks the rows with the given ranks, and checks the counts on the way.
   *
   * @param sorted whether to expect runs of one key, so that only each run's first row is looked up
   */
  Picked pick(
      Enumerator<@Nullable Object[]> source,
      KeyTable table,
      long[] ranks,
      int width,
      boolean sorted) {
    try (source) {
      if (!table.equals(counted)) {
        counter.adopt(table);
      }
      counter.restart();
      RankPicker picker = new RankPicker(table, counter.idOfKey(), counter.idCount(), ranks);
      @Nullable Object[][] picked = new Object[ranks.length][];
      for (int size = read(source, sorted); size > 0; size = read(source, sorted)) {
        int[] ids = counter.count(size);
        long bytes = 0;
        for (int row = 0; row < size; row++) {
          int index = picker.pick(ids[row]);
          if (index >= 0) {
            picked[index] = Arrays.copyOfRange(rows[row], types.size(), types.size() + width);
            bytes += ByteSizes.of(picked[index]);
          }
        }
        guard.reserve(bytes, "the sampled rows");
      }
      if (counter.agreesWith(table)) {
        counted = table;
        return new Picked(picked, null);
      }
      counted = counter.finish();
      return new Picked(picked, counted);
    }
  }

  private int read(Enumerator<@Nullable Object[]> source) {
    return read(source, false);
  }

  private int read(Enumerator<@Nullable Object[]> source, boolean sorted) {
    KeyBatch batch = counter.batch();
    int width = types.size();
    int size = 0;
    while (size < rows.length && source.moveNext()) {
      @Nullable Object[] row = source.current();
      for (int column = 0; column < width; column++) {
        if (sorted && size > 0 && Objects.equals(row[column], rows[size - 1][column])) {
          batch.repeat(column, size);
        } else {
          batch.set(column, size, row[column]);
        }
      }
      rows[size++] = row;
      if ((size & 63) == 0) {
        guard.checkpoint();
      }
    }
    return size;
  }
}
