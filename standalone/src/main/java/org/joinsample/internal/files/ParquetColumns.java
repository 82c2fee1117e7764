package org.joinsample.internal.files;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.joinsample.internal.algorithm.util.Guard;

/** Finds a Parquet table's columns. */
final class ParquetColumns {
  private static final Set<String> FINE_TIMES =
      Set.of("TIME", "TIME_NS", "TIMESTAMP", "TIMESTAMP_NS", "TIMESTAMP WITH TIME ZONE");

  private ParquetColumns() {}

  /** Lists the columns. Dates and times that Calcite cannot hold unchanged arrive as text. */
  static List<FileColumn> read(
      ParquetFooters footers, DuckDb database, Guard guard, Consumer<String> notes)
      throws SQLException {
    Map<String, String> described = footers.model().types();
    // The footer's minimums and maximums show an infinite date without a scan.
    List<List<String>> infinite =
        !described.containsValue("DATE")
            ? List.of()
            : database.query(
                "SELECT DISTINCT path_in_schema FROM parquet_metadata("
                    + footers.paths(footers.soundParts(guard))
                    + ") WHERE type = 'INT32' AND (stats_min_value = '-infinity' OR stats_max_value = 'infinity')",
                guard);
    List<FileColumn> columns = new ArrayList<>();
    for (Map.Entry<String, String> column : described.entrySet()) {
      String name = column.getKey();
      String type = column.getValue();
      if (infinite.contains(List.of(name))
          || (FINE_TIMES.contains(type)
              && anyRow(
                  isLost(type).replace("%s", "c" + columns.size()), footers, database, guard))) {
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

  private static boolean anyRow(
      String condition, ParquetFooters footers, DuckDb database, Guard guard) throws SQLException {
    String rows = footers.reader(footers.soundParts(guard));
    return !database
        .query("SELECT 'found' FROM " + rows + " WHERE " + condition + " LIMIT 1", guard)
        .isEmpty();
  }

  private static String isLost(String type) {
    String fine = type.endsWith("_NS") ? "epoch_ns(%s) % 1000000 <> 0" : "epoch_us(%s) % 1000 <> 0";
    return type.startsWith("TIMESTAMP") ? "NOT isfinite(%s) OR " + fine : fine;
  }
}
