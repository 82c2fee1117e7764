package org.joinsample.internal.files;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.jspecify.annotations.Nullable;

/**
 * Some parts of a table, one after another, as a relation in DuckDB. In SQL the columns are c0, c1
 * and so on, so no user's name enters it.
 */
final class PartSelection {
  /** The column that numbers the rows from 0. */
  static final String POSITION = "row_position";

  private final FileVersion version;
  private final List<Integer> parts;

  /** The position at which each part starts, and then the number of rows. */
  private long @Nullable [] starts;

  PartSelection(FileVersion version, List<Integer> parts) {
    this.version = version;
    this.parts = parts;
  }

  FileVersion version() {
    return version;
  }

  private synchronized long[] starts(StopCheck stop) throws SQLException {
    if (starts == null) {
      long[] rows = version.storage().rows(parts, stop);
      long[] sums = new long[rows.length + 1];
      for (int i = 0; i < rows.length; i++) {
        sums[i + 1] = sums[i] + rows[i];
      }
      starts = sums;
    }
    return starts;
  }

  long rows(StopCheck stop) throws SQLException {
    return starts(stop)[parts.size()];
  }

  /** Returns what to write after FROM to read all rows, of which there must be some. */
  String relation(StopCheck stop) throws SQLException {
    return relation(0, Long.MAX_VALUE, stop);
  }

  /** The same for the parts that hold a range of positions. */
  String relation(long first, long last, StopCheck stop) throws SQLException {
    long[] from = starts(stop);
    return relation(i -> from[i] <= last && from[i + 1] > Math.max(first, from[i]), stop);
  }

  /** The same for the parts that hold some ascending positions. */
  String relation(long[] positions, StopCheck stop) throws SQLException {
    long[] from = starts(stop);
    IntUnaryOperator rank =
        i -> {
          int found = Arrays.binarySearch(positions, from[i]);
          return found < 0 ? -found - 1 : found;
        };
    return relation(i -> rank.applyAsInt(i + 1) > rank.applyAsInt(i), stop);
  }

  private String relation(IntPredicate wanted, StopCheck stop) throws SQLException {
    long[] from = starts(stop);
    List<Integer> indexes = IntStream.range(0, parts.size()).filter(wanted).boxed().toList();
    List<Integer> read = indexes.stream().map(parts::get).toList();
    List<Long> offsets = indexes.stream().map(i -> from[i]).toList();
    StringJoiner columns = new StringJoiner(", ", "(SELECT *, ", " FROM (");
    int index = version.columns().size() - version.folderColumns().size();
    for (Partitions.Column column : version.folderColumns()) {
      List<String> values = new ArrayList<>();
      for (int part : read) {
        String text = column.texts().get(part);
        values.add((text == null ? "NULL" : DuckDb.literal(text)) + "::" + column.duckType());
      }
      columns.add(DuckDb.element(values, "part") + " AS c" + index++);
    }
    // DuckDB skips row groups only by a filter on the bare row number.
    String offset = offsets.equals(List.of(0L)) ? "" : " + " + DuckDb.element(offsets, "part");
    columns.add("part_row" + offset + " AS " + POSITION);
    return columns + version.storage().select(read, stop) + "))";
  }

  /** Fails if one of the parts has changed. */
  void checkUnchanged() {
    parts.forEach(part -> version.listing().parts().get(part).checkUnchanged());
  }
}
