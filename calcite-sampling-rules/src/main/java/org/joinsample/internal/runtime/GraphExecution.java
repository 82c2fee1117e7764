package org.joinsample.internal.runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.estimate.Design;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.method.Drawn;
import org.joinsample.internal.algorithm.method.Draws;
import org.joinsample.internal.algorithm.method.Request;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.RadixSort;
import org.joinsample.internal.algorithm.util.Ranks;
import org.joinsample.internal.runtime.memory.QueryGuard;
import org.joinsample.internal.runtime.memory.Resources;
import org.jspecify.annotations.Nullable;

/** One pass over a join: count, draw, fetch, stitch; and again if some counts were wrong. */
final class GraphExecution implements AutoCloseable {
  private final GraphPlan plan;
  private final GraphCode code;
  private final Request request;
  private final Resources resources;
  private final QueryGuard guard;
  private final Execution execution;
  private final List<SampleInput> inputs = new ArrayList<>();

  /** Result rows in the order of their design, with the hidden columns not yet set. */
  @SuppressWarnings("ArrayRecordComponent") // Passed on once, and never compared.
  record Sample(@Nullable Object[][] rows, Design design) {}

  /**
   * Opens the inputs.
   *
   * @param keyFilters for some inputs, which of their keys take part
   */
  GraphExecution(
      GraphPlan plan,
      GraphCode code,
      Request request,
      Map<Integer, Predicate<@Nullable Object[]>> keyFilters) {
    this.plan = plan;
    this.code = code;
    this.request = request;
    this.resources = plan.clause().resources();
    this.guard = new QueryGuard(request.guard(), resources);
    this.execution = new Execution(resources, guard, plan.inputs().size());
    for (int input = 0; input < plan.inputs().size(); input++) {
      inputs.add(
          plan.inputs()
              .get(input)
              .open(code.sources().get(input), execution, keyFilters.get(input)));
    }
  }

  /** Counts every input. */
  List<KeyTable> count() {
    KeyTable[] tables = new KeyTable[inputs.size()];
    forEachInput(input -> tables[input] = inputs.get(input).count());
    return List.of(tables);
  }

  /** Returns the size of the join's tree. */
  double size() {
    while (true) {
      List<KeyTable> tables = count();
      if (countsHold()) {
        try (QueryGuard counting = new QueryGuard(guard, resources)) {
          return tree(tables, counting).ranked().size();
        }
      }
    }
  }

  /** Draws the sample, or returns null if the inputs' true counts do not pass a test. */
  @Nullable Sample sample(Predicate<List<KeyTable>> acceptable) {
    // Each failed attempt leaves an input better known, and a kept input cannot fail, so this ends.
    while (true) {
      List<KeyTable> tables = count();
      if (!acceptable.test(tables)) {
        if (countsHold()) {
          return null;
        }
        continue;
      }
      try (QueryGuard attempt = new QueryGuard(guard, resources)) {
        Drawn drawn = draw(tables, attempt);
        @Nullable Object[][] rows = drawn == null ? null : fetch(drawn.draws());
        if (drawn != null && rows != null) {
          return new Sample(rows, drawn.design());
        }
      }
    }
  }

  /** Checks the counts that are only a table's claim. */
  private boolean countsHold() {
    return inputs.stream().allMatch(input -> input.fetch(new long[0]) != null);
  }

  private @Nullable Drawn draw(List<KeyTable> tables, Guard attempt) {
    try {
      JoinTree tree = tree(tables, attempt);
      return plan.sampler()
          .draw(tree, tree.conditions(code.residuals(), attempt), request.under(attempt));
    } catch (JoinSampleException e) {
      // Counts that are too high must not get a query refused.
      if (!countsHold()) {
        return null;
      }
      throw e;
    }
  }

  private JoinTree tree(List<KeyTable> tables, Guard attempt) {
    // Tables are equal only if they are the same object, which cached ones are.
    Object key =
        inputs.stream().allMatch(SampleInput::isCacheable)
            ? List.of(plan.graph(), tables, code.paddedKeys())
            : null;
    JoinTree tree = execution.cached(key, JoinTree.class);
    if (tree == null) {
      tree = new JoinTree(plan.graph(), tables, code.paddedKeys(), attempt);
      execution.cache(key, tree, tree.bytes() + tables.stream().mapToLong(KeyTable::bytes).sum());
    }
    return tree;
  }

  private @Nullable Object @Nullable [][] fetch(Draws draws) {
    @Nullable Object[][] rows = new Object[draws.size()][];
    for (int row = 0; row < rows.length; row++) {
      guard.checkpoint(row);
      rows[row] = new Object[plan.clause().columns().size()];
    }
    AtomicBoolean countsHeld = new AtomicBoolean(true);
    forEachInput(
        input -> {
          if (!fill(input, draws, rows)) {
            countsHeld.set(false);
          }
        });
    return countsHeld.get() ? rows : null;
  }

  /** Fetches each drawn row of an input once, and copies it into the result rows that use it. */
  private boolean fill(int input, Draws draws, @Nullable Object[][] rows) {
    long[] sorted = draws.ranks(input);
    int[] order = RadixSort.identity(rows.length);
    RadixSort.sort(sorted, order, guard);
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
      guard.checkpoint(i);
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
    guard.runAll(parallel);
  }

  @Override
  public void close() {
    guard.close();
  }
}
