package org.joinsample.internal.files;

import com.google.common.base.Enums;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.StringJoiner;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.connection.CurrentCall;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.time.FineTime;
import org.jspecify.annotations.Nullable;

/**
 * Collects a result's rows in DuckDB, which spills them to disk if it must, and writes them as
 * Parquet. The appender hands them over in batches of typed columns.
 */
public final class ParquetWriter implements AutoCloseable {
  /** The type of a column of exact numbers, whose digits only its values tell. */
  public static final String ANY_DECIMAL = "NUMERIC";

  private final DuckDb database = new DuckDb(Runtime.getRuntime().availableProcessors());
  private final List<String> names;
  private final List<String> types;
  private final Carrier[] carriers;

  /** The most digits before and after the point so far, in each column of {@link #ANY_DECIMAL}. */
  private final int[] wholeDigits;

  private final int[] scales;
  private final DuckDBConnection connection;
  private final DuckDBAppender appender;

  /** The type in which a column's values cross to DuckDB. */
  private enum Carrier {
    BOOLEAN,
    BIGINT,
    DOUBLE,
    DATE,
    TIMESTAMP,
    TIMESTAMPTZ,
    VARCHAR;

    static Carrier of(String type) {
      return switch (type) {
        case "TINYINT", "SMALLINT", "INTEGER" -> BIGINT;
        case "REAL" -> DOUBLE;
        default -> Enums.getIfPresent(Carrier.class, type).or(VARCHAR);
      };
    }
  }

  /** Gives a value of the current row as SQL writes it, with bytes in hexadecimal. */
  public interface Texts {
    /** Returns the text of a column, counting from 0. */
    @Nullable String text(int column) throws SQLException;
  }

  /** Starts a file whose columns have these distinct names and DuckDB types. */
  public ParquetWriter(List<String> names, List<String> types) throws SQLException {
    this.names = names;
    this.types = types;
    this.carriers = types.stream().map(Carrier::of).toArray(Carrier[]::new);
    this.wholeDigits = new int[names.size()];
    this.scales = new int[names.size()];
    StringJoiner columns = new StringJoiner(", ", "CREATE TABLE result (", ")");
    for (int i = 0; i < names.size(); i++) {
      columns.add("c" + i + " " + carriers[i]);
    }
    try {
      database.allowColumns(names.size());
      database.execute(columns.toString(), StopCheck.NEVER);
      connection = (DuckDBConnection) database.connect();
      appender = connection.createAppender("result");
    } catch (SQLException e) {
      database.close();
      throw e;
    }
  }

  /** Adds a result's current row. */
  public void add(ResultSet row, Texts texts) throws SQLException {
    appender.beginRow();
    for (int i = 0; i < carriers.length; i++) {
      switch (carriers[i]) {
        case VARCHAR -> addText(i, texts.text(i));
        case DATE, TIMESTAMP, TIMESTAMPTZ ->
            addTime(carriers[i], row.getObject(i + 1, FineTime.class));
        default -> addNumber(carriers[i], row, i + 1);
      }
    }
    appender.endRow();
  }

  private void addNumber(Carrier carrier, ResultSet row, int column) throws SQLException {
    Object value = row.getObject(column);
    if (value == null) {
      appender.appendNull();
    } else if (carrier == Carrier.BOOLEAN) {
      appender.append((Boolean) value);
    } else if (carrier == Carrier.BIGINT) {
      appender.append(((Number) value).longValue());
    } else {
      appender.append(((Number) value).doubleValue());
    }
  }

  /** DuckDB, too, takes the greatest number for infinity. */
  private void addTime(Carrier carrier, @Nullable FineTime time) throws SQLException {
    if (time == null) {
      appender.appendNull();
    } else if (carrier == Carrier.DATE) {
      appender.appendEpochDays(time.floorDays());
    } else {
      appender.appendEpochMicros(
          time.isFinite()
              ? Math.multiplyExact(time.seconds(), 1_000_000) + time.nanos() / 1000
              : time.seconds());
    }
  }

  private void addText(int column, @Nullable String value) throws SQLException {
    appender.append(value);
    if (value != null && types.get(column).equals(ANY_DECIMAL)) {
      BigDecimal number = new BigDecimal(value);
      wholeDigits[column] = Math.max(wholeDigits[column], number.precision() - number.scale());
      scales[column] = Math.max(scales[column], number.scale());
    }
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
        CurrentCall.stop());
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
    return type.equals("BLOB") ? "unhex(c" + column + ")" : "CAST(c" + column + " AS " + type + ")";
  }

  @Override
  public void close() throws SQLException {
    try (database;
        connection) {
      appender.close();
    }
  }
}
