package org.joinsample.internal.server;

import com.google.common.base.Strings;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.util.Util;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.connection.Connector;
import org.joinsample.internal.frontend.FrontEnd;
import org.jspecify.annotations.Nullable;

/** One client's connection. Its requests run one at a time, each within the timeout. */
final class Session {
  private final SessionMeta meta;
  private final Duration timeout;
  private final ReentrantLock turn = new ReentrantLock(true);
  private final Set<RunningRequest> requests = ConcurrentHashMap.newKeySet();
  private final FrontEnd frontEnd;
  private volatile long lastUsed = System.nanoTime();
  private volatile boolean closed;

  Session(Connection connection, Duration timeout) throws SQLException {
    this.meta = new SessionMeta(connection);
    this.frontEnd = Connector.frontEnd(connection);
    this.timeout = timeout;
  }

  /** Calls a method of {@link Meta}. */
  @Nullable Object serve(Method method, Object[] arguments) throws Throwable {
    int statement = arguments[0] instanceof Meta.StatementHandle handle ? handle.id : -1;
    if (method.getName().equals("closeStatement")) {
      requests.stream()
          .filter(other -> other.statement == statement)
          .forEach(other -> other.stop(ErrorCode.CANCELLED.exception()));
    }
    try (RunningRequest request = new RunningRequest(statement)) {
      requests.add(request);
      try {
        return serveInTurn(method, arguments);
      } catch (InvocationTargetException | InterruptedException e) {
        JoinSampleException stopped = request.stopReason();
        throw stopped != null ? stopped : Util.causeOrSelf(e);
      } finally {
        lastUsed = System.nanoTime();
        requests.remove(request);
      }
    }
  }

  private @Nullable Object serveInTurn(Method method, Object[] arguments)
      throws ReflectiveOperationException, InterruptedException, SqlParseException, SQLException {
    turn.lockInterruptibly();
    try {
      if (closed) {
        throw ErrorCode.CANCELLED.exception();
      }
      String name = method.getName();
      if (name.contains("Batch")) {
        throw ErrorCode.READ_ONLY.exception("batches");
      } else if (name.startsWith("prepare")) {
        SqlGate.check(Strings.nullToEmpty((String) arguments[1]), frontEnd);
      }
      boolean opens =
          method.getReturnType() == Meta.StatementHandle.class
              || method.getReturnType() == Meta.MetaResultSet.class;
      if (opens && meta.openStatements() >= Limits.STATEMENTS_PER_CONNECTION) {
        throw ErrorCode.SERVER_LIMIT.exception(
            "One more open statement",
            Limits.STATEMENTS_PER_CONNECTION + " for a connection; close some");
      }
      return invoke(method, arguments);
    } finally {
      turn.unlock();
    }
  }

  private @Nullable Object invoke(Method method, Object[] arguments)
      throws ReflectiveOperationException, SQLException {
    try {
      return method.invoke(meta, arguments);
    } catch (InvocationTargetException e) {
      if (arguments[0] instanceof Meta.StatementHandle statement) {
        meta.abandonResult(statement);
      }
      throw e;
    }
  }

  /** Stops the requests that have run too long. */
  void enforceTimeout(long now) {
    for (RunningRequest request : requests) {
      if (now - request.started > timeout.toNanos()) {
        request.stop(ErrorCode.TIMED_OUT.exception(timeout.toSeconds()));
      }
    }
  }

  Set<RunningRequest> requests() {
    return requests;
  }

  boolean isIdleFor(Duration limit, long now) {
    return requests.isEmpty() && now - lastUsed > limit.toNanos();
  }

  /** Stops what is running, and refuses what follows. */
  void cancel() {
    closed = true;
    requests.forEach(request -> request.stop(ErrorCode.CANCELLED.exception()));
  }

  /** Waits for what is running to stop, and frees everything. */
  void close() throws SQLException {
    cancel();
    turn.lock();
    try {
      meta.close();
    } finally {
      turn.unlock();
    }
  }
}
