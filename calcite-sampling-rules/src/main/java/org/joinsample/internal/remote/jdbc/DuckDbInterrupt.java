package org.joinsample.internal.remote.jdbc;

import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.SQLException;

/**
 * Stops a query whose rows DuckDB is streaming. Its driver's own way needs a lock that a waiting
 * reader holds.
 */
public final class DuckDbInterrupt {
  private DuckDbInterrupt() {}

  /** Interrupts the query of a connection, which must stay open during the call. */
  public static void send(Connection connection) throws SQLException {
    try {
      Class<?> driver = Class.forName("org.duckdb.DuckDBConnection");
      Field handle = driver.getDeclaredField("connRef");
      Method interrupt =
          Class.forName("org.duckdb.DuckDBNative")
              .getDeclaredMethod("duckdb_jdbc_interrupt", ByteBuffer.class);
      AccessibleObject.setAccessible(new AccessibleObject[] {handle, interrupt}, true);
      interrupt.invoke(null, handle.get(connection.unwrap(driver)));
    } catch (ReflectiveOperationException e) {
      throw new SQLException("This version of DuckDB's driver cannot be interrupted", e);
    }
  }
}
