package org.joinsample.internal.files;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.joinsample.internal.algorithm.keys.KeyBatch;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.RadixSort;
import org.joinsample.internal.columnar.ColumnSource;
import org.joinsample.internal.columnar.ColumnVector;
import org.joinsample.internal.runtime.memory.MemoryPool;
import org.jspecify.annotations.Nullable;

/**
 * Reads some parts of one version of a table, from the heap where it can and else from DuckDB.
 *
 * <p>A column is loaded into the connection's memory pool when a sample scans it, or fetches from
 * it for the second time, if it takes at most an eighth of the pool. The rows are the same either
 * way.
 */
final class FileSource implements ColumnSource {
  private static final int POOL_SHARE = 8;

  private final PartSelection file;
  private final MemoryPool memory;
  private final List<Slot> slots = new ArrayList<>();

  FileSource(PartSelection file, MemoryPool memory) {
    this.file = file;
    this.memory = memory;
    for (int column = 0; column < file.version().columns().size(); column++) {
      slots.add(new Slot(column));
    }
  }

  /** One column's state, and its key in the pool. */
  private final class Slot {
    final int index;
    final AtomicBoolean fetched = new AtomicBoolean();
    private @Nullable ColumnReading whole;
    private boolean tooLarge;

    Slot(int index) {
      this.index = index;
    }

    synchronized ColumnReading reading(boolean ofWhole, Guard guard) throws SQLException {
      if (ofWhole && whole == null) {
        whole = ColumnReading.whole(file, index, guard);
      }
      return ofWhole ? requireNonNull(whole) : ColumnReading.plain(file, index);
    }

    synchronized @Nullable LoadedColumn loaded(boolean load, Guard guard) throws SQLException {
      LoadedColumn column = memory.get(this, LoadedColumn.class);
      long maxBytes = memory.limit() / POOL_SHARE;
      if (column == null
          && load
          && !tooLarge
          && LoadedColumn.canHold(file.version().columns().get(index))) {
        column =
            4 * file.rows(guard) > maxBytes
                ? null
                : LoadedColumn.load(file, reading(true, guard), maxBytes, guard);
        tooLarge = column == null;
        if (column != null) {
          memory.put(this, column, column.bytes());
        }
      }
      return column;
    }
  }

  @Override
  public BatchReader scan(int[] columns, boolean whole, Guard guard) {
    try {
      if (file.rows(guard) == 0) {
        return new HeapReader(List.of(), 0, guard);
      }
      List<LoadedColumn> loaded = new ArrayList<>();
      for (int column : columns) {
        LoadedColumn values = slots.get(column).loaded(whole, guard);
        if (values == null) {
          List<ColumnReading> readings = new ArrayList<>();
          for (int streamed : columns) {
            readings.add(slots.get(streamed).reading(whole, guard));
          }
          return new DuckReader(file, readings, guard);
        }
        loaded.add(values);
      }
      return new HeapReader(loaded, file.rows(guard), guard);
    } catch (SQLException e) {
      throw file.version().failure(e);
    }
  }

  @Override
  public @Nullable Object[][] fetch(long[] positions, int[] columns, Guard guard) {
    @Nullable Object[][] rows = new Object[positions.length][columns.length];
    IntArrayList missing = new IntArrayList();
    try {
      for (int i = 0; i < columns.length; i++) {
        Slot slot = slots.get(columns[i]);
        LoadedColumn column = slot.loaded(slot.fetched.getAndSet(true), guard);
        if (column == null) {
          missing.add(i);
        } else {
          column.fetch(positions, rows, i, guard);
        }
      }
      if (!missing.isEmpty()) {
        fetchFromFile(positions, columns, missing, rows, guard);
      }
    } catch (SQLException e) {
      throw file.version().failure(e);
    }
    return rows;
  }

  private void fetchFromFile(
      long[] positions, int[] columns, IntArrayList wanted, @Nullable Object[][] rows, Guard guard)
      throws SQLException {
    long[] sorted = positions.clone();
    int[] order = RadixSort.identity(sorted.length);
    RadixSort.sort(sorted, order, guard);
    List<ColumnReading> readings =
        wanted.intStream().mapToObj(i -> ColumnReading.plain(file, columns[i])).toList();
    new RowLookup(file, readings, guard)
        .read(
            sorted,
            (index, values) -> {
              for (int i = 0; i < values.length; i++) {
                rows[order[index]][wanted.getInt(i)] = values[i];
              }
            });
  }

  /** Scans columns that are on the heap. */
  private static final class HeapReader implements BatchReader {
    private final List<LoadedColumn> columns;
    private final ColumnVector[] vectors;
    private final Guard guard;
    private long remaining;
    private int page;

    HeapReader(List<LoadedColumn> columns, long rows, Guard guard) {
      this.columns = columns;
      this.vectors = columns.stream().map(LoadedColumn::newVector).toArray(ColumnVector[]::new);
      this.guard = guard;
      this.remaining = rows;
    }

    @Override
    public int next() {
      guard.checkpoint();
      int rows = (int) Math.min(remaining, KeyBatch.CAPACITY);
      for (int i = 0; rows > 0 && i < vectors.length; i++) {
        columns.get(i).read(page, rows, vectors[i]);
      }
      page++;
      remaining -= rows;
      return rows;
    }

    @Override
    public ColumnVector vector(int i) {
      return vectors[i];
    }

    @Override
    public void close() {}
  }
}
