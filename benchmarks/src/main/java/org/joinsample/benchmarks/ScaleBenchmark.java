package org.joinsample.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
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
    Timing.printHead("rows", "keys", "method", "as longs", "time", "most live heap");
    for (long rows : new long[] {10_000_000, 100_000_000}) {
      run(rows, 100_000, SampleMethod.STRAT);
    }
    // So many keys that their counts do not fit.
    for (SampleMethod method :
        List.of(SampleMethod.STRAT, SampleMethod.GROUP, SampleMethod.MAXRAND)) {
      for (long rows : new long[] {2_000_000, 20_000_000}) {
        run(rows, rows / 2, method);
      }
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
    Timing.Trial trial =
        seed -> {
          try (Connection connection =
              DriverManager.getConnection("jdbc:joinsample:data=" + file)) {
            return Timing.read(connection, SQL.formatted(table, method));
          }
        };
    Timing timing = Timing.of(trial);
    Timing.print(
        rows,
        keys,
        method,
        ((rows * 24) >> 20) + " MB",
        timing,
        (mostLiveHeap(trial) >> 20) + " MB");
  }

  /** Runs once more, untimed, and looks at the heap after a full collection every 100 ms. */
  private static long mostLiveHeap(Timing.Trial trial) throws SQLException {
    AtomicLong peak = new AtomicLong();
    Timer sampler = new Timer(true);
    sampler.schedule(
        new TimerTask() {
          @Override
          public void run() {
            System.gc();
            long used = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
            peak.accumulateAndGet(used, Math::max);
          }
        },
        0,
        100);
    try {
      trial.run(0);
    } finally {
      sampler.cancel();
    }
    return peak.get();
  }
}
