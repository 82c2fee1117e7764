package org.joinsample.internal.files;

import java.sql.SQLException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.rel.type.RelDataType;
import org.duckdb.DuckDBDataChunkReader;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.columnar.ColumnVector;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.functions.TimeTypes;
import org.jspecify.annotations.Nullable;

/** The rows of a part of a query that DuckDB runs on file tables. */
final class QueryRows implements Enumerator<@Nullable Object[]> {
  private static final Pattern OVERFLOW =
      Pattern.compile("(?:Out of Range|Conversion) Error: (.*)");

  private final DuckDb database;
  private final StopCheck stop;
  private final List<FileColumn> columns;
  private final ColumnVector[] vectors;
  private final String query;
  private final String tables;
  private final DuckCursor cursor;
  private @Nullable Object[] current = {};
  private int row;
  private int rows;

  QueryRows(DuckDb database, String sql, RelDataType rowType, String tables, StopCheck stop) {
    this.tables = tables;
    this.database = database;
    this.stop = stop;
    this.columns =
        rowType.getFieldList().stream()
            .map(field -> FileColumn.of(field.getName(), duckType(field.getType())))
            .toList();
    this.vectors =
        columns.stream()
            .map(column -> new ColumnVector(column.holder(), null))
            .toArray(ColumnVector[]::new);
    this.query =
        IntStream.range(0, vectors.length)
            .mapToObj(i -> columns.get(i).sql("c" + i))
            .collect(Collectors.joining(", ", "SELECT ", " FROM (" + sql + ")"));
    try {
      this.cursor = database.start(query, true, stop);
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  private static String duckType(RelDataType type) {
    String digits = TimeTypes.digits(type) > TimeTypes.MILLIS ? "(6)" : "";
    return switch (type.getSqlTypeName()) {
      case REAL -> "FLOAT";
      case DECIMAL ->
          "DECIMAL("
              + Math.min(type.getPrecision(), PostgresTypeSystem.COMMON_DIGITS)
              + ","
              + type.getScale()
              + ")";
      case TIMESTAMP -> "TIMESTAMP" + digits;
      case TIMESTAMP_WITH_LOCAL_TIME_ZONE -> "TIMESTAMP" + digits + " WITH TIME ZONE";
      default -> type.getSqlTypeName().name();
    };
  }

  @Override
  public boolean moveNext() {
    while (row == rows) {
      if (!readChunk()) {
        return false;
      }
    }
    current = new Object[vectors.length];
    for (int i = 0; i < vectors.length; i++) {
      current[i] = vectors[i].get(row);
    }
    row++;
    return true;
  }

  private boolean readChunk() {
    try {
      DuckDBDataChunkReader chunk = cursor.next();
      if (chunk == null && cursor.endedEarly()) {
        throw database.whyCutShort(query, stop);
      } else if (chunk == null) {
        return false;
      }
      row = 0;
      rows = (int) chunk.rowCount();
      for (int i = 0; i < vectors.length; i++) {
        columns.get(i).read(chunk.vector(i), rows, vectors[i]);
      }
      return true;
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  private JoinSampleException failure(SQLException cause) {
    Matcher overflow = OVERFLOW.matcher(String.valueOf(cause.getMessage()));
    return overflow.find()
        ? ErrorCode.NUMERIC_OVERFLOW
            .exception("a result (" + overflow.group(1) + ")", "its type")
            .causedBy(cause)
        : database.failure(tables, "", cause);
  }

  @Override
  public @Nullable Object[] current() {
    return current;
  }

  @Override
  public void reset() {
    throw new UnsupportedOperationException("A cursor is read once");
  }

  @Override
  public void close() {
    try {
      cursor.close();
    } catch (SQLException e) {
      throw failure(e);
    }
  }
}
