package org.joinsample.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/** Times queries without a sample on TPC-H's Parquet files, beside DuckDB on the same files. */
public final class PlainBenchmark {
  private record Query(String title, String sql) {}

  private static final List<Query> QUERIES =
      List.of(
          new Query("COUNT(*)", "SELECT COUNT(*) FROM lineitem"),
          new Query("a look-up by key", "SELECT * FROM orders WHERE o_orderkey = 3000001"),
          new Query(
              "GROUP BY",
              "SELECT l_returnflag, l_linestatus, SUM(l_quantity), AVG(l_extendedprice), COUNT(*) FROM lineitem GROUP BY l_returnflag, l_linestatus"),
          new Query(
              "a join with GROUP BY",
              "SELECT o_orderpriority, SUM(l_extendedprice * (1 - l_discount)) FROM lineitem JOIN orders ON l_orderkey = o_orderkey GROUP BY o_orderpriority"));

  private PlainBenchmark() {}

  /** Prints the times. */
  public static void main(String[] arguments) throws IOException, SQLException {
    Path folder = Datasets.tpch();
    try (Connection ours = DriverManager.getConnection("jdbc:joinsample:data=" + folder);
        Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement views = duck.createStatement()) {
      for (String table : List.of("lineitem", "orders")) {
        views.execute(
            "CREATE VIEW "
                + table
                + " AS FROM "
                + Datasets.literal(folder.resolve(table + ".parquet")));
      }
      Timing.printHead("query", "DuckDB", "joinsample", "times as long");
      for (Query query : QUERIES) {
        Timing peer = Timing.of(duck, query.sql());
        Timing timing = Timing.of(ours, query.sql());
        Timing.print(query.title(), peer, timing, timing.over(peer));
      }
    }
  }
}
