package org.joinsample.benchmarks.engines;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;

/** A MariaDB server in a temporary folder, on a free loopback port, with a random password. */
public final class MariaDbServer implements Closeable {
  private static final int START_SECONDS = 120;

  private final Path folder = Files.createTempDirectory("joinsample-mariadb");
  private final String password = UUID.randomUUID().toString();
  private final int port;
  private final Process process;
  private final Thread atExit;

  /** Starts a server with the empty database {@code shop}, and waits until it answers. */
  public MariaDbServer() throws IOException {
    try (ServerSocket free =
        new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
      port = free.getLocalPort();
    }
    String data = "--datadir=" + folder.resolve("data");
    String user = "--user=" + System.getProperty("user.name");
    Processes.run(
        List.of("mariadb-install-db", "--no-defaults", data, user, "--skip-test-db"), folder);
    Files.writeString(
        folder.resolve("init.sql"),
        "CREATE DATABASE shop CHARACTER SET utf8mb4;\nCREATE USER joinsample@'127.0.0.1' IDENTIFIED BY '"
            + password
            + "';\nGRANT ALL ON *.* TO joinsample@'127.0.0.1';\n");
    // Debian keeps the server off an ordinary user's PATH.
    String program =
        Files.isExecutable(Path.of("/usr/sbin/mariadbd")) ? "/usr/sbin/mariadbd" : "mariadbd";
    process =
        new ProcessBuilder(
                program,
                "--no-defaults",
                data,
                user,
                "--bind-address=127.0.0.1",
                "--port=" + port,
                "--socket=" + folder.resolve("socket"),
                "--skip-name-resolve",
                "--innodb-flush-log-at-trx-commit=0",
                "--init-file=" + folder.resolve("init.sql"))
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    atExit = new Thread(process::destroyForcibly);
    Runtime.getRuntime().addShutdownHook(atExit);
    for (int tenths = 0;
        !Files.readString(folder.resolve("log")).contains("ready for connections");
        tenths++) {
      if (!process.isAlive() || tenths > 10 * START_SECONDS) {
        String log = Files.readString(folder.resolve("log"));
        close();
        throw new IOException("MariaDB did not start: " + log);
      }
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(100));
    }
  }

  /** Returns the JDBC URL. */
  public String url() {
    return "jdbc:mariadb://127.0.0.1:" + port + "/shop?user=joinsample&password=" + password;
  }

  @Override
  public void close() throws IOException {
    Runtime.getRuntime().removeShutdownHook(atExit);
    process.destroyForcibly().onExit().join();
    Processes.delete(folder);
  }
}
