package org.joinsample.internal.runtime;

import static java.util.Objects.requireNonNull;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.calcite.util.Util;
import org.joinsample.ErrorCode;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.keys.KeyBudget;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.method.Draws;
import org.joinsample.internal.algorithm.method.PartSampler;
import org.joinsample.internal.algorithm.method.Request;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.RankColumn;
import org.joinsample.internal.algorithm.util.Seed;
import org.joinsample.internal.runtime.count.SpilledKeys;
import org.joinsample.internal.runtime.memory.ByteSizes;
import org.joinsample.internal.runtime.memory.QueryGuard;
import org.joinsample.internal.runtime.memory.Resources;
import org.jspecify.annotations.Nullable;

/**
 * The three steps for a join whose keys do not fit in memory.
 *
 * <p>The join is split by the values of one key. One scan writes the keys of the split inputs to
 * temporary files. The parts are counted from there twice: to measure them all, and then to draw
 * from each. At last the inputs are counted for the drawn keys alone, and fetched as usual.
 */
final class SpilledJoin {
  /** The share of the memory limit that counts may take; the rest is for the sample and caches. */
  private static final double COUNTS_SHARE = 0.7;

  /** The share that they may take along with what the sampler needs for each key. */
  private static final double SAMPLING_SHARE = 0.85;

  /** The share that the split inputs' keys in one part may take. */
  private static final double PART_SHARE = 0.25;

  private final GraphPlan plan;
  private final GraphCode code;
  private final Request request;
  private final Resources resources;
  private final List<List<int[]>> splits;

  SpilledJoin(GraphPlan plan, GraphCode code, Request request) {
    this.plan = plan;
    this.code = code;
    this.request = request;
    this.resources = plan.clause().resources();
    boolean repeatable = plan.inputs().stream().allMatch(InputPlan::isRepeatable);
    this.splits =
        JoinSplit.waysFor(plan.graph()).stream()
            .filter(
                split ->
                    repeatable && plan.sampler().inParts(plan.graph(), split, request).isPresent())
            .toList();
  }

  /**
   * Returns the budget past which to spill. A join that cannot be split has only the memory limit.
   */
  KeyBudget keyBudget() {
    return splits.isEmpty()
        ? KeyBudget.unlimited()
        : new KeyBudget(share(COUNTS_SHARE), plan.sampler().bytesPerKey(), share(SAMPLING_SHARE));
  }

  private double share(double ofLimit) {
    return ofLimit * (double) resources.memory().limit();
  }

  Sample sample() {
    resources
        .warnings()
        .accept(
            "The join's keys do not fit in memoryLimit ("
                + ByteSizes.format(resources.memory().limit())
                + "), so they are counted in parts, through the temporary folder");
    List<int[]> split = bestSplit();
    PartSampler sampler = plan.sampler().inParts(plan.graph(), split, request).orElseThrow();
    List<DrawnKeys> drawn =
        plan.graph().inputs().stream()
            .map(input -> new DrawnKeys(input.types(), request.guard()))
            .toList();
    int rows = allocate(split, sampler, drawn);
    Map<Integer, Predicate<@Nullable Object[]>> filters = new HashMap<>();
    IntStream.range(0, drawn.size())
        .forEach(input -> filters.put(input, drawn.get(input)::mayHave));
    try (Inputs inputs = new Inputs(plan, code, request.guard(), filters)) {
      List<RankColumn> columns =
          inputs.map(input -> drawn.get(input).ranksIn(countAll(inputs, input)));
      return LazySample.start(
              plan,
              inputs,
              DrawnRanks.shuffled(columns, rows, sampler.design(), request),
              request.guard())
          .orElseThrow(() -> ErrorCode.INPUT_CHANGED.exception("An input"));
    }
  }

  /** Returns the first of the splits that leave the fewest large inputs whole. */
  private List<int[]> bestSplit() {
    Function<Integer, Boolean> isLarge =
        CacheBuilder.newBuilder().build(CacheLoader.from(this::isLarge))::getUnchecked;
    List<int[]> best = splits.get(0);
    for (List<int[]> split : Util.skip(splits)) {
      best = largeAndWhole(split, isLarge) < largeAndWhole(best, isLarge) ? split : best;
    }
    return best;
  }

  private static long largeAndWhole(List<int[]> split, Function<Integer, Boolean> isLarge) {
    return IntStream.range(0, split.size())
        .filter(input -> split.get(input).length == 0 && isLarge.apply(input))
        .count();
  }

  private boolean isLarge(int input) {
    try (Inputs inputs = scanning()) {
      return inputs
          .get(input)
          .counter()
          .count(new KeyBudget(share(PART_SHARE) / inputs.size()))
          .isEmpty();
    }
  }

  /**
   * Opens the inputs so that each is counted by a scan, whatever its table claims or the cache
   * holds.
   */
  private Inputs scanning() {
    Map<Integer, Predicate<@Nullable Object[]>> everyKey = new HashMap<>();
    IntStream.range(0, plan.inputs().size()).forEach(input -> everyKey.put(input, key -> true));
    return new Inputs(plan, code, request.guard(), everyKey);
  }

  private static KeyTable countAll(Inputs inputs, int input) {
    return inputs.get(input).counter().count(KeyBudget.unlimited()).orElseThrow();
  }

  /** Draws from every part, and returns the number of rows. */
  private int allocate(List<int[]> split, PartSampler sampler, List<DrawnKeys> drawn) {
    Map<Integer, SpilledKeys> files = new ConcurrentHashMap<>();
    try (Inputs inputs = scanning()) {
      List<Optional<KeyTable>> whole =
          inputs.map(
              input -> {
                if (split.get(input).length == 0) {
                  return Optional.of(countAll(inputs, input));
                }
                SpilledKeys file =
                    files.computeIfAbsent(
                        input,
                        unused ->
                            new SpilledKeys(
                                plan.graph().inputs().get(input).types(), split.get(input)));
                inputs.get(input).counter().forEachKey(file::add);
                return Optional.empty();
              });
      IntList bounds = partBounds(files.values());
      for (int part = 0; part + 1 < bounds.size(); part++) {
        try (QueryGuard guard = new QueryGuard(request.guard(), resources)) {
          sampler.measure(join(inputs, whole, files, bounds.subList(part, part + 2), guard), guard);
        }
      }
      sampler.allocate();
      long rows = 0;
      for (int part = 0; part + 1 < bounds.size(); part++) {
        try (QueryGuard guard = new QueryGuard(request.guard(), resources)) {
          JoinTree tree = join(inputs, whole, files, bounds.subList(part, part + 2), guard);
          Draws draws =
              sampler.draw(
                  part,
                  tree,
                  request
                      .derived(Seed.Purpose.DRAW, part)
                      .under(guard, Draws.bytesPerRow(tree.tables())));
          for (int input = 0; input < drawn.size(); input++) {
            drawn.get(input).add(tree.table(input), draws.columns().get(input), draws.size());
          }
          rows += draws.size();
        }
      }
      return Math.toIntExact(rows);
    } finally {
      files.values().forEach(SpilledKeys::close);
    }
  }

  /** Returns the bucket at which each part starts, and then the number of buckets. */
  private IntList partBounds(Collection<SpilledKeys> files) {
    IntList bounds = IntArrayList.of(0);
    double bytes = 0;
    for (int bucket = 0; bucket < SpilledKeys.BUCKETS; bucket++) {
      int index = bucket;
      double more = files.stream().mapToDouble(file -> file.countingBytes(index)).sum();
      if (bytes > 0 && bytes + more > share(PART_SHARE)) {
        bounds.add(bucket);
        bytes = 0;
      }
      bytes += more;
    }
    bounds.add(SpilledKeys.BUCKETS);
    return bounds;
  }

  private JoinTree join(
      Inputs inputs,
      List<Optional<KeyTable>> whole,
      Map<Integer, SpilledKeys> files,
      IntList buckets,
      Guard guard) {
    List<KeyTable> tables =
        inputs.map(
            input ->
                whole
                    .get(input)
                    .orElseGet(
                        () ->
                            requireNonNull(files.get(input))
                                .count(buckets.getInt(0), buckets.getInt(1), guard)));
    return new JoinTree(plan.graph(), tables, code.paddedKeys(), guard);
  }
}
