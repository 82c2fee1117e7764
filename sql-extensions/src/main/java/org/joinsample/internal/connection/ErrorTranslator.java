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
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.avatica.AvaticaStatement;
import org.apache.calcite.jdbc.CalciteConnection;
import org.jspecify.annotations.Nullable;

/**
 * Stands before each JDBC object and translates its failures with {@link SqlErrors}. Avatica drops
 * SQLSTATEs and lets unchecked exceptions out of {@code next()}, and Calcite's subclasses are
 * private. It also keeps the connection's warnings, and lets a statement be stopped as it is
 * planned.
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
  private final Object proxy;

  private ErrorTranslator(Object target, Class<?> type, @Nullable ErrorTranslator parent) {
    this.target = target;
    this.parent = parent;
    this.activity = parent == null ? new Activity() : parent.activity;
    this.proxy =
        Proxy.newProxyInstance(ErrorTranslator.class.getClassLoader(), new Class<?>[] {type}, this);
  }

  static CalciteConnection wrap(CalciteConnection connection) {
    return (CalciteConnection) new ErrorTranslator(connection, CalciteConnection.class, null).proxy;
  }

  @Override
  public @Nullable Object invoke(Object self, Method method, Object @Nullable [] arguments)
      throws Throwable {
    // Values are asked for millions of times; only the other calls can need more than forwarding.
    if (target instanceof ResultSet && method.getDeclaringClass() == ResultSet.class) {
      return forward(method, arguments);
    }
    String name = method.getName();
    if (arguments != null && name.equals("equals")) {
      return self == arguments[0];
    } else if (arguments != null
        && name.equals("unwrap")
        && ((Class<?>) arguments[0]).isInstance(self)) {
      return self;

    } else if (arguments != null && name.equals("unwrap") && arguments[0] == Activity.class) {
      return activity;
    } else if (target instanceof Connection connection
        && name.endsWith("Warnings")
        && !connection.isClosed()) {
      if (name.equals("clearWarnings")) {
        activity.clearWarnings();
      }
      return activity.warnings();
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
    }
    try (CurrentCall ignored = CurrentCall.start(activity, cancelled, timeout)) {
      return forward(method, arguments);
    }
  }

  private @Nullable Object forward(Method method, Object @Nullable [] arguments) throws Throwable {
    try {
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

  private Object wrap(Object result, Class<?> type) {
    for (ErrorTranslator owner = this; owner != null; owner = owner.parent) {
      if (owner.target == result) {
        return owner.proxy;
      }
    }
    return new ErrorTranslator(result, type, this).proxy;
  }
}
