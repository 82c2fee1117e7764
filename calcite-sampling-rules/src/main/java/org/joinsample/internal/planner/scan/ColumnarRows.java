package org.joinsample.internal.planner.scan;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.columnar.BatchSource;
import org.joinsample.internal.runtime.memory.ExecutionStop;
import org.jspecify.annotations.Nullable;

/** Reads a {@link BatchTable} row by row, for operators that know nothing of columns. */
public final class ColumnarRows implements Enumerator<@Nullable Object[]> {
  private final BatchSource.BatchReader reader;
  private final int width;
  private @Nullable Object[] current = {};
  private int row;
  private int rows;
  private boolean ended;

  private ColumnarRows(BatchSource.BatchReader reader, int width) {
    this.reader = reader;
    this.width = width;
  }

  /** Returns some columns of all rows. Generated code calls this. */
  public static Enumerable<@Nullable Object[]> of(
      Supplier<BatchSource> table, int[] columns, DataContext context) {
    Guard guard = Guard.unlimited(new ExecutionStop(context));
    // What is scanned again, as the inner side of a nested loop is, had better be loaded.
    AtomicBoolean scanned = new AtomicBoolean();
    return new AbstractEnumerable<>() {
      @Override
      public Enumerator<@Nullable Object[]> enumerator() {
        return new ColumnarRows(
            table.get().scan(columns, scanned.getAndSet(true), guard), columns.length);
      }
    };
  }

  @Override
  public @Nullable Object[] current() {
    return current;
  }

  @Override
  public boolean moveNext() {
    if (row == rows && !ended) {
      row = 0;
      rows = reader.next();
      ended = rows == 0;
    }
    if (ended) {
      return false;
    }
    current = new Object[width];
    for (int i = 0; i < width; i++) {
      current[i] = reader.vector(i).get(row);
    }
    row++;
    return true;
  }

  @Override
  public void reset() {
    throw new UnsupportedOperationException("reset");
  }

  @Override
  public void close() {
    reader.close();
  }
}
