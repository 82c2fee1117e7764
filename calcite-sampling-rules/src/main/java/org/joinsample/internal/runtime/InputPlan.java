package org.joinsample.internal.runtime;

import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.function.Function0;
import org.joinsample.internal.runtime.count.ColumnCounter;
import org.joinsample.internal.runtime.count.ColumnarInput;
import org.joinsample.internal.runtime.count.CountContext;
import org.joinsample.internal.runtime.count.RowCounter;
import org.joinsample.internal.runtime.count.RowInput;
import org.joinsample.internal.runtime.fetch.Fetcher;
import org.joinsample.internal.runtime.fetch.FrequencyPartitionSampleEnhanced;
import org.joinsample.internal.runtime.fetch.PositionFetch;
import org.joinsample.internal.runtime.fetch.ScanFetch;
import org.joinsample.internal.runtime.fetch.StreamSampleEnhanced;
import org.jspecify.annotations.Nullable;

/** How one input of a compiled sample is counted and fetched. The planner's rules choose it. */
public sealed interface InputPlan {
  /** Returns how many columns the input adds to the result. */
  int payloadWidth();

  /** Returns whether two scans should give the same rows. */
  boolean isRepeatable();

  /**
   * Starts reading for one execution.
   *
   * @param generated what the plan's generated code supplies for this input
   * @param keyFilter sees each row's key columns, and says whether the row counts; null for all
   */
  Fetcher open(
      Object generated, CountContext context, @Nullable Predicate<@Nullable Object[]> keyFilter);

  /** A columnar table, which is read by position. */
  record Columns(ColumnarInput input, int payloadWidth) implements InputPlan {
    @Override
    public boolean isRepeatable() {
      return true;
    }

    @Override
    public Fetcher open(
        Object generated, CountContext context, @Nullable Predicate<@Nullable Object[]> keyFilter) {
      ColumnarInput.Functions functions = (ColumnarInput.Functions) generated;
      return new PositionFetch(
          input,
          functions.payload(),
          new ColumnCounter(input, functions, context, keyFilter),
          context);
    }
  }

  /** Any other input, which is read as its table's statistics allow. */
  record Rows(RowInput input, RowCounter.Mode mode) implements InputPlan {
    @Override
    public int payloadWidth() {
      return input.payloadWidth();
    }

    @Override
    public boolean isRepeatable() {
      return !input.mustKeep();
    }

    @Override
    @SuppressWarnings("unchecked") // The generated code passes the input's rows as arrays.
    public Fetcher open(
        Object generated, CountContext context, @Nullable Predicate<@Nullable Object[]> keyFilter) {
      Supplier<Enumerator<@Nullable Object[]>> rows =
          () -> ((Function0<Enumerable<@Nullable Object[]>>) generated).apply().enumerator();
      if (keyFilter != null) {
        return new ScanFetch(
            new RowCounter(
                input.withoutStatistics(), RowCounter.Mode.FOR_SCAN, rows, context, keyFilter));
      }
      RowCounter counter = new RowCounter(input, mode, rows, context, null);
      return switch (mode) {
        case FOR_SCAN -> new ScanFetch(counter);
        case FOR_INDEX -> new StreamSampleEnhanced(counter, context);
        case FOR_FREQUENT_KEYS -> new FrequencyPartitionSampleEnhanced(counter);
      };
    }
  }
}
