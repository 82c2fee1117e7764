package org.joinsample.internal.algorithm.keys;

import java.util.List;
import java.util.Optional;
import org.joinsample.ErrorCode;
import org.joinsample.internal.algorithm.util.Guard;

/**
 * An input's key counts, and a way from ranks to row positions. The ways trade memory for time, and
 * all give the same positions.
 */
public abstract sealed class RowLocator {
  private final KeyTable table;

  private RowLocator(KeyTable table) {
    this.table = table;
  }

  /**
   * Counts an input, and notes each row's key as long as that takes at most {@code maxBytes}.
   * Returns nothing if the budget runs out.
   */
  public static Optional<RowLocator> count(
      KeyScan scan, List<KeyType> types, Guard guard, long maxBytes, KeyBudget budget) {
    KeyCounter counter = new KeyCounter(types, guard, budget);
    RowKeyIds notes = new RowKeyIds(counter, guard, maxBytes);
    scan.scan(counter, notes);
    return counter.isFull() ? Optional.empty() : Optional.of(of(scan, counter, notes, guard));
  }

  private static RowLocator of(KeyScan scan, KeyCounter counter, RowKeyIds notes, Guard guard) {
    KeyTable table = counter.finish();
    if (notes.overflowed()) {
      counter.trim();
      return new Rescanning(table, scan, counter);
    }
    guard.release(counter.bytes());
    return notes.inOrder()
        ? new Sorted(table)
        : new Noted(table, notes.batches(), counter.idOfKey(), notes.bytes());
  }

  /** Returns the key counts. */
  public KeyTable table() {
    return table;
  }

  /** Returns the position of the row with each rank. The ranks are distinct and ascending. */
  public abstract long[] positions(long[] ranks, Guard guard);

  /**
   * Returns whether {@link #positions} also takes ranks in any order, and passes negative ones on.
   */
  public boolean isIndexed() {
    return this instanceof Sorted || this instanceof Indexed;
  }

  /** Estimates the memory held. */
  public long bytes() {
    return table.bytes();
  }

  /** Returns whether this needs nothing of the query that made it, and so can be cached. */
  public boolean isSelfContained() {
    return true;
  }

  /**
   * Returns a locator whose time follows the ranks alone, and which takes them in any order; or
   * this one, if that would need a scan or more memory than there is.
   */
  public RowLocator indexed(Guard guard) {
    return this;
  }

  /** Turns the ids of all rows, in order, into the positions of the wanted ones. */
  private static final class Search implements KeyScan.Visitor {
    final RankPicker picker;
    final long[] positions;
    long position;

    Search(RankPicker picker, int wanted) {
      this.picker = picker;
      this.positions = new long[wanted];
    }

    @Override
    public void visit(int[] ids, int rows) {
      for (int row = 0; row < rows; row++) {
        int index = picker.pick(ids[row]);
        if (index >= 0) {
          positions[index] = position + row;
        }
      }
      position += rows;
    }
  }

  /** The rows are sorted by key, and none is filtered out: a rank is a position. */
  private static final class Sorted extends RowLocator {
    Sorted(KeyTable table) {
      super(table);
    }

    @Override
    public long[] positions(long[] ranks, Guard guard) {
      return ranks;
    }
  }

  /** Scans the keys again: no memory per row. */
  private static final class Rescanning extends RowLocator {
    private final KeyScan scan;
    private final KeyCounter counter;

    Rescanning(KeyTable table, KeyScan scan, KeyCounter counter) {
      super(table);
      this.scan = scan;
      this.counter = counter;
    }

    @Override
    public synchronized long[] positions(long[] ranks, Guard guard) {
      Search search =
          new Search(
              new RankPicker(table(), counter.idOfKey(), counter.idCount(), ranks), ranks.length);
      counter.restart();
      scan.scan(counter, search);
      if (!counter.agreesWith(table())) {
        throw ErrorCode.INPUT_CHANGED.exception("A table");
      }
      return search.positions;
    }

    @Override
    public boolean isSelfContained() {
      return false;
    }
  }

  /** Searches the ids that the counting scan noted: four bytes per row. */
  private static final class Noted extends RowLocator {
    private final List<int[]> ids;
    private final int[] idOfKey;
    private final long idBytes;

    Noted(KeyTable table, List<int[]> ids, int[] idOfKey, long idBytes) {
      super(table);
      this.ids = ids;
      this.idOfKey = idOfKey;
      this.idBytes = idBytes;
    }

    @Override
    public long[] positions(long[] ranks, Guard guard) {
      Search search =
          new Search(new RankPicker(table(), idOfKey, idOfKey.length, ranks), ranks.length);
      for (int[] batch : ids) {
        guard.checkpoint();
        search.visit(batch, batch.length);
      }
      return search.positions;
    }

    @Override
    public long bytes() {
      return super.bytes() + idBytes + 4L * idOfKey.length;
    }

    @Override
    public RowLocator indexed(Guard guard) {
      if (!guard.tryReserve(4 * table().rows() + 4L * idOfKey.length)) {
        return this;
      }
      int[] next = new int[idOfKey.length];
      for (int key = 0; key < idOfKey.length; key++) {
        next[idOfKey[key]] = (int) table().start(key);
      }
      int[] positionOfRank = new int[(int) table().rows()];
      int position = 0;
      for (int[] batch : ids) {
        guard.checkpoint();
        for (int id : batch) {
          if (id >= 0) {
            positionOfRank[next[id]++] = position;
          }
          position++;
        }
      }
      return new Indexed(table(), positionOfRank);
    }
  }

  /** Looks ranks up in the positions sorted by key: four bytes per row. */
  private static final class Indexed extends RowLocator {
    private final int[] positionOfRank;

    Indexed(KeyTable table, int[] positionOfRank) {
      super(table);
      this.positionOfRank = positionOfRank;
    }

    @Override
    public long[] positions(long[] ranks, Guard guard) {
      long[] positions = new long[ranks.length];
      for (int i = 0; i < ranks.length; i++) {
        positions[i] = ranks[i] < 0 ? ranks[i] : positionOfRank[(int) ranks[i]];
      }
      return positions;
    }

    @Override
    public long bytes() {
      return super.bytes() + 4L * positionOfRank.length;
    }
  }
}
