package org.joinsample.internal.runtime;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.keys.KeyBudget;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.method.Draws;
import org.joinsample.internal.algorithm.method.RankSample;
import org.joinsample.internal.algorithm.method.Request;
import org.joinsample.internal.runtime.memory.QueryGuard;

/**
 * Draws one sample of a join without running it: count, allocate, fetch.
 *
 * <p>Counts that a table offers may prove wrong when it is read. The steps then start again. Each
 * time leaves one input better known, and an input that is kept cannot fail, so this ends.
 */
final class SamplePipeline {
  private final GraphPlan plan;
  private final GraphCode code;
  private final Request request;

  /** The outcome of one pass through the three steps. */
  private sealed interface Outcome {
    /** The sample, with its first rows fetched. */
    record Done(Sample sample) implements Outcome {}

    /** Some counts were wrong, and are better now. */
    record CountAgain() implements Outcome {}

    /** The keys do not fit in memory. */
    record Spill() implements Outcome {}
  }

  SamplePipeline(GraphPlan plan, GraphCode code, Request request) {
    this.plan = plan;
    this.code = code;
    this.request = request;
  }

  Sample run() {
    SpilledJoin spilled = new SpilledJoin(plan, code, request);
    Outcome outcome;
    try (Inputs inputs = new Inputs(plan, code, request.guard(), Map.of())) {
      do {
        outcome = pass(inputs, spilled.keyBudget());
      } while (outcome instanceof Outcome.CountAgain);
    }
    return outcome instanceof Outcome.Done done ? done.sample() : spilled.sample();
  }

  private Outcome pass(Inputs inputs, KeyBudget budget) {
    // Count the rows of each key in each input.
    if (!(inputs.count(budget) instanceof Inputs.Counted.Keys keys)) {
      return inputs.confirm() ? new Outcome.Spill() : new Outcome.CountAgain();
    }

    // Allocate the draws to keys, and choose a rank in each input for each of them.
    Optional<RankSample> allocated = allocate(inputs, keys.tables());
    if (allocated.isEmpty()) {
      return new Outcome.CountAgain();
    }

    // Fetch the first rows in random order. The others are fetched as they are read.
    Draws draws = allocated.get().draws();
    DrawnRanks ranks =
        DrawnRanks.shuffled(draws.columns(), draws.size(), allocated.get().design(), request);
    return LazySample.start(plan, inputs, ranks, request.guard())
        .<Outcome>map(Outcome.Done::new)
        .orElseGet(Outcome.CountAgain::new);
  }

  /** Returns nothing if the sample is refused only because a table claims more rows than it has. */
  private Optional<RankSample> allocate(Inputs inputs, List<KeyTable> tables) {
    try (QueryGuard guard = new QueryGuard(request.guard(), plan.clause().resources())) {
      JoinTree tree = inputs.join(tables, guard);
      return Optional.of(
          plan.sampler()
              .draw(
                  tree,
                  tree.conditions(code.residuals(), guard),
                  request.under(guard, Draws.bytesPerRow(tables))));
    } catch (JoinSampleException refusal) {
      if (inputs.confirm()) {
        throw refusal;
      }
      return Optional.empty();
    }
  }
}
