package org.joinsample.internal.runtime.count;

import com.google.common.base.Suppliers;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.runtime.memory.Resources;
import org.jspecify.annotations.Nullable;

/** What the inputs of one running sample share while they are counted. */
public final class CountContext {
  private final Resources resources;
  private final Guard guard;
  private final int inputs;
  private final Map<Object, Supplier<?>> shared = new ConcurrentHashMap<>();

  /** Creates the context of so many inputs, whose counts are reserved with a guard. */
  public CountContext(Resources resources, Guard guard, int inputs) {
    this.inputs = inputs;
    this.resources = resources;
    this.guard = guard;
  }

  /** Returns the guard of the counts. */
  public Guard guard() {
    return guard;
  }

  /** Tells the user that an input is not read as EXPLAIN said. */
  public void warn(String message) {
    resources.warnings().accept(message);
  }

  /** Returns the memory that one input may spend to save a scan. Together they get a quarter. */
  public long spareBytes() {
    return resources.memory().limit() / 4 / inputs;
  }

  /** Computes a value once, though several inputs ask for it, as the sides of a self-join do. */
  @SuppressWarnings("unchecked") // Each key has values of one type.
  <T> T once(Object key, Supplier<T> compute) {
    return (T) shared.computeIfAbsent(key, unused -> Suppliers.memoize(compute::get)).get();
  }

  /** Returns a value from the statistics cache, or null. */
  public <T> @Nullable T cached(@Nullable Object key, Class<T> type) {
    return key != null && resources.statisticsCache()
        ? resources.memory().cache().get(key, type)
        : null;
  }

  /** Puts a value in the statistics cache, unless its key is null. */
  public void cache(@Nullable Object key, Object value, long bytes) {
    if (key != null && resources.statisticsCache()) {
      resources.memory().cache().put(key, value, bytes);
    }
  }
}
