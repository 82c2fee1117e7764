package org.joinsample.internal.runtime.memory;

import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.DelegatingEnumerator;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;

/**
 * Passes rows through, and runs an action when they end, fail or are closed. It never asks its
 * source for a row after the last, since some sources close their files there.
 */
public class EndingRows<T> extends DelegatingEnumerator<T> {
  private final Runnable atEnd;
  private boolean ended;
  private boolean closed;

  /** Wraps rows. The action may be run more than once. */
  public EndingRows(Enumerator<T> rows, Runnable atEnd) {
    super(rows);
    this.atEnd = atEnd;
  }

  /** Returns rows that run an action at the end of each reading, and if one cannot start. */
  public static <T> Enumerable<T> of(Enumerable<T> rows, Runnable atEnd) {
    return new AbstractEnumerable<>() {
      @Override
      public Enumerator<T> enumerator() {
        try {
          return new EndingRows<>(rows.enumerator(), atEnd);
        } catch (RuntimeException | Error e) {
          atEnd.run();
          throw e;
        }
      }
    };
  }

  /**
   * Returns an operator's rows, which give back the memory of its inputs as they end. Generated
   * code calls this.
   */
  public static <T> Enumerable<T> releasing(Enumerable<T> rows, HeldMemory.Reservation inputs) {
    return of(rows, inputs::release);
  }

  /** Is called for each row, and may fail the query. */
  protected void onRow() {}

  @Override
  public final boolean moveNext() {
    try {
      ended = ended || !delegate.moveNext();
      if (ended) {
        atEnd.run();
      } else {
        onRow();
      }
      return !ended;
    } catch (RuntimeException | Error e) {
      // Not every operator closes its input when it fails.
      close();
      throw e;
    }
  }

  @Override
  public void reset() {
    delegate.reset();
    ended = false;
  }

  @Override
  public final void close() {
    ended = true;
    atEnd.run();
    if (!closed) {
      closed = true;
      delegate.close();
    }
  }
}
