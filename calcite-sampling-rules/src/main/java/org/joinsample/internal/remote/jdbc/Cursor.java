package org.joinsample.internal.remote.jdbc;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import javax.sql.DataSource;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.util.Util;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.remote.lower.Lowering;
import org.joinsample.internal.remote.sql.Target;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Streams one query's rows from a database. While the database works, on the first row or on any
 * later one, another thread watches for the query to be stopped, and then cancels it there.
 */
final class Cursor implements Enumerator<@Nullable Object[]> {
  private static final int FETCH_ROWS = 10_000;
  private static final long POLL_MILLIS = 50;

  /**
   * Compiling so long a plan costs more than it saves, a shared scan starts at any row, and the
   * driver has set the JVM's zone.
   */
  private static final String POSTGRESQL_SETTINGS =
      "SET LOCAL jit = off; SET LOCAL synchronize_seqscans = off; SET LOCAL TimeZone = 'UTC'";

  private static final ScheduledThreadPoolExecutor WATCHER =
      new ScheduledThreadPoolExecutor(
          0, new ThreadFactoryBuilder().setDaemon(true).setNameFormat("joinsample-cancel").build());

  private final Target target;
  private final String sql;
  private final List<ValueReader> readers;
  private final StopCheck stop;
  private final Deque<AutoCloseable> resources = new ArrayDeque<>();
  private volatile @Nullable ResultSet result;
  private @Nullable Object[] row = new Object[0];
  private long rowsRead;

  /** The statement while the database may still be at work on it. This object's lock guards it. */
  private @Nullable Statement running;

  private volatile @Nullable Thread reader = Thread.currentThread();

  private Cursor(Target target, String sql, List<ValueReader> readers, StopCheck stop) {
    this.target = target;
    this.sql = sql;
    this.readers = readers;
    this.stop = stop;
  }

  static Cursor open(
      RemoteDatabase database, String sql, List<ValueReader> readers, StopCheck stop) {
    Cursor cursor = new Cursor(database.target(), sql, readers, stop);
    try {
      cursor.execute(database.source());
      return cursor;
    } catch (SQLException | RuntimeException e) {
      throw cursor.fail(e);
    }
  }

  private void execute(DataSource source) throws SQLException {
    Connection connection = source.getConnection();
    resources.push(connection);
    prepareSession(connection);
    Statement statement = connection.createStatement();
    resources.push(statement);
    if (target == Target.POSTGRESQL || target == Target.MARIADB) {
      statement.setEscapeProcessing(false);
      statement.setFetchSize(FETCH_ROWS);
    }
    setRunning(statement);
    Future<?> watch =
        WATCHER.scheduleWithFixedDelay(
            this::cancelIfStopped, POLL_MILLIS, POLL_MILLIS, TimeUnit.MILLISECONDS);
    resources.push(
        () -> {
          watch.cancel(false);
          // MariaDB's driver would read the rest of the rows before it closes.
          if (target == Target.MARIADB) {
            cancel();
          }
          setRunning(null);
        });
    result = statement.executeQuery(sql);
    reader = null;
  }

  /** Makes the session stream and use UTC, until the connection goes back to its pool. */
  private void prepareSession(Connection connection) throws SQLException {
    switch (target) {
      case POSTGRESQL -> {
        // Its driver buffers the whole result unless it has a transaction and a fetch size.
        beginTransaction(connection);
        run(connection, POSTGRESQL_SETTINGS);
      }
      case DUCKDB -> {
        run(connection, "SET SESSION TimeZone = 'UTC'; SET SESSION jdbc_stream_results = true");
        resources.push(
            () -> run(connection, "RESET SESSION TimeZone; RESET SESSION jdbc_stream_results"));
        beginTransaction(connection);
      }
      case MARIADB -> {
        run(connection, "SET @joinsample_zone = @@time_zone, time_zone = '+00:00'");
        resources.push(() -> run(connection, "SET time_zone = @joinsample_zone"));
      }
      default -> {}
    }
  }

  private void beginTransaction(Connection connection) throws SQLException {
    if (connection.getAutoCommit()) {
      connection.setAutoCommit(false);
      resources.push(() -> connection.setAutoCommit(true));
      resources.push(connection::rollback);
    }
  }

  /**
   * DuckDB's driver takes an error amid the rows for their end. The error has spoilt the
   * transaction, though, and running the query again without streaming gives its message.
   */
  private void checkStreamEnded(Statement statement) throws SQLException {
    try {
      statement.execute("SELECT 1");
    } catch (SQLException spoilt) {
      stop.checkpoint();
      statement.getConnection().rollback();
      result = null;
      try (Statement again = statement.getConnection().createStatement()) {
        setRunning(again);
        again.execute("SELECT count(COLUMNS(*)) FROM (" + sql + ")");
      } finally {
        setRunning(null);
      }
      throw new SQLException("The database stopped before the last row", spoilt);
    }
  }

  private static void run(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private synchronized void setRunning(@Nullable Statement statement) {
    running = statement;
  }

  private void cancelIfStopped() {
    Thread waiting = reader;
    try {
      stop.checkpoint();
      if (waiting != null && waiting.isInterrupted()) {
        cancel();
      }
    } catch (JoinSampleException stopped) {
      if (waiting != null) {
        cancel();
      }
    }
  }

  /**
   * The drivers of PostgreSQL and DuckDB ignore a statement's cancel once the first rows have come.
   */
  private synchronized void cancel() {
    try {
      if (running != null && target == Target.POSTGRESQL) {
        Class<?> driver = Class.forName("org.postgresql.PGConnection");
        driver.getMethod("cancelQuery").invoke(running.getConnection().unwrap(driver));
      } else if (running != null && target == Target.DUCKDB && result != null) {
        DuckDbInterrupt.send(running.getConnection());
      } else if (running != null) {
        running.cancel();
      }
    } catch (SQLException | ReflectiveOperationException e) {
      LoggerFactory.getLogger(Cursor.class).warn("Cannot cancel the database's query", e);
    }
  }

  @Override
  public boolean moveNext() {
    try {
      stop.checkpoint(rowsRead++);
      ResultSet rows = result;
      reader = Thread.currentThread();
      boolean more = rows != null && rows.next();
      if (rows != null && !more && target == Target.DUCKDB) {
        checkStreamEnded(requireNonNull(running));
      }
      reader = null;
      if (rows == null || !more) {
        setRunning(null);
        close();
        // A query that was cancelled must not pass for one that has ended.
        stop.checkpoint();
        return false;
      }
      row = new Object[readers.size()];
      for (int i = 0; i < row.length; i++) {
        Object value = readers.get(i).read(rows, i + 1);
        row[i] = rows.wasNull() ? null : value;
      }
      return true;
    } catch (SQLException | JoinSampleException e) {
      throw fail(e);
    }
  }

  /** Closes everything, and returns the error that a failure stands for. */
  private RuntimeException fail(Exception failure) {
    try {
      close();
    } catch (RuntimeException e) {
      failure.addSuppressed(e);
    }
    stop.checkpoint();
    if (failure instanceof JoinSampleException ours) {
      return ours;
    }
    return Lowering.failureIn(String.valueOf(failure.getMessage()))
        .<RuntimeException>map(ours -> ours.causedBy(failure))
        .orElseGet(() -> new IllegalStateException(failure.getMessage(), failure));
  }

  @Override
  public @Nullable Object[] current() {
    return row;
  }

  @Override
  public void reset() {
    throw new UnsupportedOperationException("A cursor is read once");
  }

  @Override
  public void close() {
    result = null;
    AutoCloseable innermost = resources.poll();
    if (innermost != null) {
      try {
        innermost.close();
      } catch (Exception e) {
        throw Util.throwAsRuntime(e);
      } finally {
        close();
      }
    }
  }
}
