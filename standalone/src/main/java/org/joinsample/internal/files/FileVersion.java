package org.joinsample.internal.files;

import com.google.common.collect.Streams;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.connection.CurrentCall;
import org.joinsample.internal.text.TextOptions;
import org.joinsample.internal.text.TextTable;
import org.jspecify.annotations.Nullable;

/**
 * A file as it was at one moment, as a relation in DuckDB. Parquet is read in place; text is loaded
 * once, when it is first read. In SQL the columns are c0, c1 and so on, so no user's name enters
 * it.
 */
final class FileVersion {
  private static final String PARQUET_POSITION = "file_row_number";

  private final Path path;
  private final DuckDb database;
  private final List<Object> stamp;
  private final List<FileColumn> columns = new ArrayList<>();
  private final @Nullable TextTable text;
  private final String reader;
  private final boolean inPlace;
  private final List<String> cleanUp = new ArrayList<>();

  private @Nullable String loaded;
  private long rows = -1;

  FileVersion(Path path, FileFormat format, TextOptions options, DuckDb database, Guard guard) {
    this.path = path;
    this.database = database;
    this.stamp = stamp(path);
    if (stamp.get(0).equals(0L)) {
      throw ErrorCode.UNREADABLE_FILE.exception(path, "the file is empty");
    }
    Consumer<String> warn = note -> CurrentCall.warn(path.getFileName() + ": " + note);
    try {
      if (format == FileFormat.PARQUET) {
        String literal = database.pathLiteral(path);
        columns.addAll(ParquetColumns.read(literal, database, guard, warn));
        reader = ParquetColumns.reader(literal, columns.size());
        text = null;
      } else {
        text = TextTable.read(path, format == FileFormat.TSV, options, guard);
        Streams.zip(text.names().stream(), text.types().stream(), FileColumn::of)
            .forEachOrdered(columns::add);
        text.notes().forEach(warn);
        reader = "";
        rows = text.rows();
      }
    } catch (SQLException e) {
      throw failure(e);
    } catch (IOException e) {
      guard.checkpoint();
      throw failure(
          new SQLException(
              e instanceof AccessDeniedException ? "permission denied" : e.toString(), e));
    }
    this.inPlace =
        text == null
            && columns.stream().noneMatch(c -> c.name().equalsIgnoreCase(PARQUET_POSITION));
  }

  private static List<Object> stamp(Path path) {
    try {
      BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
      // A copy can keep the size and the time of modification, but not the time of the last change.
      boolean unix = path.getFileSystem().supportedFileAttributeViews().contains("unix");
      Object changed = unix ? Files.getAttribute(path, "unix:ctime") : file.creationTime();
      return List.of(file.size(), file.lastModifiedTime(), String.valueOf(file.fileKey()), changed);
    } catch (IOException e) {
      throw ErrorCode.UNREADABLE_FILE
          .exception(path, e instanceof NoSuchFileException ? "it is gone" : e)
          .causedBy(e);
    }
  }

  boolean isCurrent() {
    return stamp(path).equals(stamp);
  }

  /**
   * Fails if the file has changed, since rows that were read from it may then be of any version.
   */
  void checkUnchanged() {
    if (!isCurrent()) {
      throw ErrorCode.INPUT_CHANGED.exception(path);
    }
  }

  DuckDb database() {
    return database;
  }

  List<FileColumn> columns() {
    return columns;
  }

  /** Returns the column that numbers the rows from 0. */
  String position() {
    return inPlace ? PARQUET_POSITION : "rowid";
  }

  /** Returns what to write after FROM. */
  synchronized String relation(Guard guard) throws SQLException {
    if (inPlace) {
      return reader;
    }
    if (loaded == null) {
      String table = database.newName();
      onDiscard("DROP TABLE IF EXISTS " + table);
      if (text == null) {
        database.execute("CREATE TABLE " + table + " AS SELECT * FROM " + reader, guard);
      } else {
        TextLoader.load(text, path, table, database, guard);
        long found = count(table, guard);
        if (found != text.rows()) {
          throw new SQLException(found + " of its " + text.rows() + " rows were loaded");
        }
      }
      checkUnchanged();
      loaded = table;
    }
    return loaded;
  }

  synchronized long rows(Guard guard) throws SQLException {
    if (rows < 0) {
      rows = count(reader, guard);
    }
    return rows;
  }

  private long count(String relation, Guard guard) throws SQLException {
    return Long.parseLong(
        database.query("SELECT count(*)::VARCHAR FROM " + relation, guard).get(0).get(0));
  }

  /** The same for a version whenever it is asked, so that plans do not depend on what was read. */
  double estimatedRows() {
    try {
      return (double) (text == null ? rows(CurrentCall.guard()) : text.rows());
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  synchronized void onDiscard(String sql) {
    cleanUp.add(sql);
  }

  /** Frees what DuckDB holds of this version. A query that still reads it fails as changed. */
  synchronized void discard() {
    try {
      for (String sql : cleanUp) {
        database.execute(sql, Guard.NONE);
      }
      cleanUp.clear();
    } catch (SQLException e) {
      throw ErrorCode.UNREADABLE_FILE.exception(path, e).causedBy(e);
    }
  }

  JoinSampleException failure(SQLException cause) {
    checkUnchanged();
    String reason =
        String.valueOf(cause.getMessage())
            .lines()
            .takeWhile(line -> !line.isBlank())
            .limit(4)
            .collect(Collectors.joining(" "));
    return ErrorCode.UNREADABLE_FILE.exception(path, reason).causedBy(cause);
  }
}
