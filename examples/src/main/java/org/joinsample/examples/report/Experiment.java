package org.joinsample.examples.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** A command that measures something, and writes tables and charts to a folder. */
public abstract class Experiment implements Callable<Integer> {
  @Option(names = "--quick", description = "Use small inputs and few runs, to see that it works.")
  private boolean quick;

  @Option(
      names = "--output",
      paramLabel = "FOLDER",
      description = "Where to write CSV files and charts (default: ${DEFAULT-VALUE}).")
  private Path output = Path.of("target", "results");

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  /** Runs with the arguments of a command line, and returns the exit status. */
  public final int execute(String... arguments) {
    System.setProperty("java.awt.headless", "true");
    return new CommandLine(this)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> {
              if (!(failure instanceof IOException)) {
                throw failure;
              }
              command.getErr().println("Cannot write the results or their inputs: " + failure);
              return 1;
            })
        .execute(arguments);
  }

  @Override
  public final Integer call() throws IOException, SQLException {
    Files.createDirectories(output);
    return measure(quick) ? 0 : 1;
  }

  /** Measures and saves, and returns whether every bound that it checks held. */
  protected abstract boolean measure(boolean quick) throws IOException, SQLException;

  /** Writes a table to its file, and shows it. */
  protected final void save(Results results) throws IOException {
    Path file = results.write(output);
    System.out.println(file + "\n" + Files.readString(file));
  }

  /** Draws a chart of a table. */
  protected final void draw(Chart chart, Results results) throws IOException {
    System.out.println(chart.draw(results, output) + "\n");
  }
}
