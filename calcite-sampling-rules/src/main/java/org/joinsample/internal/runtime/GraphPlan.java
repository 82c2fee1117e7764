package org.joinsample.internal.runtime;

import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.joinsample.internal.algorithm.graph.JoinGraph;
import org.joinsample.internal.algorithm.sample.Sampler;
import org.jspecify.annotations.Nullable;

/** A compiled sample of a join that need not be run. */
public record GraphPlan(
    ClausePlan clause, JoinGraph graph, Sampler sampler, List<InputPlan> inputs) {
  /**
   * Returns the sample. Generated code calls this.
   *
   * @param sources what each input's plan needs in order to read
   * @param paddedKeys for each input, gives its key columns on a row of NULLs
   */
  public Enumerable<@Nullable Object[]> run(
      DataContext context,
      @Nullable Object size,
      @Nullable Object seed,
      Object[] sources,
      RowFunction[] paddedKeys,
      RowFunction[] residuals) {
    return clause.rows(
        context,
        size,
        seed,
        request -> new GraphExecution(this, request, sources, paddedKeys, residuals).run());
  }
}
