package org.joinsample.internal.server;

import com.google.common.collect.ObjectArrays;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Properties;
import picocli.CommandLine;

/** A real server on a free loopback port, started from the flags of {@code serve}. */
record TestServer(SampleServer server, String url) implements AutoCloseable {
  static TestServer start(String... flags) throws SQLException {
    ServeCommand command = new ServeCommand();
    new CommandLine(command)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .parseArgs(ObjectArrays.concat(flags, "--port=0"));
    SampleServer server = command.start();
    return new TestServer(server, command.url(server));
  }

  /** Connects with Avatica's stock driver. The properties are names and values in turn. */
  Connection connect(String... properties) throws SQLException {
    Properties info = new Properties();
    for (int i = 0; i < properties.length; i += 2) {
      info.setProperty(properties[i], properties[i + 1]);
    }
    return DriverManager.getConnection(url, info);
  }

  @Override
  public void close() throws SQLException {
    server.close();
  }
}
