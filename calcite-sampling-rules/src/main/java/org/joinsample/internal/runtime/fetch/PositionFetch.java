package org.joinsample.internal.runtime.fetch;

import java.util.Arrays;
import java.util.List;
import org.joinsample.internal.algorithm.keys.RowLocator;
import org.joinsample.internal.algorithm.util.DistinctRanks;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.columnar.FetchedRows;
import org.joinsample.internal.columnar.RowFunction;
import org.joinsample.internal.columnar.Selection;
import org.joinsample.internal.runtime.count.ColumnCounter;
import org.joinsample.internal.runtime.count.ColumnarInput;
import org.joinsample.internal.runtime.count.CountContext;
import org.joinsample.internal.runtime.count.InputCounter;
import org.jspecify.annotations.Nullable;

/** Fetches from a columnar table: it turns ranks into positions, and asks for the columns there. */
public final class PositionFetch implements Fetcher {
  /** An index repays itself in a sample that has one row for so many of the input's. */
  private static final int ROWS_PER_DRAW_FOR_INDEX = 32;

  private final ColumnarInput input;
  private final RowFunction payload;
  private final ColumnCounter counter;
  private final Guard countsGuard;
  private @Nullable RowLocator locator;

  /** Creates a fetcher whose function computes the input's columns from the table's. */
  public PositionFetch(
      ColumnarInput input, RowFunction payload, ColumnCounter counter, CountContext context) {
    this.input = input;
    this.payload = payload;
    this.counter = counter;
    this.countsGuard = context.guard();
  }

  @Override
  public InputCounter counter() {
    return counter;
  }

  @Override
  public boolean isSelective() {
    return true;
  }

  @Override
  public Fetched fetch(long[] ranks, long rowsInAll, Guard guard) {
    boolean plain = payload instanceof Selection picked && !picked.fields().contains(-1);
    List<Integer> fields = plain ? ((Selection) payload).fields() : input.payloadFields();
    FetchedRows read =
        fields.isEmpty() || ranks.length == 0
            ? FetchedRows.NO_COLUMNS
            : counter
                .source()
                .fetch(
                    positions(ranks, rowsInAll, guard),
                    input.tableColumns(fields),
                    rowsInAll,
                    guard);
    return new Fetched.Rows(plain ? read : computed(read, fields, ranks));
  }

  private long[] positions(long[] ranks, long rowsInAll, Guard guard) {
    if (locator == null) {
      RowLocator counted = counter.locator();
      locator =
          rowsInAll * ROWS_PER_DRAW_FOR_INDEX >= counted.table().rows()
              ? counted.indexed(countsGuard)
              : counted;
    }
    if (locator.isIndexed()) {
      return locator.positions(ranks, guard);
    }
    DistinctRanks distinct = DistinctRanks.of(ranks, guard);
    long[] found = locator.positions(distinct.sorted(), guard);
    return Arrays.stream(distinct.slots())
        .mapToLong(slot -> slot < 0 ? slot : found[slot])
        .toArray();
  }

  private FetchedRows computed(FetchedRows read, List<Integer> fields, long[] ranks) {
    return (from, count, rows, field) -> {
      @Nullable Object[][] stored = new Object[count][fields.size()];
      read.copy(from, count, stored, 0);
      @Nullable Object[] arguments = new Object[input.columns().size()];
      for (int row = 0; row < count; row++) {
        if (ranks[from + row] >= 0) {
          for (int i = 0; i < fields.size(); i++) {
            arguments[fields.get(i)] = stored[row][i];
          }
          @Nullable Object[] values = payload.apply(arguments);
          System.arraycopy(values, 0, rows[row], field, values.length);
        }
      }
    };
  }
}
