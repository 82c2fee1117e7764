package org.joinsample.benchmarks;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.joinsample.Allocation;
import org.joinsample.SampleMethod;
import org.joinsample.SampleSpec;
import org.joinsample.SizeUnit;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.graph.Edge;
import org.joinsample.internal.algorithm.graph.JoinGraph;
import org.joinsample.internal.algorithm.keys.KeyBudget;
import org.joinsample.internal.algorithm.keys.KeyScan;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.algorithm.keys.RowLocator;
import org.joinsample.internal.algorithm.method.Draws;
import org.joinsample.internal.algorithm.method.GroupSampleEnhanced;
import org.joinsample.internal.algorithm.method.Request;
import org.joinsample.internal.algorithm.method.SampleSize;
import org.joinsample.internal.algorithm.util.Buckets;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.Ranks;
import org.joinsample.internal.algorithm.util.Seed;
import org.joinsample.internal.runtime.memory.QueryGuard;
import org.joinsample.internal.runtime.memory.Resources;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Indexes the flights' two key columns, as integers, and draws 1,000,000 pairs of row positions.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 6, time = 1)
public class PairsBenchmark {
  private static final int PAIRS = 1_000_000;
  private static final int ROWS = 3_000_000;
  private static final JoinGraph GRAPH =
      new JoinGraph(
          Collections.nCopies(2, new JoinGraph.Input(List.of(KeyType.INT), 1)),
          List.of(
              new Edge(
                  Edge.Side.inner(0),
                  Edge.Side.inner(1),
                  List.of(new Edge.Equality(0, 0, false)),
                  List.of())),
          List.of(),
          List.of(),
          new JoinGraph.FirstKey(0, 1, 1, -1));

  private final int[][] keys = new int[2][ROWS];
  private long seed;

  /** Reads the destinations and origins. */
  @Setup
  public void load() throws IOException, InterruptedException, SQLException {
    Map<String, Integer> codes = new HashMap<>();
    try (Connection files =
            DriverManager.getConnection("jdbc:joinsample:data=" + Datasets.flights());
        Statement statement = files.createStatement();
        ResultSet result = statement.executeQuery("SELECT destination, origin FROM flights")) {
      for (int row = 0; result.next(); row++) {
        keys[0][row] =
            codes.computeIfAbsent(result.getString(1), code -> Integer.parseInt(code, 36));
        keys[1][row] =
            codes.computeIfAbsent(result.getString(2), code -> Integer.parseInt(code, 36));
      }
    }
  }

  /**
   * The product's GROUP, with replacement, as the runtime calls it. The pairs come in random order.
   */
  @Benchmark
  public long[][] joinsample() {
    Guard guard = new QueryGuard(Guard.NONE, Resources.defaults());
    RowLocator[] locators = new RowLocator[2];
    guard.runAll(
        eachSide(
            side ->
                locators[side] =
                    RowLocator.count(
                            scan(keys[side]),
                            List.of(KeyType.INT),
                            guard,
                            Long.MAX_VALUE,
                            KeyBudget.unlimited())
                        .orElseThrow()
                        .indexed(guard)));
    JoinTree tree =
        new JoinTree(
            GRAPH,
            List.of(locators[0].table(), locators[1].table()),
            List.of(List.of(0), List.of(0)),
            guard);
    SampleSpec spec = new SampleSpec(SampleMethod.GROUP, SizeUnit.ROWS, true, Allocation.UNBIASED);
    Request request =
        new Request(spec, SampleSize.of(SizeUnit.ROWS, PAIRS), new Seed(seed++), guard, 0);
    Draws draws = new GroupSampleEnhanced().draw(tree, List.of(), request).draws();
    long[][] positions = new long[2][];
    guard.runAll(
        eachSide(
            side ->
                positions[side] =
                    locators[side].positions(
                        IntStream.range(0, PAIRS).mapToLong(row -> draws.rank(side, row)).toArray(),
                        guard)));
    return positions;
  }

  private static List<Runnable> eachSide(IntConsumer action) {
    return List.of(() -> action.accept(0), () -> action.accept(1));
  }

  private static KeyScan scan(int[] column) {
    return (counter, visitor) -> {
      long[] batch = counter.batch().column(0);
      for (int from = 0; from < column.length; from += batch.length) {
        int rows = Math.min(batch.length, column.length - from);
        for (int row = 0; row < rows; row++) {
          batch[row] = column[from + row];
        }
        visitor.visit(counter.count(rows), rows);
      }
    };
  }

  /**
   * One thread: dense ids from a primitive hash map, a counting sort, and a binary search per draw.
   */
  @Benchmark
  public int[][] baseline() {
    Int2IntOpenHashMap dense = new Int2IntOpenHashMap();
    dense.defaultReturnValue(-1);
    int[][] ids = new int[2][ROWS];
    for (int side = 0; side < 2; side++) {
      for (int row = 0; row < ROWS; row++) {
        int id = dense.get(keys[side][row]);
        if (id < 0) {
          id = dense.size();
          dense.put(keys[side][row], id);
        }
        ids[side][row] = id;
      }
    }
    Buckets[] sorted = {new Buckets(ids[0], dense.size()), new Buckets(ids[1], dense.size())};
    long[] ends = new long[dense.size()];
    for (int id = 0; id < ends.length; id++) {
      ends[id] = (id == 0 ? 0 : ends[id - 1]) + (long) size(sorted[0], id) * size(sorted[1], id);
    }
    SplittableRandom random = new SplittableRandom(seed++);
    int[][] positions = new int[2][PAIRS];
    for (int pair = 0; pair < PAIRS; pair++) {
      int id = Ranks.upperBound(ends, 0, ends.length, random.nextLong(ends[ends.length - 1]));
      for (int side = 0; side < 2; side++) {
        positions[side][pair] =
            sorted[side].items()[sorted[side].start(id) + random.nextInt(size(sorted[side], id))];
      }
    }
    return positions;
  }

  private static int size(Buckets buckets, int id) {
    return buckets.start(id + 1) - buckets.start(id);
  }
}
