package org.joinsample.internal.runtime;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** How one input of a compiled sample is read. Its rows are key columns, then the other columns. */
public sealed interface InputPlan permits RowInput.Plan, ColumnarInput.Plan {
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
  SampleInput open(
      Object generated, Execution execution, @Nullable Predicate<@Nullable Object[]> keyFilter);
}
