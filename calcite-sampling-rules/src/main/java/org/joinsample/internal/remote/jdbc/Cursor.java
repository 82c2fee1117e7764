package org.joinsample.internal.remote.jdbc;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import javax.sql.DataSource;
import org.apache.calcite.avatica.util.ByteString;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.runtime.SqlFunctions;
import org.apache.calcite.util.Util;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.remote.lower.Lowering;
import org.joinsample.internal.remote.sql.Target;
import org.jspecify.annotations.Nullable;

/** Streams one query's rows from a database, as Calcite holds values. */
final class Cursor implements Enumerator<@Nullable Object[]> {
  private static final int FETCH_ROWS = 10_000;
  private static final long POLL_MILLIS = 50;

  /** Compiling so long a plan costs more than it saves, and a shared scan starts at any row. */
  private static final String POSTGRESQL_SETTINGS =
      "SET LOCAL jit = off; SET LOCAL synchronize_seqscans = off";

  private final RelDataType rowType;
  private final Guard guard;
  private final Deque<AutoCloseable> resources = new ArrayDeque<>();
  private @Nullable ResultSet result;
  private @Nullable Object[] row = new Object[0];

  private Cursor(RelDataType rowType, Guard guard) {
    this.rowType = rowType;
    this.guard = guard;
  }

  static Cursor open(DataSource source, Target target, String sql, RelDataType type, Guard guard) {
    Cursor cursor = new Cursor(type, guard);
    try {
      cursor.execute(source, target, sql);
      return cursor;
    } catch (SQLException | RuntimeException e) {
      throw cursor.fail(e);
    }
  }

  private void execute(DataSource source, Target target, String sql) throws SQLException {
    Connection connection = source.getConnection();
    resources.push(connection);
    // PostgreSQL's driver buffers the whole result unless it has a transaction and a fetch size.
    boolean ownTransaction = target == Target.POSTGRESQL && connection.getAutoCommit();
    if (ownTransaction) {
      connection.setAutoCommit(false);
      resources.push(() -> connection.setAutoCommit(true));
      resources.push(connection::rollback);
    }
    Statement statement = connection.createStatement();
    resources.push(statement);
    if (target == Target.POSTGRESQL) {
      statement.setEscapeProcessing(false);
      statement.setFetchSize(FETCH_ROWS);
    }
    if (ownTransaction) {
      statement.execute(POSTGRESQL_SETTINGS);
    }
    ScheduledExecutorService watcher =
        Executors.newSingleThreadScheduledExecutor(
            new ThreadFactoryBuilder().setDaemon(true).setNameFormat("joinsample-cancel").build());
    ScheduledFuture<?> watch =
        watcher.scheduleWithFixedDelay(
            () -> cancelIfStopped(statement), POLL_MILLIS, POLL_MILLIS, TimeUnit.MILLISECONDS);
    try {
      result = statement.executeQuery(sql);
    } finally {
      watch.cancel(false);
      watcher.shutdown();
      Uninterruptibles.awaitTerminationUninterruptibly(watcher);
    }
  }

  private void cancelIfStopped(Statement statement) {
    try {
      guard.checkpoint();
    } catch (JoinSampleException stopped) {
      try {
        statement.cancel();
      } catch (SQLException e) {
        throw Util.throwAsRuntime(e);
      }
    }
  }

  @Override
  public boolean moveNext() {
    try {
      ResultSet rows = result;
      if (rows == null || !rows.next()) {
        close();
        return false;
      }
      row = new Object[rowType.getFieldCount()];
      for (int i = 0; i < row.length; i++) {
        Object value = read(rows, i + 1, rowType.getFieldList().get(i).getType());
        row[i] = rows.wasNull() ? null : value;
      }
      return true;
    } catch (SQLException e) {
      throw fail(e);
    }
  }

  /** Gives the values that Calcite's JDBC adapter gives. */
  private static @Nullable Object read(ResultSet rows, int column, RelDataType type)
      throws SQLException {
    return switch (type.getSqlTypeName()) {
      case BOOLEAN -> rows.getBoolean(column);
      case TINYINT -> rows.getByte(column);
      case SMALLINT -> rows.getShort(column);
      case INTEGER -> rows.getInt(column);
      case BIGINT -> rows.getLong(column);
      case REAL -> rows.getFloat(column);
      case FLOAT, DOUBLE -> rows.getDouble(column);
      case DECIMAL -> rows.getBigDecimal(column);
      case CHAR, VARCHAR -> rows.getString(column);
      case DATE -> SqlFunctions.toIntOptional(rows.getDate(column));
      case TIME -> SqlFunctions.toIntOptional(rows.getTime(column));
      case TIMESTAMP -> SqlFunctions.toLongOptional(rows.getTimestamp(column));
      case ARRAY -> SqlFunctions.arrayToList(rows.getArray(column));
      case BINARY, VARBINARY -> {
        byte[] bytes = rows.getBytes(column);
        yield bytes == null ? null : new ByteString(bytes);
      }
      default -> rows.getObject(column);
    };
  }

  /** Closes everything, and returns the error that a failure stands for. */
  private RuntimeException fail(Exception failure) {
    try {
      close();
    } catch (RuntimeException e) {
      failure.addSuppressed(e);
    }
    guard.checkpoint();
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
