package org.joinsample.internal.operators;

import com.google.common.base.Suppliers;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.DelegatingEnumerator;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.jspecify.annotations.Nullable;

/** Operations that change no row. They stand where rows must not be computed a second time. */
public enum Barrier implements RowOperation {
  /** Computes each row once, and keeps the optimizer from moving or copying what is beneath. */
  FENCE,

  /** Also keeps the rows, for an operator that reads them again and again. */
  BUFFER;

  @Override
  public Enumerable<@Nullable Object[]> run(Invocation invocation) {
    if (this == BUFFER) {
      return RowOperation.lazily(Suppliers.memoize(() -> invocation.hold(0)));
    }
    Enumerable<@Nullable Object[]> rows = invocation.rows(0);
    return new AbstractEnumerable<>() {
      @Override
      public Enumerator<@Nullable Object[]> enumerator() {
        return new OncePerRow(rows.enumerator());
      }
    };
  }

  /** Calcite's projections compute a row anew each time that they are asked for it. */
  private static final class OncePerRow extends DelegatingEnumerator<@Nullable Object[]> {
    private @Nullable Object[] row = new Object[0];

    OncePerRow(Enumerator<@Nullable Object[]> rows) {
      super(rows);
    }

    @Override
    public boolean moveNext() {
      boolean more = delegate.moveNext();
      row = more ? delegate.current() : row;
      return more;
    }

    @Override
    public @Nullable Object[] current() {
      return row;
    }
  }
}
