package org.joinsample.internal.files;

import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import org.duckdb.DuckDBDataChunkReader;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.columnar.BatchSource;
import org.joinsample.internal.columnar.ColumnVector;

/** Streams columns from DuckDB. */
final class DuckReader implements BatchSource.BatchReader {
  private final PartSelection file;
  private final List<ColumnReading> readings;
  private final ColumnVector[] vectors;
  private final String query;
  private final StopCheck stop;
  private final DuckCursor cursor;
  private long remaining;

  /** Starts reading all rows, of which there must be some. */
  DuckReader(PartSelection file, List<ColumnReading> readings, StopCheck stop) throws SQLException {
    this(file, readings, file.relation(stop), file.rows(stop), stop);
  }

  /** Starts reading a known number of rows, which the text after FROM selects. */
  DuckReader(
      PartSelection file, List<ColumnReading> readings, String from, long rows, StopCheck stop)
      throws SQLException {
    this.file = file;
    this.readings = readings;
    this.stop = stop;
    this.remaining = rows;
    this.vectors = readings.stream().map(ColumnReading::newVector).toArray(ColumnVector[]::new);
    String columns =
        readings.isEmpty()
            ? "TRUE"
            : readings.stream().map(ColumnReading::sql).collect(Collectors.joining(", "));
    this.query = "SELECT " + columns + " FROM " + from;
    this.cursor = file.version().database().start(query, stop);
  }

  @Override
  public int next() {
    try {
      DuckDBDataChunkReader chunk = cursor.next();
      if (chunk == null) {
        file.checkUnchanged();
        if (remaining != 0) {
          throw file.version().database().whyCutShort(query, stop);
        }
        return 0;
      }
      int rows = (int) chunk.rowCount();
      remaining -= rows;
      for (int i = 0; i < vectors.length; i++) {
        readings.get(i).column().read(chunk.vector(i), rows, vectors[i]);
      }
      return rows;
    } catch (SQLException e) {
      throw file.version().failure(e);
    }
  }

  @Override
  public ColumnVector vector(int i) {
    return vectors[i];
  }

  @Override
  public void close() {
    try {
      cursor.close();
    } catch (SQLException e) {
      throw file.version().failure(e);
    }
  }
}
