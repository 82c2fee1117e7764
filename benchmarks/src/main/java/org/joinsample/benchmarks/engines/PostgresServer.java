package org.joinsample.benchmarks.engines;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** A PostgreSQL cluster in a temporary folder, on a free loopback port, with a random password. */
final class PostgresServer implements Closeable {
  private static final Path DEBIAN_VERSIONS = Path.of("/usr/lib/postgresql");

  /** The server refuses to run as root. */
  private final boolean root = "root".equals(System.getProperty("user.name"));

  private final Path folder = Files.createTempDirectory("joinsample-postgresql");
  private final String password = UUID.randomUUID().toString();
  private final Thread atExit = new Thread(this::stopAtExit);
  private final int port;

  PostgresServer() throws IOException {
    try (ServerSocket free =
        new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
      port = free.getLocalPort();
    }
    Runtime.getRuntime().addShutdownHook(atExit);
    Files.writeString(folder.resolve("password"), password);
    if (root) {
      Processes.run(List.of("chown", "-R", "postgres", "."), folder);
    }
    run(
        "initdb",
        "--pgdata=data",
        "--username=joinsample",
        "--pwfile=password",
        "--auth=scram-sha-256",
        "--encoding=UTF8",
        "--locale=C",
        "--no-sync");
    String options =
        "-c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c fsync=off -c port=" + port;
    run("pg_ctl", "--pgdata=data", "--wait", "--timeout=240", "--log=log", "-o", options, "start");
  }

  String url() {
    return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=joinsample&password=" + password;
  }

  private void run(String program, String... arguments) throws IOException {
    List<String> command = new ArrayList<>();
    if (root) {
      command.addAll(List.of("setpriv", "--reuid=postgres", "--regid=postgres", "--init-groups"));
    }
    command.add(find(program));
    command.addAll(List.of(arguments));
    Processes.run(command, folder);
  }

  /** Debian keeps the server's programs off the PATH. */
  private static String find(String program) throws IOException {
    if (!Files.isDirectory(DEBIAN_VERSIONS)) {
      return program;
    }
    try (Stream<Path> versions = Files.list(DEBIAN_VERSIONS)) {
      return versions
          .map(version -> version.resolve("bin").resolve(program))
          .filter(Files::isExecutable)
          .map(Path::toString)
          .max(Comparator.naturalOrder())
          .orElse(program);
    }
  }

  @Override
  public void close() throws IOException {
    Runtime.getRuntime().removeShutdownHook(atExit);
    stop();
  }

  private void stop() throws IOException {
    if (Files.exists(folder.resolve("data/postmaster.pid"))) {
      run("pg_ctl", "--pgdata=data", "--wait", "--mode=immediate", "stop");
    }
    Processes.delete(folder);
  }

  private void stopAtExit() {
    try {
      stop();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
