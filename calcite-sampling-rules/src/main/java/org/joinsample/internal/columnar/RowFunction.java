package org.joinsample.internal.columnar;

import org.jspecify.annotations.Nullable;

/** Generated code that computes some expressions over a row. */
public interface RowFunction {
  /** Returns the expressions' values. */
  @Nullable Object[] apply(@Nullable Object[] row);

  /** Returns whether the first expression is TRUE. */
  default boolean test(@Nullable Object[] row) {
    return Boolean.TRUE.equals(apply(row)[0]);
  }
}
