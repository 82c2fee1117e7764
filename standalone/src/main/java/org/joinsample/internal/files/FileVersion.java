package org.joinsample.internal.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.util.Guard;
import org.jspecify.annotations.Nullable;

/**
 * A file as it was at one moment, as a relation in DuckDB. Parquet is read in place; text is loaded
 * once, when it is first read. In SQL the columns are c0, c1 and so on, so no user's name enters
 * it.
 */
final class FileVersion {
  private static final String PARQUET_POSITION = "file_row_number";
  private static final int TEXT_BYTES_PER_VALUE = 8;

  private final Path path;
  private final DuckDb database;
  private final List<Object> stamp;
  private final List<FileColumn> columns = new ArrayList<>();
  private final String reader;
  private final boolean inPlace;
  private final List<String> cleanUp = new ArrayList<>();
  private final long bytes;
  private @Nullable String loaded;
  private long rows = -1;

  FileVersion(Path path, FileFormat format, DuckDb database) {
    this.path = path;
    this.database = database;
    this.stamp = stamp(path);
    this.bytes = (Long) stamp.get(0);
    if (bytes == 0) {
      throw ErrorCode.UNREADABLE_FILE.exception(path, "the file is empty");
    }
    try {
      for (List<String> column :
          database.query("DESCRIBE SELECT * FROM " + format.reader(path), Guard.NONE)) {
        columns.add(FileColumn.of(column.get(0), column.get(1)));
      }
    } catch (SQLException e) {
      throw failure(e);
    }
    String names =
        IntStream.range(0, columns.size()).mapToObj(i -> "c" + i).collect(Collectors.joining(", "));
    this.reader = format.reader(path) + " AS file(" + names + ")";
    this.inPlace =
        format == FileFormat.PARQUET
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
      database.execute("CREATE TABLE " + table + " AS SELECT * FROM " + reader, guard);
      onDiscard("DROP TABLE " + table);
      checkUnchanged();
      loaded = table;
    }
    return loaded;
  }

  synchronized long rows(Guard guard) throws SQLException {
    if (rows < 0) {
      rows =
          Long.parseLong(
              database
                  .query("SELECT count(*)::VARCHAR FROM " + relation(guard), guard)
                  .get(0)
                  .get(0));
    }
    return rows;
  }

  /** The same for a version whenever it is asked, so that plans do not depend on what was read. */
  double estimatedRows() {
    try {
      return inPlace
          ? (double) rows(Guard.NONE)
          : 1 + (double) bytes / (TEXT_BYTES_PER_VALUE * columns.size());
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
