package org.joinsample.benchmarks.engines;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.File;
import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A local Spark in a JVM of its own, since it needs another Janino than Calcite does. It is the
 * {@code SqlPipe} of {@code examples/spark}, whose Javadoc has the protocol.
 */
public final class SparkProcess implements Engine {
  private static final Path EXAMPLE = Path.of("examples", "spark", "target");

  private final Path folder = Files.createTempDirectory("joinsample-spark");
  private final Process process;
  private final BufferedWriter requests;
  private final BufferedReader replies;

  SparkProcess() throws IOException {
    process =
        new ProcessBuilder(command("SqlPipe"))
            .directory(folder.toFile())
            .redirectError(folder.resolve("log").toFile())
            .start();
    requests = process.outputWriter(UTF_8);
    replies = process.inputReader(UTF_8);
  }

  /** Returns the command that starts a class of the Spark example, on loopback. */
  public static List<String> command(String mainClass, String... arguments) throws IOException {
    Path project = Path.of(System.getProperty("joinsample.root", "")).toAbsolutePath();
    while (project != null && !Files.exists(project.resolve(EXAMPLE).resolve("classpath"))) {
      project = project.getParent();
    }
    if (project == null) {
      throw new IOException("The Spark example is not built; run mvn -Pengines -Dquick package");
    }
    Path target = project.resolve(EXAMPLE);
    String libraries = Files.readString(target.resolve("classpath")).strip();
    List<String> command =
        Lists.newArrayList(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "@" + target.resolveSibling("jvm.options"),
            "-cp",
            target.resolve("classes") + File.pathSeparator + libraries);
    command.addAll(
        Splitter.on(' ').omitEmptyStrings().splitToList(System.getProperty("spark.jvm", "")));
    command.add("org.joinsample.examples.spark." + mainClass);
    command.addAll(List.of(arguments));
    return command;
  }

  @Override
  public List<List<@Nullable String>> run(String sql) throws SQLException {
    List<List<@Nullable String>> rows = new ArrayList<>();
    try {
      requests.write(URLEncoder.encode(sql, UTF_8) + "\n");
      requests.flush();
      for (String line = replies.readLine(); line != null; line = replies.readLine()) {
        if (line.equals("done")) {
          return rows;
        } else if (line.startsWith("error ")) {
          throw new SQLException(URLDecoder.decode(line, UTF_8));
        } else if (line.startsWith("row ")) {
          List<@Nullable String> row = new ArrayList<>();
          for (String value : Iterables.skip(Splitter.on(' ').split(line), 1)) {
            row.add(value.equals("?") ? null : URLDecoder.decode(value, UTF_8));
          }
          rows.add(row);
        }
      }
      throw new SQLException("Spark has stopped:\n" + Files.readString(folder.resolve("log")));
    } catch (IOException e) {
      throw new SQLException("Spark cannot be reached", e);
    }
  }

  @Override
  public void close() throws IOException {
    try (replies) {
      requests.close();
    } finally {
      Processes.await(process);
      Processes.delete(folder);
    }
  }
}
