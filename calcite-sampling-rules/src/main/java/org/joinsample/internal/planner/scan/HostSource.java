package org.joinsample.internal.planner.scan;

import com.google.common.base.Preconditions;
import java.util.Arrays;
import java.util.List;
import org.joinsample.columnar.ColumnSource;
import org.joinsample.columnar.ColumnWriter;
import org.joinsample.internal.algorithm.keys.KeyBatch;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.columnar.BatchSource;
import org.joinsample.internal.columnar.ColumnVector;
import org.joinsample.internal.columnar.FetchedRows;
import org.jspecify.annotations.Nullable;

/** A host's {@link ColumnSource}, as the runtime reads it. */
record HostSource(ColumnSource source, List<KeyType> types) implements BatchSource {
  @Override
  public BatchReader scan(int[] columns, boolean whole, Guard guard) {
    ColumnVector[] vectors =
        Arrays.stream(columns).mapToObj(this::newVector).toArray(ColumnVector[]::new);
    long[] positions = new long[KeyBatch.CAPACITY];
    long size = source.rowCount();
    return new BatchReader() {
      private long next;

      @Override
      public int next() {
        guard.checkpoint();
        int rows = (int) Math.min(positions.length, size - next);
        for (int row = 0; row < rows; row++) {
          positions[row] = next++;
        }
        for (int i = 0; rows > 0 && i < columns.length; i++) {
          read(columns[i], positions, rows, vectors[i]);
        }
        return rows;
      }

      @Override
      public ColumnVector vector(int i) {
        return vectors[i];
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public FetchedRows fetch(long[] positions, int[] columns, long rowsInAll, Guard guard) {
    return FetchedRows.sideBySide(
        Arrays.stream(columns).mapToObj(column -> fetch(positions, column)).toList());
  }

  private FetchedRows fetch(long[] positions, int column) {
    ColumnVector vector = newVector(column);
    return (from, count, rows, field) -> {
      long[] real =
          Arrays.stream(positions, from, from + count).filter(position -> position >= 0).toArray();
      if (real.length > 0) {
        read(column, real, real.length, vector);
      }
      for (int row = 0, next = 0; row < count; row++) {
        if (positions[from + row] >= 0) {
          rows[row][field] = vector.get(next++);
        }
      }
    };
  }

  private ColumnVector newVector(int column) {
    return new ColumnVector(types.get(column), null);
  }

  private void read(int column, long[] positions, int count, ColumnVector vector) {
    vector.clearNulls();
    source.read(column, positions, count, new Writer(vector, column));
  }

  private record Writer(ColumnVector vector, int column) implements ColumnWriter {
    @Override
    public void setLong(int index, long value) {
      Preconditions.checkArgument(
          !vector.holdsObjects() && !vector.type().isFloating(), "Column %s takes no long", column);
      vector.longs()[index] = value;
    }

    @Override
    public void setDouble(int index, double value) {
      Preconditions.checkArgument(vector.type().isFloating(), "Column %s takes no double", column);
      vector.longs()[index] =
          Double.doubleToLongBits(vector.type() == KeyType.FLOAT ? (float) value : value);
    }

    @Override
    public void setObject(int index, @Nullable Object value) {
      if (value == null) {
        vector.setNull(index);
      } else if (vector.holdsObjects()) {
        vector.setObject(index, value);
      } else if (vector.type().isFloating()) {
        setDouble(index, ((Number) value).doubleValue());
      } else {
        setLong(index, vector.type().encode(value));
      }
    }
  }
}
