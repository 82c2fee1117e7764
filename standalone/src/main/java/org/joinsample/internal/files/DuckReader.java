package org.joinsample.internal.files;

import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import org.duckdb.DuckDBDataChunkReader;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.columnar.ColumnSource;
import org.joinsample.internal.columnar.ColumnVector;

/** Streams columns from DuckDB. */
final class DuckReader implements ColumnSource.BatchReader {
  private final FileVersion file;
  private final List<ColumnReading> readings;
  private final ColumnVector[] vectors;
  private final DuckDb.Cursor cursor;

  /** Starts reading the rows that the text after the FROM clause selects. */
  DuckReader(FileVersion file, List<ColumnReading> readings, String rest, Guard guard)
      throws SQLException {
    this.file = file;
    this.readings = readings;
    this.vectors = readings.stream().map(ColumnReading::newVector).toArray(ColumnVector[]::new);
    String columns =
        readings.isEmpty()
            ? "TRUE"
            : readings.stream().map(ColumnReading::sql).collect(Collectors.joining(", "));
    this.cursor =
        file.database().start("SELECT " + columns + " FROM " + file.relation(guard) + rest, guard);
  }

  @Override
  public int next() {
    try {
      DuckDBDataChunkReader chunk = cursor.next();
      if (chunk == null) {
        file.checkUnchanged();
        return 0;
      }
      int rows = (int) chunk.rowCount();
      for (int i = 0; i < vectors.length; i++) {
        readings.get(i).column().read(chunk.vector(i), rows, vectors[i]);
      }
      return rows;
    } catch (SQLException e) {
      throw file.failure(e);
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
      throw file.failure(e);
    }
  }
}
