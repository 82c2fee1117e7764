package org.joinsample.internal.files;

import com.google.common.primitives.Longs;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.runtime.memory.ByteSizes;
import org.jspecify.annotations.Nullable;

/** Reads some columns of the rows at given positions from DuckDB. */
final class RowLookup {
  /** DuckDB cannot be stopped while it parses, so each statement names at most so many rows. */
  private static final int LOT = 1 << 16;

  /** Where one row in so many is wanted, reading them all is faster than naming the wanted ones. */
  static final int DENSE = 8;

  private final PartSelection file;
  private final List<ColumnReading> readings;
  private final Guard guard;

  /** Takes the rows that were found. */
  interface Sink {
    /** Takes the row at the position with an index, in an array that is used again. */
    void accept(int index, @Nullable Object[] values);
  }

  RowLookup(PartSelection file, List<ColumnReading> readings, Guard guard) {
    this.file = file;
    this.readings = readings;
    this.guard = guard;
  }

  /** Reads the rows at distinct positions in ascending order. */
  void read(long[] positions, Sink sink) throws SQLException {
    for (int from = 0; from < positions.length; ) {
      int to = Math.min(positions.length, from + LOT);
      boolean dense = isDense(positions, from, to);
      while (dense && to < positions.length && isDense(positions, from, to + 1)) {
        to++;
      }
      read(positions, from, to, dense, sink);
      from = to;
    }
  }

  private static boolean isDense(long[] positions, int from, int to) {
    return positions[to - 1] - positions[from] < (long) DENSE * (to - from);
  }

  private void read(long[] positions, int from, int to, boolean dense, Sink sink)
      throws SQLException {
    String position = PartSelection.POSITION;
    long[] lot = Arrays.copyOfRange(positions, from, dense ? from : to);
    long last = positions[to - 1];
    String rest = " WHERE " + position + " BETWEEN " + positions[from] + " AND " + last;
    if (!dense) {
      // One string parses much faster than a list of as many literals.
      String list = Longs.join(",", lot);
      rest += " AND " + position + " IN (SELECT unnest(string_split('" + list + "', ','))::BIGINT)";
      // A scan keeps the rows' order, but a join need not.
      rest += " ORDER BY " + position;
    }
    @Nullable Object[] values = new Object[readings.size()];
    String relation =
        dense ? file.relation(positions[from], last, guard) : file.relation(lot, guard);
    long rows = dense ? last - positions[from] + 1 : lot.length;
    int next = from;
    long current = positions[from];
    try (DuckReader reader = new DuckReader(file, readings, relation + rest, rows, guard)) {
      for (int size = reader.next(); size > 0; size = reader.next()) {
        long bytes = 0;
        for (int row = 0; row < size; row++) {
          if (!dense || current++ == positions[next]) {
            for (int i = 0; i < values.length; i++) {
              values[i] = reader.vector(i).get(row);
            }
            bytes += ByteSizes.of(values);
            sink.accept(next++, values);
          }
        }
        guard.reserve(bytes, "the sampled rows");
      }
    }
  }
}
