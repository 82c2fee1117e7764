package org.joinsample.internal.runtime.count;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.calcite.linq4j.Enumerator;
import org.joinsample.internal.algorithm.keys.KeyBatch;
import org.joinsample.internal.algorithm.keys.KeyBudget;
import org.joinsample.internal.algorithm.keys.KeyCounter;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.algorithm.keys.RankPicker;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.runtime.memory.ByteSizes;
import org.jspecify.annotations.Nullable;

/** Scans rows whose first columns are their key, to count them or to pick some by rank. */
final class RowScanner {
  private final RowInput plan;
  private final List<KeyType> types;
  private final @Nullable Predicate<@Nullable Object[]> keyFilter;
  private final Guard guard;
  private final @Nullable Object[][] rows = new Object[KeyBatch.CAPACITY][];
  private KeyCounter counter;
  private @Nullable KeyTable counted;
  private boolean ended;

  RowScanner(RowInput plan, @Nullable Predicate<@Nullable Object[]> keyFilter, Guard guard) {
    this.plan = plan;
    this.types = plan.keyTypes();
    this.keyFilter = keyFilter;
    this.guard = guard;
    this.counter = new KeyCounter(types, guard);
  }

  /** The outcome of a second scan. */
  sealed interface Picked {
    /** The counts held, and these are the rows. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Rows(@Nullable Object[][] rows) implements Picked {}

    /** The scan found other counts. */
    record OtherCounts(KeyTable actual) implements Picked {}
  }

  /**
   * Counts the rows, and offers those of all but the frequent keys to be kept. Returns nothing if
   * the budget runs out.
   */
  Optional<KeyTable> count(
      Enumerator<@Nullable Object[]> source,
      @Nullable KeyTable frequent,
      KeptRows kept,
      KeyBudget budget) {
    ended = false;
    try (source) {
      guard.release(counter.bytes());
      counter = new KeyCounter(types, guard, budget);
      if (frequent != null) {
        counter.adopt(frequent);
        counter.restart();
      }
      int frequentIds = counter.idCount();
      for (int size = read(source); size > 0; size = counter.isFull() ? 0 : read(source)) {
        kept.makeRoomFor(KeyTable.countingBytes(counter.idCount() + size, types.size()));
        int[] ids = counter.count(size);
        for (int row = 0; row < size && !kept.overflowed(); row++) {
          if (ids[row] >= frequentIds) {
            kept.add(rows[row], ids[row]);
          } else {
            kept.skip();
          }
        }
      }
    }
    if (counter.isFull()) {
      return Optional.empty();
    }
    counter.trim();
    counted = counter.finish();
    return Optional.of(counted);
  }

  /** Picks what it can of the rows with the given ranks from kept ones; the others stay null. */
  @Nullable Object[][] pick(KeptRows kept, KeyTable table, long[] ranks, Guard forRows) {
    long bytes = 0;
    RankPicker picker = new RankPicker(table, counter.idOfKey(), counter.idCount(), ranks);
    @Nullable Object[][] picked = new Object[ranks.length][];
    for (int row = 0; row < kept.size(); row++) {
      guard.checkpoint(row);
      int index = picker.pick(kept.id(row));
      if (index >= 0) {
        picked[index] = payload(kept.row(row));
        bytes += ByteSizes.of(picked[index]);
      }
    }
    forRows.reserve(bytes, "the sampled rows");
    return picked;
  }

  /**
   * Picks the rows with the given ranks in a scan, and checks the counts on the way.
   *
   * @param trusted whether the counts are current, so that a sorted scan may end at its last pick
   */
  Picked pick(
      Enumerator<@Nullable Object[]> source,
      KeyTable table,
      long[] ranks,
      boolean trusted,
      Guard forRows) {
    ended = false;
    try (source) {
      if (!table.equals(counted)) {
        counter.adopt(table);
      }
      counted = table;
      counter.restart();
      RankPicker picker = new RankPicker(table, counter.idOfKey(), counter.idCount(), ranks);
      @Nullable Object[][] picked = new Object[ranks.length][];
      int missing = ranks.length;
      boolean mayStop = trusted && plan.sorted();
      for (int size = read(source); size > 0; size = read(source)) {
        int[] ids = counter.count(size);
        long bytes = 0;
        for (int row = 0; row < size; row++) {
          int index = picker.pick(ids[row]);
          if (index >= 0) {
            picked[index] = payload(rows[row]);
            bytes += ByteSizes.of(picked[index]);
            missing--;
          }
        }
        forRows.reserve(bytes, "the sampled rows");
        if (mayStop && missing == 0) {
          if (counter.agreesSoFar(table, ids[size - 1])) {
            return new Picked.Rows(picked);
          }
          mayStop = false;
        }
      }
      if (counter.agreesWith(table)) {
        return new Picked.Rows(picked);
      }
      counted = counter.finish();
      return new Picked.OtherCounts(counted);
    }
  }

  private @Nullable Object[] payload(@Nullable Object[] row) {
    return Arrays.copyOfRange(row, types.size(), types.size() + plan.payloadWidth());
  }

  private int read(Enumerator<@Nullable Object[]> source) {
    KeyBatch batch = counter.batch();
    int width = types.size();
    int size = 0;
    for (int seen = 1; size < rows.length && !ended; seen++) {
      // Some sources close their file at the end, and must not be asked again.
      if (!source.moveNext()) {
        ended = true;
        break;
      }
      // Often, because a source may be slow.
      if ((seen & 15) == 0) {
        guard.checkpoint();
      }
      @Nullable Object[] row = source.current();
      if (keyFilter == null || keyFilter.test(row)) {
        for (int column = 0; column < width; column++) {
          if (plan.sorted() && size > 0 && Objects.equals(row[column], rows[size - 1][column])) {
            batch.repeat(column, size);
          } else {
            batch.set(column, size, row[column]);
          }
        }
        rows[size++] = row;
      }
    }
    return size;
  }
}
