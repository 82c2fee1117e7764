package org.joinsample.internal.files;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.joinsample.internal.algorithm.util.Guard;

/** Finds a Parquet file's columns. */
final class ParquetColumns {
  private static final Set<String> FINE_TIMES =
      Set.of("TIME", "TIME_NS", "TIMESTAMP", "TIMESTAMP_NS", "TIMESTAMP WITH TIME ZONE");

  private ParquetColumns() {}

  /** Returns the FROM item that reads a file, with the columns c0, c1 and so on. */
  static String reader(String path, int columns) {
    return call(path)
        + IntStream.range(0, columns)
            .mapToObj(i -> "c" + i)
            .collect(Collectors.joining(", ", " AS file(", ")"));
  }

  /** DuckDB would take folders such as year=2001 for columns. */
  private static String call(String path) {
    return "read_parquet(" + path + ", hive_partitioning = false)";
  }

  /**
   * Lists the columns. Dates and times that Calcite cannot hold unchanged arrive as text.
   *
   * @param path the file, as a SQL string
   */
  static List<FileColumn> read(String path, DuckDb database, Guard guard, Consumer<String> notes)
      throws SQLException {
    List<List<String>> described = database.query("DESCRIBE SELECT * FROM " + call(path), guard);
    // The footer's minimums and maximums show an infinite date without a scan.
    List<List<String>> infinite =
        described.stream().noneMatch(column -> column.get(1).equals("DATE"))
            ? List.of()
            : database.query(
                "SELECT DISTINCT path_in_schema FROM parquet_metadata("
                    + path
                    + ") WHERE type = 'INT32' AND (stats_min_value = '-infinity' OR stats_max_value = 'infinity')",
                guard);
    List<FileColumn> columns = new ArrayList<>();
    for (List<String> column : described) {
      String name = column.get(0);
      String type = column.get(1);
      String probe =
          "SELECT 'found' FROM "
              + reader(path, described.size())
              + " WHERE "
              + isLost(type).replace("%s", "c" + columns.size())
              + " LIMIT 1";
      if (infinite.contains(List.of(name))
          || (FINE_TIMES.contains(type) && !database.query(probe, guard).isEmpty())) {
        notes.accept(
            "column "
                + name
                + " is text, since it has times that are finer than milliseconds, or infinite");
        type = "VARCHAR";
      }
      columns.add(FileColumn.of(name, type));
    }
    return columns;
  }

  private static String isLost(String type) {
    String fine = type.endsWith("_NS") ? "epoch_ns(%s) % 1000000 <> 0" : "epoch_us(%s) % 1000 <> 0";
    return type.startsWith("TIMESTAMP") ? "NOT isfinite(%s) OR " + fine : fine;
  }
}
