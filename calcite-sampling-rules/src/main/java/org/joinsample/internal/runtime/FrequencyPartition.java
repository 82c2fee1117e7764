package org.joinsample.internal.runtime;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongToIntFunction;
import java.util.function.Predicate;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.ErrorCode;
import org.joinsample.SampleMethod;
import org.joinsample.SizeUnit;
import org.joinsample.internal.algorithm.count.RangeSums;
import org.joinsample.internal.algorithm.estimate.SimpleDesign;
import org.joinsample.internal.algorithm.graph.Edge;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.algorithm.method.Request;
import org.joinsample.internal.algorithm.method.SampleSize;
import org.joinsample.internal.algorithm.util.Seed;
import org.joinsample.internal.runtime.memory.ByteSizes;
import org.jspecify.annotations.Nullable;

/**
 * GROUP where the key counts do not fit in memory: Frequency-Partition-Sample, with the frequent
 * keys from a sketch.
 *
 * <p>The join is split by one equality. The frequent keys are one part, and the others are hashed
 * into as many as memory requires. Each part is counted in turn; the draws are divided among the
 * parts as ranks in the whole would fall; and each part that got any is sampled. The result is a
 * simple random sample with exact weights, at the cost of up to three scans per part.
 */
final class FrequencyPartition {
  private static final int MAX_PARTS = 64;

  /** The share of the memory limit that counts may take; the rest is for the sample and caches. */
  private static final double COUNTS_SHARE = 0.6;

  /** Far more than the sketch's error of under 1%. */
  private static final double ESTIMATE_SLACK = 1.05;

  /** Hashing gives parts of unequal size. */
  private static final double PART_SLACK = 1.15;

  private final GraphPlan plan;
  private final GraphCode code;
  private final Request request;
  private final List<Edge> edges;
  private final double budget;
  private final List<KeySketch> sketches = new ArrayList<>();

  FrequencyPartition(GraphPlan plan, GraphCode code, Request request) {
    this.plan = plan;
    this.code = code;
    this.request = request;
    this.edges = plan.graph().edges();
    this.budget = COUNTS_SHARE * (double) plan.clause().resources().memory().limit();
  }

  /** Splitting the inputs of one join would change which rows another outer join pads. */
  private boolean applies() {
    return request.spec().method() == SampleMethod.GROUP
        && plan.graph().isCountable()
        && edges.stream().anyMatch(edge -> !edge.equalities().isEmpty())
        && (edges.size() == 1 || edges.stream().noneMatch(Edge::isOuter))
        && plan.inputs().stream().allMatch(InputPlan::isRepeatable);
  }

  /**
   * Decides from the counts. This goes by a formula, and not by the memory that happens to be free,
   * so that caches and other queries cannot change which rows a seed draws.
   */
  boolean isNeededFor(List<KeyTable> tables) {
    return applies() && tables.stream().mapToDouble(KeyTable::countingBytes).sum() > budget;
  }

  /** Decides the same after memory ran out, from sketches of the counts. */
  boolean canMend() {
    return applies()
        && sketches().stream().mapToDouble(KeySketch::countingBytes).sum()
            > ESTIMATE_SLACK * budget;
  }

  private List<KeySketch> sketches() {
    if (sketches.isEmpty()) {
      Map<Integer, Predicate<@Nullable Object[]>> observers = new HashMap<>();
      for (int input = 0; input < plan.inputs().size(); input++) {
        int index = input;
        sketches.add(
            new KeySketch(types(input), edges.stream().map(edge -> columns(edge, index)).toList()));
        observers.put(input, sketches.get(input));
      }
      try (GraphExecution scan = new GraphExecution(plan, code, request, observers)) {
        scan.count();
      }
    }
    return sketches;
  }

  GraphExecution.Sample sample() {
    Edge edge =
        edges.stream()
            .filter(e -> !e.equalities().isEmpty())
            .max(Comparator.comparingDouble(this::splitBytes))
            .orElseThrow();
    double unsplit =
        sketches().stream().mapToDouble(KeySketch::countingBytes).sum() - splitBytes(edge);
    double rareParts = Math.ceil(PART_SLACK * splitBytes(edge) / (budget - unsplit));
    if (unsplit >= budget || rareParts > MAX_PARTS) {
      throw ErrorCode.MEMORY_LIMIT.exception(
          "the distinct keys of the inputs, even in " + MAX_PARTS + " parts,",
          ByteSizes.format(plan.clause().resources().memory().limit()));
    }
    LongSet frequent = new LongOpenHashSet();
    for (int input : List.of(edge.left().input(), edge.right().input())) {
      sketches.get(input).frequentHashes(edges.indexOf(edge)).forEach(frequent::add);
    }
    int parts = (int) rareParts + (frequent.isEmpty() ? 0 : 1);
    LongToIntFunction partOf =
        hash -> frequent.contains(hash) ? parts - 1 : Math.floorMod(hash, (int) rareParts);

    double[] sizes = new double[parts];
    for (int part = 0; part < parts; part++) {
      try (GraphExecution pass = open(edge, partOf, part, request)) {
        sizes[part] = pass.size();
      }
    }
    double size = Arrays.stream(sizes).sum();
    int[] counts = divide(sizes, size, request.reserve(request.rowsOf(size)));
    List<@Nullable Object[]> rows = new ArrayList<>();
    for (int part = 0; part < parts; part++) {
      if (counts[part] > 0) {
        SampleSize count = SampleSize.of(SizeUnit.ROWS, counts[part]);
        Seed seed = request.seed().derive(Seed.Purpose.DRAW, part);
        try (GraphExecution pass =
            open(
                edge, partOf, part, new Request(request.spec(), count, seed, request.guard(), 0))) {
          GraphExecution.Sample drawn = pass.sample(tables -> true);
          if (drawn == null || pass.size() != sizes[part]) {
            throw ErrorCode.INPUT_CHANGED.exception("An input");
          }
          Collections.addAll(rows, drawn.rows());
        }
      }
    }
    return new GraphExecution.Sample(
        rows.toArray(Object[][]::new),
        new SimpleDesign(size, rows.size(), request.spec().withReplacement(), 0));
  }

  /** Draws the parts one row at a time, as from an urn. */
  private int[] divide(double[] sizes, double size, int rows) {
    UniformRandomProvider random = request.seed().stream(Seed.Purpose.ALLOCATE);
    double[] left = sizes.clone();
    double allLeft = size;
    int[] counts = new int[sizes.length];
    for (int drawn = 0; drawn < rows; ) {
      request.guard().checkpoint(drawn);
      double rest =
          allLeft < RangeSums.EXACT
              ? (double) random.nextLong((long) allLeft)
              : random.nextDouble() * allLeft;
      int part = 0;
      while (part < left.length && rest >= left[part]) {
        rest -= left[part++];
      }
      if (part < left.length) {
        counts[part]++;
        drawn++;
        left[part] -= request.spec().withReplacement() ? 0 : 1;
        allLeft -= request.spec().withReplacement() ? 0 : 1;
      }
    }
    return counts;
  }

  private GraphExecution open(Edge edge, LongToIntFunction partOf, int part, Request forPart) {
    Map<Integer, Predicate<@Nullable Object[]>> filters = new HashMap<>();
    for (int input : List.of(edge.left().input(), edge.right().input())) {
      int[] columns = columns(edge, input);
      List<KeyType> types = types(input);
      filters.put(input, key -> partOf.applyAsInt(KeySketch.hash(key, columns, types)) == part);
    }
    return new GraphExecution(plan, code, forPart, filters);
  }

  private double splitBytes(Edge edge) {
    return sketches().get(edge.left().input()).countingBytes()
        + sketches().get(edge.right().input()).countingBytes();
  }

  private List<KeyType> types(int input) {
    return plan.graph().inputs().get(input).types();
  }

  /** Returns the columns of an input that an edge's equalities read. */
  private static int[] columns(Edge edge, int input) {
    boolean isLeft = edge.left().input() == input;
    return edge.equalities().stream()
        .filter(equality -> isLeft || edge.right().input() == input)
        .mapToInt(equality -> isLeft ? equality.leftColumn() : equality.rightColumn())
        .toArray();
  }
}
