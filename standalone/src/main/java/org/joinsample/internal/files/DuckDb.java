package org.joinsample.internal.files;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.rel.type.RelDataType;
import org.duckdb.DuckDBConnection;
import org.duckdb.DuckDBDataChunkReader;
import org.duckdb.DuckDBDriver;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.connection.CurrentCall;
import org.joinsample.internal.planner.scan.SqlTable;
import org.joinsample.internal.runtime.memory.ByteSizes;
import org.joinsample.internal.runtime.memory.Resources;
import org.joinsample.internal.text.Compression;
import org.jspecify.annotations.Nullable;

/** One embedded database, started when it is first needed. Safe for several threads. */
final class DuckDb implements SqlTable.Engine, AutoCloseable {
  private static final long IDLE_MILLIS = 200;

  /** What DuckDB needs for each of its threads. */
  private static final long THREAD_BYTES = 128L << 20;

  private static final long MIN_BYTES = 2 * THREAD_BYTES;

  /** While it loads a table, each thread fills a block of values and one of NULLs for a column. */
  private static final long COLUMN_BYTES = 512L << 10;

  private static final int REASON_LINES = 4;

  /** The size of DuckDB's native library, which its driver unpacks into the temporary folder. */
  private static final long LIBRARY_BYTES = 60L << 20;

  private static final AtomicBoolean LIBRARY_LOADED = new AtomicBoolean();

  private final int threads;
  private volatile long memoryBytes;
  private final AtomicLong names = new AtomicLong();
  private final ScheduledThreadPoolExecutor watcher =
      new ScheduledThreadPoolExecutor(
          1, new ThreadFactoryBuilder().setDaemon(true).setNameFormat("joinsample-watch").build());
  private final ThreadPoolExecutor background =
      new ThreadPoolExecutor(
          0,
          1,
          1,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("joinsample-load").build(),
          new ThreadPoolExecutor.DiscardPolicy());
  private @Nullable DuckDBConnection root;
  private final ScratchFolder scratch = new ScratchFolder();
  private final Set<DuckCursor> open = ConcurrentHashMap.newKeySet();

  /** Creates a database with the default memory limit. */
  DuckDb(int threads) {
    this(threads, Resources.defaults().memory().limit());
  }

  /** Creates a database that spills to the temporary folder what is past a memory limit. */
  DuckDb(int threads, long memoryLimit) {
    this.memoryBytes = Math.max(memoryLimit, MIN_BYTES);
    this.threads = (int) Math.min(threads, memoryBytes / THREAD_BYTES);
    watcher.setRemoveOnCancelPolicy(true);
    watcher.setKeepAliveTime(IDLE_MILLIS, TimeUnit.MILLISECONDS);
    watcher.allowCoreThreadTimeOut(true);
  }

  /** Quotes text as a SQL string. */
  static String literal(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  static String literal(Compression compression) {
    return switch (compression) {
      case NONE -> "'uncompressed'";
      case GZIP -> "'gzip'";
      case ZSTD -> "'zstd'";
    };
  }

  /** Returns SQL for the one of some expressions that an index, counted from 0, picks. */
  static String element(List<? extends @Nullable Object> expressions, String index) {
    return expressions.size() == 1
        ? String.valueOf(expressions.get(0))
        : expressions + "[" + index + " + 1]";
  }

  /** Returns a path to a file that {@link #pathLiteral} can write. */
  Path plainPath(Path file) throws SQLException {
    Path path = file.toAbsolutePath();
    // DuckDB takes these for wildcards and separators, and cannot escape them all.
    if (File.separatorChar == '/' && CharMatcher.anyOf("*?[\\").matchesAnyOf(path.toString())) {
      try {
        return Files.createSymbolicLink(scratchFolder().resolve(newName()), path);
      } catch (IOException e) {
        throw new SQLException(e.toString(), e);
      }
    }
    return path;
  }

  /** Returns a SQL string that names just this file. */
  static String pathLiteral(Path plainPath) {
    return literal(plainPath.toString().replace("[", "[[]"));
  }

  /** Returns a name for a table or type that no other has. */
  String newName() {
    return "t" + names.incrementAndGet();
  }

  /** Returns a private folder that is deleted on closing. */
  Path scratchFolder() {
    return scratch.path();
  }

  /** Starts the database on another thread, so that it is ready when the first query is planned. */
  void startEarly() {
    watcher.execute(
        () -> {
          try {
            connect().close();
          } catch (SQLException | JoinSampleException ignored) {
            // The first query tries again, and reports the failure.
          }
        });
  }

  /** Opens a connection, which the caller closes. */
  synchronized Connection connect() throws SQLException {
    if (watcher.isShutdown()) {
      throw new SQLException("The connection is closed");
    }
    if (root == null) {
      // The driver would leave half of its library behind, and never try again.
      if (!LIBRARY_LOADED.get() && scratchFolder().toFile().getUsableSpace() < LIBRARY_BYTES) {
        throw new SQLException("No space left for DuckDB's library");
      }
      Properties properties = new Properties();
      properties.setProperty("threads", String.valueOf(threads));
      properties.setProperty("memory_limit", memoryBytes + "B");
      properties.setProperty("autoinstall_known_extensions", "false");
      properties.setProperty("autoload_known_extensions", "false");
      properties.setProperty("temp_directory", scratchFolder().resolve("spill").toString());
      // Its cache of file contents goes by a coarser clock than our own check for changes.
      properties.setProperty("enable_external_file_cache", "false");
      try {
        root =
            (DuckDBConnection)
                requireNonNull(new DuckDBDriver().connect("jdbc:duckdb:", properties));
      } catch (LinkageError e) {
        throw new SQLException("DuckDB cannot start: " + Throwables.getRootCause(e), e);
      }
      LIBRARY_LOADED.set(true);
      try (Statement statement = root.createStatement()) {
        statement.execute("SET GLOBAL TimeZone = 'UTC'");
      }
    }
    return root.duplicate();
  }

  /** Work that only makes later queries faster. */
  interface Preparation {
    void run(Guard guard) throws SQLException;
  }

  /** Runs such work on another thread, one piece after another, until this is closed. */
  void inBackground(Preparation work) {
    background.execute(
        () -> {
          try {
            work.run(Guard.unlimited(CurrentCall.stop()));
          } catch (SQLException | JoinSampleException ignored) {
            // A query that needs the same data meets the same failure, and reports it.
          }
        });
  }

  /** Raises the memory limit if a table is too wide to be loaded within it. */
  synchronized void allowColumns(int columns) throws SQLException {
    long needed = threads * COLUMN_BYTES * columns;
    if (needed > memoryBytes - THREAD_BYTES) {
      memoryBytes = needed + THREAD_BYTES;
      execute("SET GLOBAL memory_limit = '" + memoryBytes + "B'", StopCheck.NEVER);
    }
  }

  /** Starts a statement on a connection of its own. */
  DuckCursor start(String sql, StopCheck stop) throws SQLException {
    return start(sql, false, stop);
  }

  /**
   * The same, in a transaction if the number of its rows is not known; see {@link
   * DuckCursor#endedEarly}.
   */
  DuckCursor start(String sql, boolean inTransaction, StopCheck stop) throws SQLException {
    return new DuckCursor(connect(), stop, open).start(sql, inTransaction, watcher);
  }

  @Override
  public Enumerator<@Nullable Object[]> run(
      String sql, RelDataType rowType, String tables, StopCheck stop) {
    return new QueryRows(this, sql, rowType, tables, stop);
  }

  /** Runs a statement, and returns its rows, which must be text. */
  List<List<String>> query(String sql, StopCheck stop) throws SQLException {
    List<List<String>> rows = new ArrayList<>();
    try (DuckCursor cursor = start(sql, stop)) {
      for (DuckDBDataChunkReader chunk = cursor.next(); chunk != null; chunk = cursor.next()) {
        for (int row = 0; row < chunk.rowCount(); row++) {
          List<String> values = new ArrayList<>();
          for (int column = 0; column < chunk.columnCount(); column++) {
            values.add(chunk.vector(column).getString(row));
          }
          rows.add(values);
        }
      }
    }
    return rows;
  }

  /** Runs a statement that returns nothing of interest. */
  void execute(String sql, StopCheck stop) throws SQLException {
    start(sql, stop).close();
  }

  /**
   * Returns the error of a query whose rows ended early. DuckDB's driver reports an error amid the
   * rows as their end, so the query is run again in a form that has one row.
   */
  SQLException whyCutShort(String query, StopCheck stop) {
    try {
      execute("SELECT bit_xor(hash(*COLUMNS(*))) FROM (" + query + ")", stop);
      return new SQLException("its rows ended early");
    } catch (SQLException e) {
      return e;
    }
  }

  /**
   * Words a failure to read a file.
   *
   * @param advice what precedes DuckDB's own reason
   */
  JoinSampleException failure(Object file, String advice, SQLException cause) {
    String message = String.valueOf(cause.getMessage());
    if (ScratchFolder.isFull(cause)) {
      return ScratchFolder.failure(file, cause);
    } else if (message.contains("Out of Memory Error")) {
      return ErrorCode.MEMORY_LIMIT
          .exception("what DuckDB needs to read " + file, ByteSizes.format(memoryBytes))
          .causedBy(cause);
    }
    String reason =
        message
            .lines()
            .takeWhile(line -> !line.isBlank())
            .limit(REASON_LINES)
            .collect(Collectors.joining(" "));
    return ErrorCode.UNREADABLE_FILE.exception(file, advice + reason).causedBy(cause);
  }

  @Override
  public void close() {
    background.shutdownNow();
    Uninterruptibles.awaitTerminationUninterruptibly(background);
    closeDatabase();
  }

  private synchronized void closeDatabase() {
    watcher.shutdownNow();
    try {
      for (DuckCursor cursor : open) {
        cursor.close();
      }
      if (root != null) {
        root.close();
      }
      scratch.close();
    } catch (SQLException | IOException e) {
      throw new IllegalStateException("Cannot close the file reader", e);
    }
  }
}
