package org.joinsample.internal.server;

import com.google.common.reflect.Reflection;
import com.google.common.util.concurrent.MoreExecutors;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.avatica.remote.Driver.Serialization;
import org.apache.calcite.avatica.remote.LocalService;
import org.apache.calcite.avatica.server.HttpServer;
import org.eclipse.jetty.server.Server;
import org.joinsample.internal.connection.Connector;
import org.joinsample.internal.connection.Settings;
import org.joinsample.internal.connection.SharedData;
import org.joinsample.internal.runtime.memory.MemoryPool;
import org.joinsample.internal.terminal.Messages;
import org.joinsample.internal.terminal.Progress;

/** A running server. Its clients share one copy of the tables and one memory budget. */
final class SampleServer implements AutoCloseable {

  private final SharedData data;
  private final Sessions sessions;
  private final HttpServer http;
  private final Future<?> ticks;
  private final ScheduledExecutorService watchdog =
      Executors.newSingleThreadScheduledExecutor(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("joinsample-watchdog").build());

  /**
   * Starts listening.
   *
   * @param builder the port, authentication and TLS
   */
  SampleServer(
      Properties properties,
      InetAddress address,
      HttpServer.Builder<Server> builder,
      Serialization serialization,
      Limits limits,
      PrintWriter err)
      throws SQLException {
    data = new SharedData(new Settings(properties));
    sessions = new Sessions(properties, data, limits);
    http =
        builder
            .withHandler(new LocalService(Reflection.newProxy(Meta.class, sessions)), serialization)
            .withServerCustomizers(List.of(new HttpLimits(address, limits)), Server.class)
            .build();
    try {
      loadFiles(properties, err);
      http.start();
    } catch (SQLException | RuntimeException e) {
      data.close();
      throw e;
    }
    long period = Watchdog.PERIOD.toMillis();
    ticks =
        watchdog.scheduleWithFixedDelay(
            new Watchdog(sessions, limits, err), period, period, TimeUnit.MILLISECONDS);
  }

  /** Avatica carries no warnings, and a large file would not load within a query's timeout. */
  private void loadFiles(Properties properties, PrintWriter err) throws SQLException {
    try (Connection connection = Connector.open(Connector.PREFIX, properties, data)) {
      try (Progress ignored = new Progress(connection, err);
          Statement statement = connection.createStatement();
          ResultSet tables =
              connection
                  .getMetaData()
                  .getTables(null, Connector.FILES, "%", new String[] {"TABLE"})) {
        while (tables.next()) {
          String name = tables.getString("TABLE_NAME").replace("\"", "\"\"");
          statement
              .executeQuery("SELECT * FROM " + Connector.FILES + ".\"" + name + "\" LIMIT 1")
              .next();
        }
      }
      Messages.printWarnings(connection, err);
    }
  }

  int port() {
    return http.getPort();
  }

  int connections() {
    return sessions.all().size();
  }

  /** Returns the budget that all clients share. */
  MemoryPool memory() {
    return data.resources().memory();
  }

  /** Cancels the running queries, lets their clients be told, and frees everything. */
  @Override
  public void close() throws SQLException {
    ticks.cancel(false);
    MoreExecutors.shutdownAndAwaitTermination(watchdog, Limits.STOP_WAIT);
    sessions.all().values().forEach(Session::cancel);
    try (data) {
      http.stop();
      for (Map.Entry<String, Session> entry : sessions.all().entrySet()) {
        if (entry.getValue().requests().isEmpty()) {
          sessions.close(entry.getKey());
        }
      }
    }
  }
}
