package org.joinsample.internal.connection;

import java.util.TimeZone;
import org.apache.calcite.avatica.AvaticaConnection;
import org.apache.calcite.config.CalciteConnectionConfigImpl;
import org.apache.calcite.config.CalciteConnectionProperty;

/** The zone by which a java.sql.Timestamp shows a time that has no zone. It changes no answer. */
final class ClientZone {
  private ClientZone() {}

  /**
   * Returns the connection's zone, or else the JVM's as it is now. Calcite keeps the one that it
   * had first.
   */
  static TimeZone of(AvaticaConnection connection) {
    boolean named =
        connection.config() instanceof CalciteConnectionConfigImpl config
            && config.isSet(CalciteConnectionProperty.TIME_ZONE);
    return named ? connection.getTimeZone() : TimeZone.getDefault();
  }
}
