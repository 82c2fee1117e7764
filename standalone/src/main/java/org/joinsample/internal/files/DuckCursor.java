package org.joinsample.internal.files;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.duckdb.DuckDBChunkedResult;
import org.duckdb.DuckDBDataChunkReader;
import org.duckdb.DuckDBPreparedStatement;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.remote.jdbc.DuckDbInterrupt;
import org.jspecify.annotations.Nullable;

/**
 * A running statement on a connection of its own. While DuckDB works, another thread watches for
 * the query to be stopped.
 */
final class DuckCursor implements AutoCloseable {
  private static final long POLL_MILLIS = 50;

  private final Connection connection;
  private final StopCheck stop;
  private final Set<DuckCursor> open;

  /** The thread that waits for DuckDB now. Between two chunks it may serve another query. */
  private volatile @Nullable Thread waiting = Thread.currentThread();

  private volatile @Nullable JoinSampleException stopped;
  private @Nullable DuckDBChunkedResult result;
  private @Nullable Future<?> watch;

  /** Creates a cursor that is among the open ones until it is closed. */
  DuckCursor(Connection connection, StopCheck stop, Set<DuckCursor> open) {
    this.connection = connection;
    this.stop = stop;
    this.open = open;
    open.add(this);
  }

  /** Starts the statement, or closes this cursor and fails. */
  DuckCursor start(String sql, boolean inTransaction, ScheduledExecutorService watcher)
      throws SQLException {
    try {
      if (inTransaction) {
        run("BEGIN");
      }
      watch =
          watcher.scheduleWithFixedDelay(
              this::interruptIfStopped, POLL_MILLIS, POLL_MILLIS, TimeUnit.MILLISECONDS);
      result = ((DuckDBPreparedStatement) connection.prepareStatement(sql)).query();
      waiting = null;
      return this;
    } catch (SQLException | RuntimeException e) {
      close();
      stop.checkpoint();
      throw e;
    }
  }

  private void run(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private void interruptIfStopped() {
    try {
      stop.checkpoint();
      Thread thread = waiting;
      if (thread != null && thread.isInterrupted() && thread.equals(waiting)) {
        throw ErrorCode.CANCELLED.exception();
      }
    } catch (JoinSampleException reason) {
      stopped = reason;
      interrupt();
    }
  }

  private synchronized void interrupt() {
    try {
      if (open.contains(this)) {
        DuckDbInterrupt.send(connection);
      }
    } catch (SQLException e) {
      throw new IllegalStateException("Cannot stop DuckDB's query", e);
    }
  }

  /** Returns the next rows, or null at the end, which may be {@link DuckDb#whyCutShort early}. */
  @Nullable DuckDBDataChunkReader next() throws SQLException {
    checkNotStopped();
    DuckDBChunkedResult rows = requireNonNull(result);
    waiting = Thread.currentThread();
    try {
      if (rows.nextChunk()) {
        return rows.chunk();
      }
    } catch (RuntimeException e) {
      checkNotStopped();
      throw new SQLException(e.getMessage(), e);
    } finally {
      waiting = null;
    }
    // A statement that was cancelled must not pass for one that has ended.
    checkNotStopped();
    return null;
  }

  /**
   * Returns whether the rows of a statement in a transaction ended in an error, which spoils that.
   */
  boolean endedEarly() {
    try {
      run("SELECT 1");
      return false;
    } catch (SQLException spoilt) {
      return true;
    }
  }

  private void checkNotStopped() {
    stop.checkpoint();
    JoinSampleException reason = stopped;
    if (reason != null) {
      throw reason;
    }
  }

  @Override
  public void close() throws SQLException {
    synchronized (this) {
      open.remove(this);
    }
    if (watch != null) {
      watch.cancel(false);
    }
    try (connection) {
      if (result != null) {
        result.close();
      }
    }
  }
}
