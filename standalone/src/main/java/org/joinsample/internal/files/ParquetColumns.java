package org.joinsample.internal.files;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.time.FineTime;

/** Finds a Parquet table's columns. */
final class ParquetColumns {
  private static final Set<String> MICROSECONDS =
      Set.of("TIME", "TIMESTAMP", "TIMESTAMP WITH TIME ZONE");
  private static final Set<String> NANOSECONDS = Set.of("TIME_NS", "TIMESTAMP_NS");

  private ParquetColumns() {}

  /** Lists the columns. A time has the digits that its file declares only if a value needs them. */
  static List<FileColumn> read(ParquetFooters footers, DuckDb database, StopCheck stop)
      throws SQLException {
    List<FileColumn> columns = new ArrayList<>();
    for (Map.Entry<String, String> column : footers.model().types().entrySet()) {
      String type = column.getValue();
      boolean nanos = NANOSECONDS.contains(type);
      String fine =
          (nanos ? "epoch_ns(c%d) %% 1000000 <> 0" : "epoch_us(c%d) %% 1000 <> 0")
              .formatted(columns.size());
      if ((nanos || MICROSECONDS.contains(type)) && anyRow(fine, footers, database, stop)) {
        type = FileColumn.withDigits(type, nanos ? FineTime.MAX_DIGITS : TimeTypes.MICROS);
      }
      columns.add(FileColumn.of(column.getKey(), type));
    }
    return columns;
  }

  private static boolean anyRow(
      String condition, ParquetFooters footers, DuckDb database, StopCheck stop)
      throws SQLException {
    String rows = footers.reader(footers.soundParts(stop));
    return !database
        .query("SELECT 'found' FROM " + rows + " WHERE " + condition + " LIMIT 1", stop)
        .isEmpty();
  }
}
