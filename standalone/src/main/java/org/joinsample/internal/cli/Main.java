package org.joinsample.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.MoreFiles;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Properties;
import java.util.concurrent.Callable;
import org.joinsample.internal.connection.Connector;
import org.joinsample.internal.options.ConnectionOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Runs one query, a file of them, or the shell. Results go to stdout, and all else to stderr. */
@CommandLine.Command(
    name = "joinsample",
    description = "Samples SQL joins without running them. With neither -e nor -f, starts a shell.",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    versionProvider = Main.Version.class)
public final class Main implements Callable<Integer> {
  private static final int FAILED = 1;

  @CommandLine.Mixin private ConnectionOptions tables = new ConnectionOptions();

  @CommandLine.Option(names = "-e", paramLabel = "SQL", description = "Run this SQL.")
  private @Nullable String sql;

  @CommandLine.Option(names = "-f", paramLabel = "FILE", description = "Run the SQL in this file.")
  private @Nullable Path file;

  @CommandLine.Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (the default), csv or json.")
  private @Nullable OutputFormat format;

  @CommandLine.Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Write the result here. Its extension sets the format, unless --format does.")
  private @Nullable Path output;

  private final Writer out;
  private final CommandLine commandLine;

  private Main(Writer out, PrintWriter err) {
    this.out = out;
    this.commandLine =
        new CommandLine(this)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExpandAtFiles(false)
            .setOut(new PrintWriter(out, true))
            .setErr(err);
  }

  /** Runs the command, and exits with 0, with 1 for a failed query, or with 2 for bad usage. */
  public static void main(String[] arguments) {
    // Not System.out, which would swallow the error of a full disk or a closed pipe.
    Writer out =
        new BufferedWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8));
    System.exit(run(out, new PrintWriter(System.err, true, UTF_8), arguments));
  }

  /** Runs the command, and returns its exit status. */
  public static int run(Writer out, PrintWriter err, String... arguments) {
    return new Main(out, err).commandLine.execute(arguments);
  }

  @Override
  public Integer call() {
    if (sql != null && file != null) {
      throw usage("Give -e or -f, not both");
    }
    if (sql == null && file == null && (output != null || format != null)) {
      throw usage(
          "--format and --output need -e or -f; in the shell, use !outputformat and !record");
    }
    Properties properties = tables.properties(commandLine);
    try {
      String script = file == null ? sql : readScript(file);
      if (script == null) {
        return Shell.run(properties);
      }
      OutputFormat chosen = chooseFormat();
      try (Connection connection = Connector.open(Connector.PREFIX, properties)) {
        if (output == null) {
          Script.run(connection, script, chosen, out);
          out.flush();
        } else {
          WholeFile.write(output, writer -> Script.run(connection, script, chosen, writer));
        }
      }
      return CommandLine.ExitCode.OK;
    } catch (SQLException e) {
      commandLine.getErr().println("Error " + e.getSQLState() + ": " + e.getMessage());
      return FAILED;
    } catch (IOException e) {
      commandLine
          .getErr()
          .println("Error: cannot write " + (output == null ? "the result" : output) + ": " + e);
      return FAILED;
    }
  }

  private String readScript(Path path) {
    try {
      String text = Files.readString(path);
      return text.startsWith("\uFEFF") ? text.substring(1) : text;
    } catch (IOException e) {
      throw usage("Cannot read " + path + " as UTF-8 text: " + e);
    }
  }

  private OutputFormat chooseFormat() {
    if (format != null || output == null) {
      return format == null ? OutputFormat.TABLE : format;
    }
    return switch (MoreFiles.getFileExtension(output).toLowerCase(Locale.ROOT)) {
      case "csv" -> OutputFormat.CSV;
      case "json" -> OutputFormat.JSON;
      case "txt" -> OutputFormat.TABLE;
      default ->
          throw usage(
              "Cannot tell a format from "
                  + output
                  + "; end it in .csv, .json or .txt, or give --format");
    };
  }

  private CommandLine.ParameterException usage(String message) {
    return new CommandLine.ParameterException(commandLine, message);
  }

  /** Answers {@code --version}. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"joinsample " + Connector.version().productVersion};
    }
  }
}
