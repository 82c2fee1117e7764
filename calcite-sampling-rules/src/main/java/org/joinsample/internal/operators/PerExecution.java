package org.joinsample.internal.operators;

import com.google.common.base.Suppliers;
import com.google.common.collect.MapMaker;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.calcite.DataContext;

/** A value that each execution of a plan makes once. An execution is known by its context. */
final class PerExecution<T> {
  private final Map<DataContext, Supplier<T>> values = new MapMaker().weakKeys().makeMap();

  T get(DataContext execution, Supplier<T> create) {
    Supplier<T> value = values.get(execution);
    // Once it has its value, the supplier lets go of the context, which can then be collected.
    return (value != null
            ? value
            : values.computeIfAbsent(execution, unused -> Suppliers.memoize(create::get)))
        .get();
  }
}
