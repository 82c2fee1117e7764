package org.joinsample.internal.files;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.StringJoiner;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.connection.CurrentCall;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.jspecify.annotations.Nullable;

/** Collects rows in DuckDB, which spills them to disk if it must, and writes them as Parquet. */
public final class ParquetWriter implements AutoCloseable {
  /** The type of a column of exact numbers, whose digits only its values tell. */
  public static final String ANY_DECIMAL = "NUMERIC";

  private final DuckDb database = new DuckDb(Runtime.getRuntime().availableProcessors());
  private final List<String> names;
  private final List<String> types;

  /** The most digits before and after the point so far, in each column of {@link #ANY_DECIMAL}. */
  private final int[] wholeDigits;

  private final int[] scales;
  private final DuckDBConnection connection;
  private final DuckDBAppender appender;

  /** Starts a file whose columns have these distinct names and DuckDB types. */
  public ParquetWriter(List<String> names, List<String> types) throws SQLException {
    this.names = names;
    this.types = types;
    this.wholeDigits = new int[names.size()];
    this.scales = new int[names.size()];
    StringJoiner columns = new StringJoiner(", ", "CREATE TABLE result (", ")");
    for (int i = 0; i < names.size(); i++) {
      columns.add("c" + i + " VARCHAR");
    }
    try {
      database.execute(columns.toString(), Guard.NONE);
      connection = (DuckDBConnection) database.connect();
      appender = connection.createAppender("result");
    } catch (SQLException e) {
      database.close();
      throw e;
    }
  }

  /** Adds a row of values as SQL writes them, with bytes in hexadecimal. */
  public void add(@Nullable String[] row) throws SQLException {
    appender.beginRow();
    for (int i = 0; i < row.length; i++) {
      String value = row[i];
      appender.append(value);
      if (value != null && types.get(i).equals(ANY_DECIMAL)) {
        BigDecimal number = new BigDecimal(value);
        wholeDigits[i] = Math.max(wholeDigits[i], number.precision() - number.scale());
        scales[i] = Math.max(scales[i], number.scale());
      }
    }
    appender.endRow();
  }

  /** Writes the rows. */
  public void writeTo(Path file) throws SQLException {
    appender.flush();
    StringJoiner select = new StringJoiner(", ", "SELECT ", " FROM result");
    for (int i = 0; i < names.size(); i++) {
      select.add(value(i) + " AS \"" + names.get(i).replace("\"", "\"\"") + '"');
    }
    String target = DuckDb.literal(file.toAbsolutePath().toString());
    database.execute(
        "COPY (" + select + ") TO " + target + " (FORMAT parquet, USE_TMP_FILE false)",
        CurrentCall.guard());
  }

  /** Numbers that need more digits than a Parquet decimal has stay text, with all of them. */
  private String value(int column) {
    String type = types.get(column);
    if (type.equals(ANY_DECIMAL)) {
      boolean fits = wholeDigits[column] + scales[column] <= PostgresTypeSystem.COMMON_DIGITS;
      type =
          fits
              ? "DECIMAL(" + PostgresTypeSystem.COMMON_DIGITS + ", " + scales[column] + ")"
              : "VARCHAR";
    }
    // DuckDB marks a year before 1 after its day, and not at the end.
    String text =
        type.matches("DATE|TIMESTAMP.*")
            ? "regexp_replace(c" + column + ", '^(\\S+)(.*) BC$', '\\1 (BC)\\2')"
            : "c" + column;
    return type.equals("BLOB") ? "unhex(" + text + ")" : "CAST(" + text + " AS " + type + ")";
  }

  @Override
  public void close() throws SQLException {
    try (database;
        connection) {
      appender.close();
    }
  }
}
