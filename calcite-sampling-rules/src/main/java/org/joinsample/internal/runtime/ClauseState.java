package org.joinsample.internal.runtime;

import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.apache.calcite.DataContext;
import org.joinsample.ErrorCode;
import org.joinsample.internal.runtime.memory.ByteSizes;
import org.joinsample.internal.runtime.memory.Resources;
import org.jspecify.annotations.Nullable;

/**
 * What all readers of one clause in a compiled plan share, so that it is one sample however often
 * it is read. An execution is known by its {@link DataContext}.
 */
public final class ClauseState {
  private final Map<DataContext, Long> seeds = new WeakHashMap<>();
  private @Nullable Memo memo;

  /** The rows are held softly, since a prepared statement outlives its executions. */
  private record Memo(
      WeakReference<DataContext> execution, Object shape, SoftReference<Sample> rows) {}

  /** Returns the seed of an unseeded clause: new for each execution, and the same within it. */
  synchronized long seed(DataContext execution) {
    return seeds.computeIfAbsent(execution, unused -> ThreadLocalRandom.current().nextLong());
  }

  /** Returns the rows that this execution drew with the same columns, or draws them. */
  Sample once(DataContext execution, Object shape, Resources resources, Supplier<Sample> draw) {
    synchronized (this) {
      if (memo != null && execution.equals(memo.execution().get()) && memo.shape().equals(shape)) {
        Sample rows = memo.rows().get();
        if (rows == null) {
          throw ErrorCode.MEMORY_LIMIT.exception(
              "a sample that is read twice", ByteSizes.format(resources.memory().limit()));
        }
        return rows;
      }
      memo = null;
    }
    Sample rows = draw.get();
    synchronized (this) {
      memo = new Memo(new WeakReference<>(execution), shape, new SoftReference<>(rows));
    }
    return rows;
  }
}
