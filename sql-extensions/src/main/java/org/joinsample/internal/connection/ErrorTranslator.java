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
import org.apache.calcite.avatica.AvaticaStatement;
import org.apache.calcite.jdbc.CalciteConnection;
import org.jspecify.annotations.Nullable;

/**
 * Stands before each JDBC object and translates its failures with {@link SqlErrors}. Avatica drops
 * SQLSTATEs and lets unchecked exceptions out of {@code next()}, and Calcite's subclasses are
 * private.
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
  private final Object proxy;

  private ErrorTranslator(Object target, Class<?> type, @Nullable ErrorTranslator parent) {
    this.target = target;
    this.parent = parent;
    this.proxy =
        Proxy.newProxyInstance(ErrorTranslator.class.getClassLoader(), new Class<?>[] {type}, this);
  }

  static CalciteConnection wrap(CalciteConnection connection) {
    return (CalciteConnection) new ErrorTranslator(connection, CalciteConnection.class, null).proxy;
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
    } else if (target instanceof AvaticaStatement statement
        && name.startsWith("execute")
        && !statement.isClosed()) {
      // Avatica never clears the flag, so one cancel would stop all later executions.
      statement.connection.getCancelFlag(statement.handle).set(false);
    }
    try {
      Object result = method.invoke(target, arguments);
      return result != null && WRAPPED.contains(method.getReturnType())
          ? wrap(result, method.getReturnType())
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
