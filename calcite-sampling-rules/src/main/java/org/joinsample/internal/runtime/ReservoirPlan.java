package org.joinsample.internal.runtime;

import java.util.Arrays;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.function.Function0;
import org.joinsample.internal.algorithm.estimate.Design;
import org.joinsample.internal.algorithm.estimate.SimpleDesign;
import org.joinsample.internal.algorithm.method.Request;
import org.joinsample.internal.algorithm.method.Reservoir;
import org.joinsample.internal.runtime.memory.ByteSizes;
import org.jspecify.annotations.Nullable;

/** A compiled sample of a join that must be run. */
public record ReservoirPlan(ClausePlan clause) {
  /** Returns the sample of the join's rows. Generated code calls this. */
  public Enumerable<@Nullable Object[]> run(
      DataContext context,
      @Nullable Object size,
      @Nullable Object seed,
      Function0<Enumerable<@Nullable Object[]>> join) {
    return clause.rows(
        context, size, seed, request -> new Sample.Stored(draw(clause.nested(request), join)));
  }

  private List<@Nullable Object[]> draw(
      Request request, Function0<Enumerable<@Nullable Object[]>> join) {
    if (request.size().value().signum() == 0) {
      return List.of();
    }
    int width = clause.columns().size();
    Reservoir<@Nullable Object[]> reservoir = new Reservoir<>(request, ByteSizes::of);
    try (Enumerator<@Nullable Object[]> rows = join.apply().enumerator()) {
      while (rows.moveNext()) {
        reservoir.offer(rows.current());
      }
    }
    List<@Nullable Object[]> sample = reservoir.sample();
    Design design =
        new SimpleDesign(
            (double) reservoir.seen(), sample.size(), request.spec().withReplacement(), 0);
    for (int row = 0; row < sample.size(); row++) {
      sample.set(row, Arrays.copyOf(sample.get(row), width));
      ClausePlan.weigh(sample.get(row), design, row);
    }
    return sample;
  }
}
