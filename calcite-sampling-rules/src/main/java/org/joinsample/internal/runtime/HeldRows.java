package org.joinsample.internal.runtime;

import java.util.List;
import org.apache.calcite.linq4j.DelegatingEnumerator;
import org.apache.calcite.linq4j.Linq4j;
import org.joinsample.internal.runtime.memory.QueryGuard;
import org.jspecify.annotations.Nullable;

/** Reads a drawn sample, which counts against the memory limit until it is read or closed. */
final class HeldRows extends DelegatingEnumerator<@Nullable Object[]> {
  private final QueryGuard guard;

  HeldRows(List<@Nullable Object[]> rows, QueryGuard guard) {
    super(Linq4j.enumerator(rows));
    this.guard = guard;
    // Less than drawing them reserved, so that a sample that was drawn can be read.
    guard.reserve(
        rows.isEmpty() ? 0 : rows.size() * (64 + 16L * rows.get(0).length),
        "a sample that waits to be read");
  }

  @Override
  public boolean moveNext() {
    boolean more = super.moveNext();
    if (!more) {
      guard.close();
    }
    return more;
  }

  @Override
  public void close() {
    guard.close();
  }
}
