package org.joinsample.internal.runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.commons.rng.sampling.ArraySampler;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.graph.JoinGraph;
import org.joinsample.internal.algorithm.method.Request;
import org.joinsample.internal.algorithm.method.Sampler;
import org.joinsample.internal.algorithm.util.Seed;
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

  private List<@Nullable Object[]> draw(GraphCode code, Request request) {
    request.size().checkCovers(inputs.size());
    if (request.size().value().signum() == 0) {
      return List.of();
    }
    FrequencyPartition partitions = new FrequencyPartition(this, code, request);
    GraphExecution.Sample sample;
    try (GraphExecution whole = new GraphExecution(this, code, request, Map.of())) {
      sample = whole.sample(tables -> !partitions.isNeededFor(tables));
    } catch (JoinSampleException e) {
      if (e.code() != ErrorCode.MEMORY_LIMIT || !partitions.canMend()) {
        throw e;
      }
      sample = null;
    }
    if (sample == null) {
      sample = partitions.sample();
    }
    @Nullable Object[][] rows = sample.rows();
    for (int row = 0; row < rows.length; row++) {
      request.guard().checkpoint(row);
      ClausePlan.weigh(rows[row], sample.design(), row);
    }
    return Arrays.asList(ArraySampler.shuffle(request.seed().stream(Seed.Purpose.SHUFFLE), rows));
  }
}
