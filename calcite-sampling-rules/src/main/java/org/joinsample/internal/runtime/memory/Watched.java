package org.joinsample.internal.runtime.memory;

import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.DelegatingEnumerator;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.util.Guard;
import org.jspecify.annotations.Nullable;

/** Passes rows through, and looks now and then whether the query should stop. */
public final class Watched<T> extends DelegatingEnumerator<T> {
  private static final int ROWS_PER_LOOK = 64;

  /** What an operator needs to hold a row, and about what a row that is no array takes. */
  private static final int OVERHEAD_BYTES = 64;

  private final Guard stop;
  private final @Nullable QueryGuard memory;
  private long count;
  private boolean closed;

  private Watched(Enumerator<T> rows, Guard stop, @Nullable Resources resources) {
    super(rows);
    this.stop = stop;
    this.memory = resources == null ? null : new QueryGuard(stop, resources);
  }

  /**
   * Returns the same rows. Generated code calls this.
   *
   * @param resources if not null, the rows must fit in its memory all at once
   */
  public static <T> Enumerable<T> of(
      Enumerable<T> rows, DataContext context, @Nullable Resources resources) {
    Guard stop = new StopGuard(context);
    return new AbstractEnumerable<>() {
      @Override
      public Enumerator<T> enumerator() {
        return new Watched<>(rows.enumerator(), stop, resources);
      }
    };
  }

  @Override
  public boolean moveNext() {
    boolean more = delegate.moveNext();
    if (count++ % ROWS_PER_LOOK == 0) {
      try {
        stop.checkpoint();
        if (more && memory != null && count > 1) {
          long bytes =
              OVERHEAD_BYTES
                  + (delegate.current() instanceof Object[] row
                      ? ByteSizes.of(row)
                      : OVERHEAD_BYTES);
          memory.reserve(ROWS_PER_LOOK * bytes, "an input of a join or a sort that Calcite runs");
        }
      } catch (JoinSampleException e) {
        // Not every operator closes its input when it fails.
        close();
        throw e;
      }
    }
    if (!more && memory != null) {
      memory.close();
    }
    return more;
  }

  @Override
  public void close() {
    if (memory != null) {
      memory.close();
    }
    if (!closed) {
      closed = true;
      delegate.close();
    }
  }
}
