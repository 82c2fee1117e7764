package org.joinsample.internal.aggregate;

import org.jspecify.annotations.Nullable;

/** The running state of an aggregate function. Rows with a NULL argument never reach it. */
public interface Accumulator {
  /** Takes one row's arguments. A function of one argument gets it twice. */
  void add(Object value, Object second);

  /**
   * Returns the value so far; more rows may follow. A number that was computed is a Long, a Double
   * or a BigDecimal.
   */
  @Nullable Object result();
}
