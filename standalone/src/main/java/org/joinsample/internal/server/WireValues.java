package org.joinsample.internal.server;

import static java.util.Objects.requireNonNull;

import com.google.common.reflect.Reflection;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.Date;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Set;
import org.apache.calcite.avatica.util.DateTimeUtils;
import org.jspecify.annotations.Nullable;

/**
 * Makes Avatica send dates and times as Calcite holds them. It takes the milliseconds of java.sql
 * objects, made in UTC for a first frame and in the server's zone for the rest, and in the Julian
 * calendar before 1582. It also keeps Avatica from reading an array as a result, which fails.
 */
final class WireValues implements InvocationHandler {
  private static final Set<Class<?>> WRAPPED =
      Set.of(Statement.class, PreparedStatement.class, ResultSet.class, java.sql.Array.class);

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
    if (target instanceof ResultSet rows
        && java.util.Date.class.isAssignableFrom(type)
        && arguments != null
        && arguments[0] instanceof Integer column) {
      long number = rows.getLong(column);
      if (rows.wasNull()) {
        return null;
      }
      return type == Date.class
          ? new Date(number * DateTimeUtils.MILLIS_PER_DAY)
          : type == Time.class ? new Time(number) : new Timestamp(number);
    }
    if (target instanceof java.sql.Array && type == ResultSet.class) {
      throw new SQLFeatureNotSupportedException("Ask for the elements");
    }
    try {
      Object result = method.invoke(target, arguments);
      return result != null && WRAPPED.contains(type)
          ? Reflection.newProxy(type, new WireValues(result))
          : result;
    } catch (InvocationTargetException e) {
      throw requireNonNull(e.getCause());
    }
  }
}
