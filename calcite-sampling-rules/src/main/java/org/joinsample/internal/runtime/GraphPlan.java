package org.joinsample.internal.runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.joinsample.internal.algorithm.graph.JoinGraph;
import org.joinsample.internal.algorithm.method.Request;
import org.joinsample.internal.algorithm.method.Sampler;
import org.joinsample.internal.columnar.RowFunction;
import org.jspecify.annotations.Nullable;

/** A compiled sample of a join that need not be run. */
public record GraphPlan(
    ClausePlan clause, JoinGraph graph, Sampler sampler, List<InputPlan> inputs) {
  /** Returns the sample. Generated code calls this; see {@link GraphCode}. */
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
        request -> {
          List<List<@Nullable Object>> padded = new ArrayList<>();
          for (RowFunction keys : paddedKeys) {
            padded.add(Arrays.asList(keys.apply(new Object[0])));
          }
          List<Predicate<@Nullable Object[]>> tests = new ArrayList<>();
          for (RowFunction residual : residuals) {
            tests.add(residual::test);
          }
          return draw(new GraphCode(List.of(sources), padded, tests), request);
        });
  }

  private Sample draw(GraphCode code, Request request) {
    request.size().checkCovers(inputs.size());
    return request.size().value().signum() == 0
        ? new Sample.Stored(List.of())
        : new SamplePipeline(this, code, clause.nested(request)).run();
  }
}
