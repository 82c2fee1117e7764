package org.joinsample.benchmarks;

import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import com.google.common.math.Quantiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;

/** Times the launcher as a whole process, in turns with {@link DuckDbAlone}. */
public final class FirstQueryBenchmark {
  private static final int RUNS = 7;

  private FirstQueryBenchmark() {}

  /** Prints the median times. It is run in the project's folder. */
  public static void main(String[] arguments)
      throws IOException, InterruptedException, SQLException {
    Path tpch = Datasets.tpch();
    String columns = "SELECT l_partkey, l_quantity, o_custkey, o_totalprice FROM ";
    String on = " ON l_orderkey = o_orderkey";
    Timing.printHead("process", "DuckDB alone", "joinsample", "times as long");
    compare(
        "the README's query",
        "SELECT 1",
        "--demo",
        "-e",
        "SELECT a.origin, a.destination AS via, b.destination FROM routes a JOIN routes b ON a.destination = b.origin TABLESAMPLE JOIN (STRAT) 10");
    compare(
        "10,000 rows of lineitem, orders",
        columns
            + Datasets.literal(tpch.resolve("lineitem.parquet"))
            + " JOIN "
            + Datasets.literal(tpch.resolve("orders.parquet"))
            + on
            + " USING SAMPLE 10000 ROWS",
        "--data",
        tpch.toString(),
        "--format",
        "csv",
        "-e",
        columns + "lineitem JOIN orders" + on + " TABLESAMPLE JOIN STRAT 10000");
  }

  private static void compare(String title, String duckSql, String... flags)
      throws IOException, InterruptedException {
    String classPath =
        Splitter.on(File.pathSeparator)
            .splitToStream(System.getProperty("java.class.path"))
            .filter(entry -> entry.contains("duckdb") || !entry.endsWith(".jar"))
            .collect(Collectors.joining(File.pathSeparator));
    List<String> peer =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            classPath,
            DuckDbAlone.class.getName(),
            duckSql);
    List<String> ours = Lists.asList("./joinsample", flags);
    // The first run builds the jar and fills the launcher's cache.
    seconds(ours);
    double[] theirTimes = new double[RUNS];
    double[] ourTimes = new double[RUNS];
    for (int run = 0; run < RUNS; run++) {
      theirTimes[run] = seconds(peer);
      ourTimes[run] = seconds(ours);
    }
    Timing theirs = new Timing(Quantiles.median().compute(theirTimes), 0);
    Timing timing = new Timing(Quantiles.median().compute(ourTimes), 0);
    Timing.print(title, theirs, timing, timing.over(theirs));
  }

  private static double seconds(List<String> command) throws IOException, InterruptedException {
    ProcessBuilder process =
        new ProcessBuilder(command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    process.environment().remove("JAVA_OPTS");
    long start = System.nanoTime();
    if (process.start().waitFor() != 0) {
      throw new IOException(command + " failed");
    }
    return (System.nanoTime() - start) / 1e9;
  }
}
