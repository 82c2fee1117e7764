package org.joinsample.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.joinsample.internal.connection.Connector;
import org.joinsample.internal.files.DuckDbLibrary;
import org.joinsample.internal.options.ConnectionOptions;
import org.joinsample.internal.options.Secrets;
import org.joinsample.internal.options.UserFiles;
import org.joinsample.internal.output.OutputFormat;
import org.joinsample.internal.server.ServeCommand;
import org.joinsample.internal.shell.Shell;
import org.joinsample.internal.terminal.Messages;
import org.joinsample.internal.translate.TranslateCommand;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Runs one query, a file of them, or the shell. Results go to stdout, and all else to stderr. */
@CommandLine.Command(
    name = "joinsample",
    description = "Samples SQL joins without running them. With neither -e nor -f, starts a shell.",
    abbreviateSynopsis = true,
    mixinStandardHelpOptions = true,
    sortOptions = false,
    subcommands = {ServeCommand.class, TranslateCommand.class},
    footer = {
      "",
      "Example:",
      "  joinsample --demo -e \"SELECT * FROM routes a JOIN routes b",
      "    ON a.destination = b.origin TABLESAMPLE JOIN (STRAT) 5\""
    },
    versionProvider = Main.Version.class)
public final class Main implements Callable<Integer> {
  private static final int FAILED = 1;
  private static final Duration CLEAN_UP = Duration.ofSeconds(3);

  @CommandLine.Mixin private ConnectionOptions tables = new ConnectionOptions();

  @CommandLine.Option(names = "-e", paramLabel = "SQL", description = "Run this SQL.")
  private @Nullable String sql;

  @CommandLine.Option(names = "-f", paramLabel = "FILE", description = "Run the SQL in this file.")
  private @Nullable Path file;

  @CommandLine.Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (the default), csv, json, spreadsheet or parquet.")
  private @Nullable OutputFormat format;

  @CommandLine.Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Write the result here. Its extension sets the format, unless --format does.")
  private @Nullable Path output;

  private final Writer out;
  private final PrintWriter err;
  private final Secrets secrets;
  private final CommandLine commandLine;
  private String script = "";

  private Main(Writer out, PrintWriter err, String... arguments) {
    this.out = out;
    this.err = err;
    this.secrets = new Secrets(List.of(arguments));
    this.commandLine = new CommandLine(this);
    commandLine
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setOut(new PrintWriter(out, true))
        .setErr(err)
        .setExecutionStrategy(this::execute)
        .setParameterExceptionHandler((e, all) -> reportUsage(e))
        .setExecutionExceptionHandler((e, command, parsed) -> report(e));
  }

  /** Runs the command, and exits with 0, with 1 for a failed query, or with 2 for bad usage. */
  public static void main(String[] arguments) {
    EarlyStart.begin();
    DuckDbLibrary.useCache();
    // Not System.out, which would swallow the error of a full disk or a closed pipe.
    Writer out =
        new BufferedWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8));
    Thread worker = Thread.currentThread();
    CountDownLatch done = new CountDownLatch(1);
    // On a signal, the query is cancelled and gets a moment to delete its temporary files.
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  if (done.getCount() > 0) {
                    worker.interrupt();
                    if (!Uninterruptibles.awaitUninterruptibly(done, CLEAN_UP)) {
                      System.err.println("Stopped before the temporary files were deleted");
                    }
                  }
                }));
    int status;
    try {
      status = run(out, new PrintWriter(System.err, true, UTF_8), arguments);
    } finally {
      done.countDown();
    }
    System.exit(status);
  }

  /** Runs the command, and returns its exit status. */
  public static int run(Writer out, PrintWriter err, String... arguments) {
    Main main = new Main(out, err, arguments);
    try {
      EarlyStart.awaitCalcite();
      return main.commandLine.execute(arguments);
    } catch (OutOfMemoryError e) {
      return main.report(e);
    }
  }

  private int execute(CommandLine.ParseResult parsed) {
    if (parsed.hasSubcommand()
        && !parsed.matchedOptions().stream().allMatch(CommandLine.Model.OptionSpec::usageHelp)) {
      throw usage("Write the flags after " + parsed.subcommand().commandSpec().name());
    }
    return new CommandLine.RunLast().execute(parsed);
  }

  @Override
  public Integer call() throws SQLException, IOException {
    if (sql != null && file != null) {
      throw usage("Give -e or -f, not both");
    }
    Properties properties = tables.properties(commandLine);
    if (sql == null && file == null) {
      if (output != null || format != null) {
        throw usage(
            "--format and --output need -e or -f; in the shell, use !outputformat and !record");
      }
      return Shell.run(properties, secrets, err);
    }
    script = file == null ? requireNonNull(sql) : UserFiles.readSql(file, commandLine);
    OutputFormat chosen = chooseFormat();
    try (Connection connection = Connector.open(Connector.PREFIX, properties)) {
      Script statements = new Script(connection, script, err);
      if (output == null) {
        statements.writeTo(out, chosen);
      } else {
        statements.writeTo(output, chosen);
      }
      return CommandLine.ExitCode.OK;
    } catch (IOException e) {
      // A reader such as head has seen all that it wanted.
      if (!"Broken pipe".equals(e.getMessage())) {
        err.println(
            "Error: cannot write "
                + (output == null ? "the result" : output)
                + ": "
                + UserFiles.reason(e));
      }
      return FAILED;
    }
  }

  private int report(Throwable failure) {
    err.println(secrets.hide(Messages.error(failure, script)));
    return FAILED;
  }

  private int reportUsage(CommandLine.ParameterException failure) {
    err.println("Error: " + secrets.hide(String.valueOf(failure.getMessage())));
    CommandLine.UnmatchedArgumentException.printSuggestions(failure, err);
    err.println("Try '" + failure.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return CommandLine.ExitCode.USAGE;
  }

  private OutputFormat chooseFormat() {
    if (output == null && format == OutputFormat.PARQUET) {
      throw usage("--format parquet needs --output");
    } else if (format != null || output == null) {
      return format == null ? OutputFormat.TABLE : format;
    }
    OutputFormat implied = OutputFormat.of(output);
    if (implied == null) {
      throw usage(
          "Cannot tell a format from "
              + output
              + "; end it in .csv, .json, .parquet or .txt, or give --format");
    }
    return implied;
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
