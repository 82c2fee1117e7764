package org.joinsample.internal.runtime;

import com.google.common.base.Suppliers;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.runtime.memory.Resources;
import org.jspecify.annotations.Nullable;

/** What the inputs of one running sample share. */
public final class Execution {
  private final Resources resources;
  private final Guard guard;
  private final int inputs;
  private final Map<Object, Supplier<?>> shared = new ConcurrentHashMap<>();

  Execution(Resources resources, Guard guard, int inputs) {
    this.inputs = inputs;
    this.resources = resources;
    this.guard = guard;
  }

  Resources resources() {
    return resources;
  }

  Guard guard() {
    return guard;
  }

  /** Returns the memory that one input may spend to save a scan. Together they get a quarter. */
  long spareBytes() {
    return resources.memory().limit() / 4 / inputs;
  }

  /** Computes a value once, though several inputs ask for it, as the sides of a self-join do. */
  <T> T once(Object key, Class<T> type, Supplier<T> compute) {
    return type.cast(shared.computeIfAbsent(key, unused -> Suppliers.memoize(compute::get)).get());
  }

  /** Returns a value from the statistics cache, or null. */
  <T> @Nullable T cached(@Nullable Object key, Class<T> type) {
    return key != null && resources.statisticsCache() ? resources.memory().get(key, type) : null;
  }

  void cache(@Nullable Object key, Object value, long bytes) {
    if (key != null && resources.statisticsCache()) {
      resources.memory().put(key, value, bytes);
    }
  }
}
