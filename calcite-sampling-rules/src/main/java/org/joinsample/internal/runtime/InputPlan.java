package org.joinsample.internal.runtime;

/** How one input of a compiled sample is read. Its rows are key columns, then the other columns. */
public sealed interface InputPlan permits RowInput.Plan, ColumnarInput.Plan {
  /** Returns how many columns the input adds to the result. */
  int payloadWidth();

  /**
   * Starts reading for one execution.
   *
   * @param generated what the plan's generated code supplies for this input
   */
  SampleInput open(Object generated, Execution execution);
}
