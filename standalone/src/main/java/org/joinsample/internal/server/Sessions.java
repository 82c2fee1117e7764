package org.joinsample.internal.server;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Strings;
import com.google.common.reflect.AbstractInvocationHandler;
import java.lang.reflect.Method;
import java.sql.SQLException;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import org.apache.calcite.avatica.AvaticaSeverity;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.avatica.NoSuchStatementException;
import org.apache.calcite.avatica.remote.AvaticaRuntimeException;
import org.apache.calcite.avatica.remote.Service;
import org.joinsample.ErrorCode;
import org.joinsample.internal.connection.Connector;
import org.joinsample.internal.connection.SharedData;
import org.joinsample.internal.connection.SqlErrors;
import org.joinsample.internal.options.Secrets;
import org.jspecify.annotations.Nullable;

/** Stands for Avatica's {@link Meta}: opens and closes sessions, and sends each call to its own. */
final class Sessions extends AbstractInvocationHandler {
  private final Map<String, Session> open = new ConcurrentHashMap<>();
  private final Properties properties;
  private final SharedData data;
  private final Limits limits;
  private final Secrets secrets;
  private final Semaphore places;

  Sessions(Properties properties, SharedData data, Limits limits) {
    this.properties = properties;
    this.data = data;
    this.limits = limits;
    this.secrets = new Secrets(properties.values().stream().map(String::valueOf).toList());
    this.places = new Semaphore(limits.connections());
  }

  /**
   * An error as the client gets it: a message and a SQLSTATE, and no trace of the server's code.
   */
  private static final class Refusal extends AvaticaRuntimeException {
    private static final long serialVersionUID = 1L;

    Refusal(String message, int code, String sqlState) {
      super(message, code, sqlState, AvaticaSeverity.ERROR);
      setStackTrace(new StackTraceElement[0]);
    }
  }

  @Override
  protected @Nullable Object handleInvocation(
      Object self, Method method, @Nullable Object[] arguments) throws Throwable {
    String id =
        Strings.nullToEmpty(
            arguments[0] instanceof Meta.StatementHandle statement
                ? statement.connectionId
                : ((Meta.ConnectionHandle) requireNonNull(arguments[0])).id);
    Session session = open.get(id);
    String name = method.getName();
    if (session == null && !name.startsWith("close") && !name.equals("openConnection")) {
      throw new Refusal(
          "The connection is closed, or was idle for over "
              + limits.idleTimeout().toSeconds()
              + " s; connect again",
          Service.ErrorResponse.MISSING_CONNECTION_ERROR_CODE,
          "08003");
    }
    try {
      if (name.equals("openConnection")) {
        open(id, arguments[1] instanceof Map<?, ?> given ? given : Map.of());
      } else if (name.equals("closeConnection")) {
        close(id);
      } else if (session != null) {
        return session.serve(method, arguments);
      }
      return null;
    } catch (NoSuchStatementException e) {
      throw e;
    } catch (Exception | VirtualMachineError | AssertionError | LinkageError e) {
      SQLException error =
          SqlErrors.translate(e instanceof OutOfMemoryError ? Watchdog.heapIsFull() : e);
      throw new Refusal(
          secrets.hide(String.valueOf(error.getMessage())),
          Service.ErrorResponse.UNKNOWN_ERROR_CODE,
          Objects.requireNonNullElse(error.getSQLState(), "HY000"));
    }
  }

  private void open(String id, Map<?, ?> given) throws SQLException {
    ClientProperties client = ClientProperties.of(given, properties, limits);
    if (!places.tryAcquire()) {
      throw ErrorCode.SERVER_LIMIT.exception("One more connection", limits.connections());
    }
    boolean opened = false;
    try {
      Session session =
          new Session(
              Connector.open(Connector.PREFIX, client.calcite(), data), client.queryTimeout());
      opened = open.putIfAbsent(id, session) == null;
      if (!opened) {
        session.close();
        throw new SQLException("The connection is open already", "08002");
      }
    } finally {
      places.release(opened ? 0 : 1);
    }
  }

  void close(String id) throws SQLException {
    Session session = open.remove(id);
    if (session != null) {
      try {
        session.close();
      } finally {
        places.release();
      }
    }
  }

  /** Returns the open sessions by their ids. */
  Map<String, Session> all() {
    return open;
  }
}
