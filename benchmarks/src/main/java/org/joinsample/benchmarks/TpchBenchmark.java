package org.joinsample.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import org.joinsample.SampleMethod;

/** Samples TPC-H joins, beside DuckDB's {@code USING SAMPLE} over the same joins. */
public final class TpchBenchmark {
  private TpchBenchmark() {}

  /** Times the joins that are named, such as {@code supplier}, or else all. */
  public static void main(String[] arguments) throws IOException, SQLException {
    Path data = Datasets.tpch();
    String url = "jdbc:joinsample:data=" + data;
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement()) {
      for (String table : List.of("lineitem", "orders", "customer", "supplier")) {
        statement.execute(
            "CREATE TABLE "
                + table
                + " AS FROM "
                + Datasets.literal(data.resolve(table + ".parquet")));
      }
      Timing.printHead("join", "DuckDB", "method", "first query", "cache off", "cache warm");
      for (TpchJoin join : TpchJoin.values()) {
        if (arguments.length > 0
            && Arrays.stream(arguments).noneMatch(join.name()::equalsIgnoreCase)) {
          continue;
        }
        Timing peer = timePeer(duck, join);
        for (SampleMethod method :
            List.of(SampleMethod.STRAT, SampleMethod.GROUP, SampleMethod.MAXRAND)) {
          String sql = join.sampled(method);
          try (Connection warm = DriverManager.getConnection(url);
              Connection off = DriverManager.getConnection(url + ";statisticsCache=false")) {
            long start = System.nanoTime();
            long rows = Timing.read(warm, sql.replace("%d", "0"));
            Timing first = new Timing((System.nanoTime() - start) / 1e9, rows);
            Timing cached = Timing.of(warm, sql);
            Timing.print(
                join.title,
                peer,
                method,
                first.beside(peer),
                Timing.of(off, sql).beside(peer),
                cached.beside(peer));
          }
        }
      }
    }
  }

  /** No seed: with one, DuckDB's reservoir runs on a single thread. */
  private static Timing timePeer(Connection duck, TpchJoin join) throws SQLException {
    return Timing.of(duck, join.unsampled() + " USING SAMPLE " + TpchJoin.SAMPLE_ROWS + " ROWS");
  }
}
