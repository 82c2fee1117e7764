package org.joinsample.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The launcher as a process of its own, in another directory, a bare locale and a far time zone.
 */
final class Launched implements AutoCloseable {
  static final Path LAUNCHER = Path.of("..", "joinsample").toAbsolutePath().normalize();
  static final Path JAR = LAUNCHER.resolveSibling("standalone/target/joinsample.jar");

  /** The tests' own cache folder. They share it, since making the class archive takes seconds. */
  static final Path CACHE = Path.of("target", "cache").toAbsolutePath();

  final Process process;
  private final Path out;
  private final Path err;

  Launched(Path folder, String javaOptions, String input, String... command) throws IOException {
    out = Files.createTempFile(folder, "out", ".log");
    err = Files.createTempFile(folder, "err", ".log");
    Path temporary = Files.createDirectories(folder.resolve("tmp"));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "LC_ALL",
                "C",
                "TZ",
                "America/New_York",
                "XDG_CACHE_HOME",
                CACHE.toString(),
                "JAVA_HOME",
                System.getProperty("java.home"),
                "JAVA_OPTS",
                "-XX:TieredStopAtLevel=1 -Duser.home="
                    + folder
                    + " -Djava.io.tmpdir="
                    + temporary
                    + " "
                    + javaOptions));
    process = builder.start();
    try (OutputStream in = process.getOutputStream()) {
      in.write(input.getBytes(UTF_8));
    }
  }

  int status() throws InterruptedException {
    assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("the process ends").isTrue();
    return process.exitValue();
  }

  String out() throws IOException {
    return Files.readString(out);
  }

  String err() throws IOException {
    return Files.readString(err);
  }

  /** Waits for a server to start, and returns its URL. */
  String url() throws IOException, InterruptedException {
    Pattern announced = Pattern.compile("(jdbc:avatica:\\S+)\n");
    while (process.isAlive()) {
      Matcher url = announced.matcher(err());
      if (url.find()) {
        return url.group(1);
      }
      Thread.sleep(50);
    }
    throw new AssertionError("The server ended: " + err());
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}
