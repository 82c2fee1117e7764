package org.joinsample.internal.operators;

import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.function.Function0;
import org.joinsample.internal.runtime.memory.HeldMemory;
import org.joinsample.internal.runtime.memory.Resources;
import org.joinsample.internal.runtime.memory.StoppableRows;
import org.jspecify.annotations.Nullable;

/** What a {@link RowOperator} does. Its text stands in EXPLAIN, and must tell operations apart. */
public interface RowOperation {
  /** Returns the operation's rows. */
  Enumerable<@Nullable Object[]> run(Invocation invocation);

  /**
   * One evaluation of an operator. In a correlated sub-query there is one for each outer row.
   *
   * @param arguments the values of the operator's arguments
   * @param inputs each builds an input's rows, which some of Calcite's operators compute at once
   */
  record Invocation(
      DataContext execution,
      Resources resources,
      HeldMemory.Reservation held,
      List<@Nullable Object> arguments,
      List<Function0<Enumerable<@Nullable Object[]>>> inputs) {
    /** Returns an input's rows as they come. */
    public Enumerable<@Nullable Object[]> rows(int input) {
      return inputs.get(input).apply();
    }

    /**
     * Returns all of an input's rows, which count against the memory limit until the operator's own
     * rows end.
     */
    List<@Nullable Object[]> hold(int input) {
      return StoppableRows.of(rows(input), execution, held).toList();
    }
  }

  /** Returns rows that are found only once they are read. */
  static Enumerable<@Nullable Object[]> lazily(
      Supplier<? extends Iterable<@Nullable Object[]>> rows) {
    return new AbstractEnumerable<>() {
      @Override
      public Enumerator<@Nullable Object[]> enumerator() {
        return Linq4j.iterableEnumerator(rows.get());
      }
    };
  }
}
