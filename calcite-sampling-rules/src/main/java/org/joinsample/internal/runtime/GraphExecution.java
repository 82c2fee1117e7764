package org.joinsample.internal.runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import org.apache.commons.rng.sampling.ArraySampler;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.sample.Drawn;
import org.joinsample.internal.algorithm.sample.Draws;
import org.joinsample.internal.algorithm.sample.Request;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.RadixSort;
import org.joinsample.internal.algorithm.util.Ranks;
import org.joinsample.internal.algorithm.util.Seed;
import org.joinsample.internal.limits.QueryGuard;
import org.joinsample.internal.limits.Resources;
import org.jspecify.annotations.Nullable;

/**
 * One execution of a {@link GraphPlan}: count, draw, fetch, stitch; and again if counts were wrong.
 */
final class GraphExecution {
  private final GraphPlan plan;
  private final Request request;
  private final Resources resources;
  private final List<SampleInput> inputs = new ArrayList<>();
  private final List<List<@Nullable Object>> paddedKeys = new ArrayList<>();
  private final List<Predicate<@Nullable Object[]>> residuals = new ArrayList<>();

  GraphExecution(
      GraphPlan plan,
      Request request,
      Object[] sources,
      RowFunction[] padded,
      RowFunction[] predicates) {
    this.plan = plan;
    this.request = request;
    this.resources = plan.clause().resources();
    Execution execution = new Execution(resources, request.guard());
    for (int input = 0; input < sources.length; input++) {
      inputs.add(plan.inputs().get(input).open(sources[input], execution));
      paddedKeys.add(Arrays.asList(padded[input].apply(new Object[0])));
    }
    for (RowFunction predicate : predicates) {
      residuals.add(predicate::test);
    }
  }

  List<@Nullable Object[]> run() {
    request.size().checkCovers(inputs.size());
    if (request.size().value().signum() == 0) {
      return List.of();
    }
    // Each failed attempt leaves an input better known, and a kept input cannot fail, so this ends.
    while (true) {
      KeyTable[] tables = new KeyTable[inputs.size()];
      forEachInput(input -> tables[input] = inputs.get(input).count());
      try (QueryGuard attempt = new QueryGuard(request.guard(), resources.memory())) {
        Drawn drawn = draw(List.of(tables), attempt);
        List<@Nullable Object[]> rows = drawn == null ? null : fetch(drawn);
        if (rows != null) {
          return rows;
        }
      }
    }
  }

  private @Nullable Drawn draw(List<KeyTable> tables, Guard guard) {
    try {
      JoinTree tree = new JoinTree(plan.graph(), tables, paddedKeys, guard);
      return plan.sampler().draw(tree, tree.conditions(residuals), request.under(guard));
    } catch (JoinSampleException e) {
      // Counts that are too high must not get a query refused.
      if (inputs.stream().anyMatch(input -> input.fetch(new long[0]) == null)) {
        return null;
      }
      throw e;
    }
  }

  private @Nullable List<@Nullable Object[]> fetch(Drawn drawn) {
    Draws draws = drawn.draws();
    int width = plan.clause().columns().size();
    @Nullable Object[][] rows = new Object[draws.size()][width];
    AtomicBoolean countsHeld = new AtomicBoolean(true);
    forEachInput(
        input -> {
          if (!fill(input, draws, rows)) {
            countsHeld.set(false);
          }
        });
    if (!countsHeld.get()) {
      return null;
    }
    for (int row = 0; row < rows.length; row++) {
      request.guard().checkpoint(row);
      ClausePlan.weigh(rows[row], drawn.design(), row);
    }
    return Arrays.asList(ArraySampler.shuffle(request.seed().stream(Seed.Purpose.SHUFFLE), rows));
  }

  /** Fetches each drawn row of an input once, and copies it into the result rows that use it. */
  private boolean fill(int input, Draws draws, @Nullable Object[][] rows) {
    long[] sorted = new long[rows.length];
    Arrays.setAll(sorted, row -> draws.rank(input, row));
    int[] order = RadixSort.identity(rows.length);
    RadixSort.sort(sorted, order);
    int padded = Ranks.upperBound(sorted, 0, sorted.length, Draws.PADDED);
    long[] ranks = Arrays.copyOfRange(sorted, padded, sorted.length);
    @Nullable Object[][] fetched =
        inputs.get(input).fetch(Arrays.copyOf(ranks, Ranks.removeRepeats(ranks, ranks.length)));
    if (fetched == null) {
      return false;
    }
    int offset = plan.inputs().subList(0, input).stream().mapToInt(InputPlan::payloadWidth).sum();
    int width = plan.inputs().get(input).payloadWidth();
    for (int i = padded, next = 0; i < sorted.length; i++) {
      request.guard().checkpoint(i);
      next += i > padded && sorted[i] != sorted[i - 1] ? 1 : 0;
      System.arraycopy(fetched[next], 0, rows[order[i]], offset, width);
    }
    return true;
  }

  private void forEachInput(IntConsumer action) {
    List<Runnable> parallel = new ArrayList<>();
    for (int input = 0; input < inputs.size(); input++) {
      int index = input;
      if (inputs.get(input).isThreadSafe()) {
        parallel.add(() -> action.accept(index));
      } else {
        action.accept(input);
      }
    }
    resources.runAll(parallel);
  }
}
