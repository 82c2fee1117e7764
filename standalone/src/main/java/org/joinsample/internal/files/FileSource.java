package org.joinsample.internal.files;

import static java.util.Objects.requireNonNull;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.joinsample.internal.algorithm.keys.KeyBatch;
import org.joinsample.internal.algorithm.util.DistinctRanks;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.columnar.BatchSource;
import org.joinsample.internal.columnar.ColumnVector;
import org.joinsample.internal.columnar.FetchedRows;
import org.joinsample.internal.runtime.memory.MemoryPool;
import org.jspecify.annotations.Nullable;

/**
 * Reads some parts of one version of a table, from the heap where it can and else from DuckDB.
 *
 * <p>A column that takes at most an eighth of the memory pool is loaded into its cache when a
 * sample reads all or much of it anyway. One that samples keep fetching from is loaded in the
 * background, so that no query waits for it. The rows are the same either way.
 */
final class FileSource implements BatchSource {
  private static final int POOL_SHARE = 8;
  private static final int FETCHES_BEFORE_LOADING = 3;

  /** Fewer rows come faster from one statement than from one for each column. */
  private static final int FEWEST_ROWS_TO_LOAD = 50_000;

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

  /** Returns what to write after FROM to read all rows, with each column in our type. */
  String relation(StopCheck stop) {
    try {
      List<FileColumn> columns = file.version().columns();
      boolean empty = file.rows(stop) == 0;
      return IntStream.range(0, columns.size())
          .mapToObj(
              i ->
                  columns
                          .get(i)
                          .typedSql(
                              empty ? columns.get(i).nullSql() : "c" + i,
                              file.version().storage() instanceof TextStorage)
                      + " AS c"
                      + i)
          .collect(
              Collectors.joining(
                  ", ",
                  "(SELECT ",
                  empty ? " WHERE FALSE)" : " FROM " + file.relation(stop) + ")"));
    } catch (SQLException e) {
      throw file.version().failure(e);
    }
  }

  /** One column's state, and its key in the pool. */
  private final class Slot {
    final int index;
    final AtomicInteger fetches = new AtomicInteger();
    private @Nullable ColumnReading whole;
    private boolean tooLarge;

    Slot(int index) {
      this.index = index;
    }

    synchronized ColumnReading whole(Guard guard) throws SQLException {
      if (whole == null) {
        whole = ColumnReading.whole(file, index, guard);
      }
      return whole;
    }

    @Nullable LoadedColumn loaded(boolean load, Guard guard) throws SQLException {
      LoadedColumn column = memory.cache().get(this, LoadedColumn.class);
      return column == null && load ? load(guard) : column;
    }

    private synchronized @Nullable LoadedColumn load(Guard guard) throws SQLException {
      LoadedColumn column = memory.cache().get(this, LoadedColumn.class);
      long maxBytes = memory.limit() / POOL_SHARE;
      if (column == null
          && !tooLarge
          && LoadedColumn.canHold(file.version().columns().get(index))) {
        column =
            2 * file.rows(guard) > maxBytes
                ? null
                : LoadedColumn.load(file, whole(guard), maxBytes, guard);
        tooLarge = column == null;
        if (column != null) {
          memory.cache().put(this, column, column.bytes());
        }
      }
      return column;
    }

    /** Counts a fetch that went to the file. */
    void missed() {
      if (fetches.incrementAndGet() % FETCHES_BEFORE_LOADING == 0) {
        file.version().database().inBackground(guard -> loaded(true, guard));
      }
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
            readings.add(
                whole ? slots.get(streamed).whole(guard) : ColumnReading.plain(file, streamed));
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
  public FetchedRows fetch(long[] positions, int[] columns, long rowsInAll, Guard guard) {
    try {
      boolean dense =
          rowsInAll >= FEWEST_ROWS_TO_LOAD && rowsInAll * RowLookup.DENSE >= file.rows(guard);
      Map<Integer, FetchedRows> found = new HashMap<>();
      for (int column : columns) {
        LoadedColumn values = slots.get(column).loaded(dense, guard);
        if (values != null) {
          found.put(column, values.at(positions, guard));
        }
      }
      int[] missing =
          Arrays.stream(columns).filter(column -> !found.containsKey(column)).distinct().toArray();
      if (missing.length > 0) {
        fetchFromFile(DistinctRanks.of(positions, guard), missing, found, guard);
      }
      return FetchedRows.sideBySide(
          Arrays.stream(columns).mapToObj(column -> requireNonNull(found.get(column))).toList());
    } catch (SQLException e) {
      throw file.version().failure(e);
    }
  }

  private void fetchFromFile(
      DistinctRanks positions, int[] columns, Map<Integer, FetchedRows> found, Guard guard)
      throws SQLException {
    @Nullable Object[][] values = new Object[columns.length][positions.sorted().length];
    List<ColumnReading> readings =
        Arrays.stream(columns).mapToObj(column -> ColumnReading.plain(file, column)).toList();
    new RowLookup(file, readings, guard)
        .read(
            positions.sorted(),
            (index, row) -> {
              for (int i = 0; i < row.length; i++) {
                values[i][index] = row[i];
              }
            });
    for (int i = 0; i < columns.length; i++) {
      found.put(columns[i], FetchedRows.ofColumn(values[i], positions.slots()));
      slots.get(columns[i]).missed();
    }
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
