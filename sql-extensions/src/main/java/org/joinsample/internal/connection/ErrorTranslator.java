package org.joinsample.internal.connection;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Set;
import java.util.TimeZone;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.avatica.AvaticaConnection;
import org.apache.calcite.avatica.AvaticaPreparedStatement;
import org.apache.calcite.avatica.AvaticaStatement;
import org.apache.calcite.jdbc.CalciteConnection;
import org.jspecify.annotations.Nullable;

/**
 * Stands before a connection, a statement or the metadata, and translates its failures with {@link
 * SqlErrors}. Avatica drops SQLSTATEs, and Calcite's subclasses cannot be extended. It also keeps
 * the warnings, and lets a statement be stopped as it is planned. Values do not pass through here:
 * a result set is a {@link SampleResultSet}.
 */
final class ErrorTranslator implements InvocationHandler {
  private static final Set<Class<?>> WRAPPED =
      Set.of(
          Connection.class,
          Statement.class,
          PreparedStatement.class,
          ResultSet.class,
          DatabaseMetaData.class);

  private final Object target;
  private final @Nullable ErrorTranslator parent;
  private final Activity activity;
  private final WarningLog warnings;
  private final Object proxy;

  /** Avatica's latest result set and its wrapper, so that asking twice gives one object. */
  private @Nullable ResultSet wrappedRows;

  private @Nullable ResultSet visibleRows;

  private ErrorTranslator(
      Object target, Class<?> type, Activity activity, @Nullable ErrorTranslator parent) {
    this.target = target;
    this.parent = parent;
    this.activity = activity;
    this.warnings = parent == null ? activity.connectionWarnings() : new WarningLog();
    this.proxy =
        Proxy.newProxyInstance(ErrorTranslator.class.getClassLoader(), new Class<?>[] {type}, this);
  }

  static CalciteConnection wrap(CalciteConnection connection, Activity activity) {
    return (CalciteConnection)
        new ErrorTranslator(connection, CalciteConnection.class, activity, null).proxy;
  }

  @Override
  public @Nullable Object invoke(Object self, Method method, Object @Nullable [] arguments)
      throws Throwable {
    String name = method.getName();
    if (arguments != null && name.equals("equals")) {
      return self == arguments[0];
    } else if (arguments != null
        && name.equals("unwrap")
        && ((Class<?>) arguments[0]).isInstance(self)) {
      return self;

    } else if (arguments != null && name.equals("unwrap") && arguments[0] == Activity.class) {
      return activity;
    } else if (name.endsWith("Warnings")) {
      // This fails if the connection or the statement is closed.
      forward(method, arguments);
      if (name.equals("clearWarnings")) {
        warnings.clear();
      }
      return warnings.first();
    }
    AtomicBoolean cancelled = new AtomicBoolean();
    int timeout = 0;
    if (target instanceof AvaticaStatement statement && name.equals("cancel")) {
      // Avatica's own method waits for planning to end, and fails on a statement that just has.
      if (!statement.isClosed()) {
        statement.connection.getCancelFlag(statement.handle).set(true);
      }
      return null;
    } else if (target instanceof AvaticaStatement statement
        && name.startsWith("execute")
        && !statement.isClosed()) {
      cancelled = statement.connection.getCancelFlag(statement.handle);
      // Avatica never clears the flag, so one cancel would stop all later executions.
      cancelled.set(false);
      timeout = statement.getQueryTimeout();
      activity.startExecution(warnings);
    }
    try (CurrentCall ignored = CurrentCall.start(activity, cancelled, timeout)) {
      return forward(method, arguments);
    }
  }

  private @Nullable Object forward(Method method, Object @Nullable [] arguments) throws Throwable {
    try {
      if (target instanceof AvaticaPreparedStatement statement
          && arguments != null
          && BoundValues.bind(statement, method.getName(), arguments)) {
        return null;
      }
      Object result = method.invoke(target, arguments);
      Class<?> type = method.getReturnType();
      return result != null && type.isInterface() && WRAPPED.contains(type)
          ? wrap(result, type)
          : result;
    } catch (InvocationTargetException e) {
      Throwable failure = requireNonNull(e.getCause());
      boolean mayThrow = Arrays.asList(method.getExceptionTypes()).contains(SQLException.class);
      throw mayThrow && !(failure instanceof OutOfMemoryError)
          ? SqlErrors.translate(failure)
          : failure;
    }
  }

  private TimeZone zone() {
    return parent == null ? ClientZone.of((AvaticaConnection) target) : parent.zone();
  }

  private synchronized ResultSet wrap(ResultSet rows) throws SQLException {
    if (visibleRows == null || !rows.equals(wrappedRows)) {
      wrappedRows = rows;
      visibleRows =
          new SampleResultSet(
              rows, zone(), statement -> (Statement) proxyOf(statement, Statement.class));
    }
    return visibleRows;
  }

  private Object wrap(Object result, Class<?> type) throws SQLException {
    return result instanceof ResultSet rows ? wrap(rows) : proxyOf(result, type);
  }

  private Object proxyOf(Object result, Class<?> type) {
    for (ErrorTranslator owner = this; owner != null; owner = owner.parent) {
      if (owner.target == result) {
        return owner.proxy;
      }
    }
    return new ErrorTranslator(result, type, activity, this).proxy;
  }
}
