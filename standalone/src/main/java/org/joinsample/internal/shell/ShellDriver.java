package org.joinsample.internal.shell;

import static java.util.Objects.requireNonNull;

import com.google.common.reflect.Reflection;
import java.io.PrintWriter;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;
import org.joinsample.internal.connection.Connector;
import org.joinsample.internal.output.Cells;
import org.joinsample.internal.results.ForwardingResultSet;
import org.joinsample.internal.terminal.Messages;
import org.joinsample.internal.terminal.Progress;
import org.jspecify.annotations.Nullable;

/**
 * Gives sqlline its connection under a URL that says nothing. sqlline shows its URL in many places,
 * and the real one may hold a password.
 */
final class ShellDriver extends org.apache.calcite.jdbc.Driver {
  static final String URL = "jdbc:joinsample-shell:";

  private final Properties properties;
  private final PrintWriter err;
  private Connection connection;
  private String lastSql = "";

  ShellDriver(Connection first, Properties properties, PrintWriter err) {
    this.connection = first;
    this.properties = properties;
    this.err = err;
  }

  Connection connection() {
    return connection;
  }

  String lastSql() {
    return lastSql;
  }

  @Override
  protected String getConnectStringPrefix() {
    return URL;
  }

  @Override
  public @Nullable Connection connect(String url, Properties info) throws SQLException {
    if (!acceptsURL(url)) {
      return null;
    } else if (connection.isClosed()) {
      connection = Connector.open(Connector.PREFIX, properties);
    }
    Connection target = connection;
    return Reflection.newProxy(
        Connection.class,
        (self, method, arguments) -> {
          if (method.getName().equals("getWarnings")) {
            Messages.printWarnings(target, err);
          }
          Object result = call(target, method, arguments);
          return method.getReturnType() == Statement.class
              ? watched((Statement) requireNonNull(result))
              : result;
        });
  }

  /** Shows progress from the start of a query until its first row. */
  private Statement watched(Statement statement) {
    return Reflection.newProxy(
        Statement.class,
        (self, method, arguments) -> {
          if (method.getName().equals("execute")) {
            lastSql = (String) requireNonNull(arguments)[0];
            try (Progress ignored = new Progress(connection, err)) {
              return call(statement, method, arguments);
            }
          }
          Object result = call(statement, method, arguments);
          return result instanceof ResultSet rows ? new ShellResultSet(rows) : result;
        });
  }

  /** sqlline prints objects; this gives it the text that the other formats show. */
  private final class ShellResultSet extends ForwardingResultSet {
    private final Cells cells;

    ShellResultSet(ResultSet rows) throws SQLException {
      super(rows);
      this.cells = new Cells(rows);
    }

    @Override
    public boolean next() throws SQLException {
      if (!isBeforeFirst()) {
        return super.next();
      }
      try (Progress ignored = new Progress(connection, err)) {
        return super.next();
      }
    }

    @Override
    public @Nullable Object getObject(int column) throws SQLException {
      Object value = super.getObject(column);
      return value instanceof java.util.Date ? cells.text(column - 1) : value;
    }
  }

  private static @Nullable Object call(Object target, Method method, Object @Nullable [] arguments)
      throws Throwable {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      throw requireNonNull(e.getCause());
    }
  }
}
