package org.joinsample.internal.runtime.count;

import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.calcite.linq4j.tree.Visitor;
import org.joinsample.internal.algorithm.keys.KeyBatch;
import org.joinsample.internal.algorithm.keys.KeyCounter;
import org.joinsample.internal.algorithm.keys.KeyScan;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.RadixSort;
import org.joinsample.internal.columnar.BatchSource;
import org.joinsample.internal.columnar.ColumnVector;
import org.joinsample.internal.columnar.RowFunction;
import org.jspecify.annotations.Nullable;

/** Reads the keys of a {@link ColumnarInput}. Plain columns are copied without boxing. */
final class ColumnarKeyScan implements KeyScan {
  private final ColumnarInput plan;
  private final ColumnarInput.Functions functions;
  private final @Nullable Predicate<@Nullable Object[]> keyFilter;
  private final BatchSource source;
  private final Guard guard;
  private final List<Integer> fields;

  ColumnarKeyScan(
      ColumnarInput plan,
      ColumnarInput.Functions functions,
      @Nullable Predicate<@Nullable Object[]> keyFilter,
      BatchSource source,
      Guard guard) {
    this.keyFilter = keyFilter;
    this.plan = plan;
    this.functions = functions;
    this.source = source;
    this.guard = guard;
    this.fields =
        Stream.concat(plan.computedFields().stream(), plan.plainKeys().stream().filter(f -> f >= 0))
            .distinct()
            .toList();
  }

  @Override
  public void scan(KeyCounter counter, Visitor visitor) {
    KeyBatch batch = counter.batch();
    int[] selected = RadixSort.identity(KeyBatch.CAPACITY);
    int[] allIds = new int[KeyBatch.CAPACITY];
    long[][] recodings = new long[plan.plainKeys().size()][];
    try (BatchSource.BatchReader reader = source.scan(plan.tableColumns(fields), true, guard)) {
      for (int rows = reader.next(); rows > 0; rows = counter.isFull() ? 0 : reader.next()) {
        boolean computes =
            functions.filter() != null || functions.keys() != null || keyFilter != null;
        int size = computes ? compute(reader, rows, selected, batch) : rows;
        for (int column = 0; column < recodings.length; column++) {
          int field = plan.plainKeys().get(column);
          if (field >= 0) {
            copy(reader.vector(fields.indexOf(field)), selected, size, batch, column, recodings);
          }
        }
        int[] ids = counter.count(size);
        if (size < rows) {
          Arrays.fill(allIds, -1);
          for (int i = 0; i < size; i++) {
            allIds[selected[i]] = ids[i];
          }
        }
        visitor.visit(size < rows ? allIds : ids, rows);
      }
    }
  }

  /** Shows the key of each row that passes the filter, in an array that is used again. */
  void forEachKey(Consumer<@Nullable Object[]> action) {
    KeyReader keys = new KeyReader(true);
    try (BatchSource.BatchReader reader = source.scan(plan.tableColumns(fields), true, guard)) {
      for (int rows = reader.next(); rows > 0; rows = reader.next()) {
        guard.checkpoint();
        for (int row = 0; row < rows; row++) {
          if (keys.read(reader, row)) {
            action.accept(keys.key);
          }
        }
      }
    }
  }

  /** Applies the filters and sets the computed keys. Returns the number of rows that pass. */
  private int compute(BatchSource.BatchReader reader, int rows, int[] selected, KeyBatch batch) {
    KeyReader keys = new KeyReader(keyFilter != null);
    int size = 0;
    for (int row = 0; row < rows; row++) {
      if (keys.read(reader, row) && (keyFilter == null || keyFilter.test(keys.key))) {
        for (int column = 0; column < keys.vectors.length; column++) {
          if (keys.vectors[column] < 0) {
            batch.set(column, size, keys.key[column]);
          }
        }
        selected[size++] = row;
      }
    }
    return size;
  }

  /** Computes the filter and the key of one row at a time. */
  private final class KeyReader {
    final int[] reads = Ints.toArray(plan.computedFields());
    final int[] vectors = plan.plainKeys().stream().mapToInt(fields::indexOf).toArray();
    final @Nullable Object[] key = new Object[vectors.length];
    final @Nullable Object[] arguments = new Object[plan.columns().size()];
    final boolean withPlainColumns;

    KeyReader(boolean withPlainColumns) {
      this.withPlainColumns = withPlainColumns;
    }

    /** Sets the key, and returns whether the row passes. */
    boolean read(BatchSource.BatchReader reader, int row) {
      for (int i = 0; i < reads.length; i++) {
        arguments[reads[i]] = reader.vector(i).get(row);
      }
      RowFunction filter = functions.filter();
      if (filter != null && !filter.test(arguments)) {
        return false;
      }
      RowFunction keys = functions.keys();
      @Nullable Object[] computed = keys == null ? key : keys.apply(arguments);
      for (int column = 0, next = 0; column < key.length; column++) {
        if (vectors[column] < 0) {
          key[column] = computed[next++];
        } else if (withPlainColumns) {
          key[column] = reader.vector(vectors[column]).get(row);
        }
      }
      return true;
    }
  }

  private void copy(
      ColumnVector vector,
      int[] selected,
      int size,
      KeyBatch batch,
      int column,
      long[][] recodings) {
    long[] from = vector.longs();
    long[] to = batch.column(column);
    Object[] dictionary = vector.dictionary();
    if (dictionary != null && dictionary.length > 0) {
      if (recodings[column] == null) {
        recodings[column] =
            Arrays.stream(dictionary).mapToLong(v -> batch.encode(column, v)).toArray();
      }
      long[] recoding = recodings[column];
      for (int i = 0; i < size; i++) {
        to[i] = recoding[(int) from[selected[i]]];
      }
    } else if (vector.type().isFloating() && !plan.keyTypes().get(column).isCoded()) {
      for (int i = 0; i < size; i++) {
        // Adding zero turns -0.0 into 0.0, as KeyType.encode does.
        to[i] = Double.doubleToLongBits(Double.longBitsToDouble(from[selected[i]]) + 0.0);
      }
    } else if (vector.type().isCoded() || plan.keyTypes().get(column).isCoded()) {
      for (int i = 0; i < size; i++) {
        batch.set(column, i, vector.get(selected[i]));
      }
    } else if (size > 0 && selected[size - 1] == size - 1) {
      System.arraycopy(from, 0, to, 0, size);
    } else {
      for (int i = 0; i < size; i++) {
        to[i] = from[selected[i]];
      }
    }
    for (int i = 0; vector.hasNulls() && i < size; i++) {
      if (vector.isNull(selected[i])) {
        batch.setNull(column, i);
      }
    }
  }
}
