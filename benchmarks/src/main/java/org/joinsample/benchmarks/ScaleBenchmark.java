package org.joinsample.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.atomic.AtomicLong;
import org.joinsample.SampleMethod;

/** Shows time and memory as a table grows tenfold, to many times the heap. */
public final class ScaleBenchmark {
  private static final String SQL =
      "SELECT a.id, a.v, b.id, b.v FROM %1$s a JOIN %1$s b ON a.k = b.k TABLESAMPLE JOIN %2$s 10000";

  private ScaleBenchmark() {}

  /** Runs the benchmark. */
  public static void main(String[] arguments) throws IOException, SQLException {
    System.out.println("Heap: " + (Runtime.getRuntime().maxMemory() >> 20) + " MB\n");
    Timing.printHead("rows", "keys", "method", "as longs", "time", "most heap after a collection");
    for (long rows : new long[] {10_000_000, 100_000_000}) {
      run(rows, 100_000, SampleMethod.STRAT);
    }
    // So many keys that their counts do not fit.
    for (long rows : new long[] {2_000_000, 20_000_000}) {
      run(rows, rows / 2, SampleMethod.GROUP);
    }
  }

  private static void run(long rows, long keys, SampleMethod method)
      throws IOException, SQLException {
    String table = "scale_" + rows + "_" + keys;
    Path file =
        Datasets.generated(
            table,
            "SELECT i AS id, (hash(i) % "
                + keys
                + ")::BIGINT AS k, i % 1000 AS v FROM range("
                + rows
                + ") t(i)");
    System.gc();
    AtomicLong peak = new AtomicLong();
    List<MemoryPoolMXBean> pools =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .toList();
    Timer sampler = new Timer(true);
    sampler.schedule(
        new TimerTask() {
          @Override
          public void run() {
            // The old generation holds what has survived; the young one mostly garbage.
            long used =
                pools.stream()
                    .filter(pool -> !pool.getName().contains("Eden"))
                    .mapToLong(pool -> pool.getUsage().getUsed())
                    .sum();
            peak.accumulateAndGet(used, Math::max);
          }
        },
        0,
        10);
    Timing timing =
        Timing.of(
            seed -> {
              try (Connection connection =
                  DriverManager.getConnection("jdbc:joinsample:data=" + file)) {
                return Timing.read(connection, SQL.formatted(table, method));
              }
            });
    sampler.cancel();
    Timing.print(
        rows, keys, method, ((rows * 24) >> 20) + " MB", timing, (peak.get() >> 20) + " MB");
  }
}
