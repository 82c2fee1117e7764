package org.joinsample.internal.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.keys.KeyBudget;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.runtime.count.CountContext;
import org.joinsample.internal.runtime.fetch.Fetcher;
import org.joinsample.internal.runtime.memory.QueryGuard;
import org.jspecify.annotations.Nullable;

/**
 * All inputs of one sample, opened for one execution. Closing gives back the memory of their
 * counts.
 */
final class Inputs implements AutoCloseable {
  private final GraphPlan plan;
  private final GraphCode code;
  private final QueryGuard guard;
  private final CountContext context;
  private final List<Fetcher> fetchers = new ArrayList<>();

  /** The outcome of counting. */
  sealed interface Counted {
    /** Each input's keys. */
    record Keys(List<KeyTable> tables) implements Counted {}

    /** The keys need more memory than their budget. */
    record TooMany() implements Counted {}
  }

  /**
   * Opens the inputs.
   *
   * @param keyFilters for some inputs, which of their keys take part
   */
  Inputs(
      GraphPlan plan,
      GraphCode code,
      StopCheck stop,
      Map<Integer, Predicate<@Nullable Object[]>> keyFilters) {
    this.plan = plan;
    this.code = code;
    this.guard = new QueryGuard(stop, plan.clause().resources());
    this.context = new CountContext(plan.clause().resources(), guard, plan.inputs().size());
    for (int input = 0; input < plan.inputs().size(); input++) {
      fetchers.add(
          plan.inputs().get(input).open(code.sources().get(input), context, keyFilters.get(input)));
    }
  }

  int size() {
    return fetchers.size();
  }

  Fetcher get(int input) {
    return fetchers.get(input);
  }

  /** Returns the memory of the counts. */
  long bytes() {
    return guard.held();
  }

  Counted count(KeyBudget budget) {
    List<Optional<KeyTable>> counts = map(input -> fetchers.get(input).counter().count(budget));
    List<KeyTable> tables = counts.stream().flatMap(Optional::stream).toList();
    return tables.size() == size() && budget.admits(tables)
        ? new Counted.Keys(tables)
        : new Counted.TooMany();
  }

  /** Checks the counts that are only a table's claim, and returns whether they all hold. */
  boolean confirm() {
    return fetchers.stream().allMatch(input -> input.counter().confirm());
  }

  /** Matches the inputs' keys with each other, or finds them matched in the cache. */
  JoinTree join(List<KeyTable> tables, Guard attempt) {
    // Tables are equal only if they are the same object, which cached ones are.
    Object key =
        fetchers.stream().allMatch(input -> input.counter().isCacheable())
            ? List.of(plan.graph(), tables, code.paddedKeys())
            : null;
    JoinTree tree = context.cached(key, JoinTree.class);
    if (tree == null) {
      tree = new JoinTree(plan.graph(), tables, code.paddedKeys(), attempt);
      context.cache(key, tree, tree.bytes() + tables.stream().mapToLong(KeyTable::bytes).sum());
    }
    return tree;
  }

  /** Computes a value for each input, on several threads where the inputs allow that. */
  <T> List<T> map(IntFunction<T> action) {
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(size());
    List<Runnable> parallel = new ArrayList<>();
    for (int input = 0; input < size(); input++) {
      int index = input;
      Runnable task = () -> results.set(index, action.apply(index));
      if (fetchers.get(input).counter().isThreadSafe()) {
        parallel.add(task);
      } else {
        task.run();
      }
    }
    guard.runAll(parallel);
    return IntStream.range(0, size()).mapToObj(results::get).toList();
  }

  @Override
  public void close() {
    guard.close();
  }
}
