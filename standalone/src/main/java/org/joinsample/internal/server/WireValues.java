package org.joinsample.internal.server;

import static java.util.Objects.requireNonNull;

import com.google.common.reflect.Reflection;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Stands before a connection and its statements, and makes each result a {@link WireResultSet}. */
final class WireValues implements InvocationHandler {
  private static final Set<Class<?>> WRAPPED = Set.of(Statement.class, PreparedStatement.class);

  private final Object target;

  private WireValues(Object target) {
    this.target = target;
  }

  static Connection wrap(Connection connection) {
    return Reflection.newProxy(Connection.class, new WireValues(connection));
  }

  @Override
  public @Nullable Object invoke(Object self, Method method, Object @Nullable [] arguments)
      throws Throwable {
    Class<?> type = method.getReturnType();
    try {
      Object result = method.invoke(target, arguments);
      if (result instanceof ResultSet rows) {
        return new WireResultSet(rows);
      }
      return result != null && WRAPPED.contains(type)
          ? Reflection.newProxy(type, new WireValues(result))
          : result;
    } catch (InvocationTargetException e) {
      throw requireNonNull(e.getCause());
    }
  }
}
