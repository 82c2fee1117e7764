package org.joinsample.internal.runtime;

import java.util.List;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.Linq4j;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.jspecify.annotations.Nullable;

/**
 * A drawn sample, which can be read any number of times. Each row has the join's columns, and then
 * its weight and its {@link SampledRow place in the design}.
 */
public sealed interface Sample permits Sample.Stored, LazySample {
  /** Returns the memory that it holds. */
  long bytes();

  /** Starts reading the rows. */
  Enumerator<@Nullable Object[]> rows(StopCheck stop);

  /** A sample whose rows are all in memory. */
  record Stored(List<@Nullable Object[]> all) implements Sample {
    /** Less than drawing them reserved, so that a sample that was drawn can be read. */
    @Override
    public long bytes() {
      return all.isEmpty() ? 0 : all.size() * (64 + 16L * all.get(0).length);
    }

    @Override
    public Enumerator<@Nullable Object[]> rows(StopCheck stop) {
      return Linq4j.enumerator(all);
    }
  }
}
