package org.joinsample.internal.server;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.net.HostAndPort;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.net.BindException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Locale;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.apache.calcite.avatica.remote.Driver.Serialization;
import org.apache.calcite.avatica.server.HttpServer;
import org.eclipse.jetty.server.Server;
import org.jline.utils.Signals;
import org.joinsample.internal.options.ConnectionOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The {@code serve} command. */
@CommandLine.Command(
    name = "serve",
    description = "Serves the tables, read-only, to Avatica's remote JDBC driver.",
    abbreviateSynopsis = true,
    sortOptions = false)
public final class ServeCommand implements Callable<Integer> {
  private static final int MAX_PORT = 65_535;

  /** To Jetty, this role is any user who has logged in. */
  private static final String ANY_ROLE = "**";

  @CommandLine.Spec private CommandLine.Model.@Nullable CommandSpec spec;
  @CommandLine.Mixin private ConnectionOptions tables = new ConnectionOptions();

  @CommandLine.Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "Where to listen. Any but loopback needs --users. Default: ${DEFAULT-VALUE}.")
  private String host = "127.0.0.1";

  @CommandLine.Option(
      names = "--port",
      paramLabel = "N",
      description = "The port, or 0 for any free one. Default: ${DEFAULT-VALUE}.")
  private int port = 8765;

  @CommandLine.Option(
      names = "--serialization",
      paramLabel = "protobuf|json",
      description = "The wire format. Default: protobuf.")
  private Serialization serialization = Serialization.PROTOBUF;

  @CommandLine.Option(
      names = "--users",
      paramLabel = "FILE",
      description = "Require a login. Each line of the file is 'name: password'.")
  private @Nullable Path users;

  @CommandLine.Option(
      names = "--keystore",
      paramLabel = "FILE",
      description = "Use TLS, with the key and certificate in this PKCS12 or JKS file.")
  private @Nullable Path keystore;

  @CommandLine.Option(
      names = "--keystore-password-file",
      paramLabel = "FILE",
      description = "The file whose first line is the keystore's password.")
  private @Nullable Path keystorePassword;

  @CommandLine.Option(
      names = "--query-timeout",
      paramLabel = "SECONDS",
      description = "The longest that one request may run. Default: ${DEFAULT-VALUE}.")
  private int queryTimeout = 60;

  @CommandLine.Option(
      names = "--idle-timeout",
      paramLabel = "SECONDS",
      description = "Close a connection that is unused this long. Default: ${DEFAULT-VALUE}.")
  private int idleTimeout = 600;

  @CommandLine.Option(
      names = "--max-connections",
      paramLabel = "N",
      description = "The most open connections. Default: ${DEFAULT-VALUE}.")
  private int maxConnections = 64;

  @SuppressWarnings("UnusedVariable") // picocli acts on it.
  @CommandLine.Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help message and exit.")
  private boolean help;

  /** Creates the command, for picocli. */
  public ServeCommand() {}

  @Override
  public Integer call() throws SQLException, InterruptedException {
    PrintWriter err = command().getErr();
    try (SampleServer server = start()) {
      CountDownLatch stop = new CountDownLatch(1);
      Signals.register("TERM", stop::countDown);
      Signals.register("INT", stop::countDown);
      err.println("Listening. Connect to " + url(server));
      stop.await();
    }
    err.println("Stopped.");
    return CommandLine.ExitCode.OK;
  }

  /** Checks the flags, and starts listening. */
  SampleServer start() throws SQLException {

    Properties properties = tables.properties(command());
    if (!tables.namesTables()) {
      throw usage("There is nothing to serve; give --data, --demo, --model or --jdbc");
    } else if (port < 0 || port > MAX_PORT) {
      throw usage("--port must be from 0 to " + MAX_PORT);
    } else if (queryTimeout < 1 || idleTimeout < 1 || maxConnections < 1) {
      throw usage("--query-timeout, --idle-timeout and --max-connections must be 1 or more");
    }
    InetAddress address = address();
    HttpServer.Builder<Server> builder = HttpServer.Builder.<Server>newBuilder().withPort(port);
    addLogin(builder);
    addTls(builder);
    if (!address.isLoopbackAddress() && keystore == null) {
      command()
          .getErr()
          .println("Note: without --keystore, passwords and data cross the network in the clear");
    }
    Limits limits =
        new Limits(
            Duration.ofSeconds(queryTimeout), Duration.ofSeconds(idleTimeout), maxConnections);
    try {
      return new SampleServer(
          properties, address, builder, serialization, limits, command().getErr());
    } catch (RuntimeException e) {
      if (Throwables.getRootCause(e) instanceof BindException taken) {
        throw new SQLException(
            "Cannot listen on " + host + ", port " + port + ": " + taken.getMessage(), "08001", e);
      }
      throw e;
    }
  }

  /** Returns the URL for Avatica's driver, without a user's name and password. */
  String url(SampleServer server) {
    return "jdbc:avatica:remote:url="
        + (keystore == null ? "http://" : "https://")
        + HostAndPort.fromParts(host, server.port())
        + ";serialization="
        + serialization.name().toLowerCase(Locale.ROOT)
        + (users == null ? "" : ";authentication=BASIC");
  }

  private InetAddress address() {
    try {
      InetAddress address = InetAddress.getByName(host);
      if (!address.isLoopbackAddress() && users == null) {
        throw usage("--host " + host + " is open to other machines, so it needs --users FILE");
      }
      return address;
    } catch (UnknownHostException e) {
      throw usage("--host " + host + " is not a known address");
    }
  }

  private void addLogin(HttpServer.Builder<Server> builder) {
    if (users == null) {
      return;
    }
    Properties logins = new Properties();
    try (InputStream in = Files.newInputStream(users)) {
      logins.load(in);
    } catch (IOException | IllegalArgumentException e) {
      throw usage("Cannot read --users " + users + ": " + e);
    }
    // Jetty takes what follows a comma for roles, which would shorten the password unnoticed.
    if (logins.isEmpty()
        || !logins.values().stream()
            .allMatch(password -> password.toString().matches("[ -~&&[^,]]+"))) {
      throw usage(
          "Each line of "
              + users
              + " must be 'name: password', with a password in ASCII and without a comma");
    }
    builder.withBasicAuthentication(users.toAbsolutePath().toString(), new String[] {ANY_ROLE});
  }

  private void addTls(HttpServer.Builder<Server> builder) {
    if (keystore == null && keystorePassword == null) {
      return;
    } else if (keystore == null || keystorePassword == null) {
      throw usage("Give --keystore and --keystore-password-file together");
    }
    try {
      String password = Files.readString(keystorePassword).lines().findFirst().orElse("");
      File file = keystore.toFile();
      builder.withTLS(
          file,
          password,
          file,
          password,
          KeyStore.getInstance(file, password.toCharArray()).getType());
    } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
      throw usage("Cannot open --keystore " + keystore + ": " + e);
    }
  }

  private CommandLine command() {
    return requireNonNull(spec).commandLine();
  }

  private CommandLine.ParameterException usage(String message) {
    return new CommandLine.ParameterException(command(), message);
  }
}
