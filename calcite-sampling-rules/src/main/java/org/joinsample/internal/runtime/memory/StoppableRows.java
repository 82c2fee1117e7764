package org.joinsample.internal.runtime.memory;

import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.jspecify.annotations.Nullable;

/** Passes rows through, and checks every few rows whether the query should stop. */
public final class StoppableRows<T> extends EndingRows<T> {
  private static final int ROWS_PER_CHECK = 64;

  /** What an operator needs to hold a row, and about what a row that is no array takes. */
  private static final int OVERHEAD_BYTES = 64;

  private final StopCheck stop;
  private final HeldMemory.@Nullable Reservation holder;
  private long count;

  private StoppableRows(
      Enumerator<T> rows, StopCheck stop, HeldMemory.@Nullable Reservation holder) {
    super(rows, () -> {});
    this.stop = stop;
    this.holder = holder;
  }

  /**
   * Returns the same rows. Generated code calls this.
   *
   * @param holder the reservation of the operator that keeps all of these rows, if one does
   */
  public static <T> Enumerable<T> of(
      Enumerable<T> rows, DataContext context, HeldMemory.@Nullable Reservation holder) {
    StopCheck stop = new ExecutionStop(context);
    return new AbstractEnumerable<>() {
      @Override
      public Enumerator<T> enumerator() {
        stop.checkpoint();
        return new StoppableRows<>(rows.enumerator(), stop, holder);
      }
    };
  }

  @Override
  protected void onRow() {
    if (++count % ROWS_PER_CHECK == 0) {
      stop.checkpoint();
      if (holder != null) {
        long bytes =
            OVERHEAD_BYTES
                + (delegate.current() instanceof Object[] row ? ByteSizes.of(row) : OVERHEAD_BYTES);
        holder.add(ROWS_PER_CHECK * bytes, "an input of a join or a sort that Calcite runs");
      }
    }
  }
}
