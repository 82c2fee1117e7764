package org.joinsample.internal.translate;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Enums;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.joinsample.internal.connection.Connector;
import org.joinsample.internal.options.ConnectionOptions;
import org.joinsample.internal.options.Secrets;
import org.joinsample.internal.options.UserFiles;
import org.joinsample.internal.terminal.Messages;
import org.joinsample.translate.Dialect;
import org.joinsample.translate.SampleTranslator;
import org.joinsample.translate.Translation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Prints one plain SQL query that draws a sample in another engine. */
@CommandLine.Command(
    name = "translate",
    description = "Prints one plain SQL query that draws the sample in another engine.",
    mixinStandardHelpOptions = true,
    sortOptions = false)
public final class TranslateCommand implements Callable<Integer> {
  @CommandLine.Spec private CommandLine.Model.@Nullable CommandSpec spec;

  @CommandLine.Option(
      names = "--dialect",
      required = true,
      paramLabel = "ENGINE",
      description = "duckdb, postgresql or spark.")
  private String dialect = "";

  @CommandLine.Option(names = "-e", paramLabel = "SQL", description = "Translate this query.")
  private @Nullable String sql;

  @CommandLine.Option(
      names = "-f",
      paramLabel = "FILE",
      description = "Translate the query in this file.")
  private @Nullable Path file;

  @CommandLine.Mixin private ConnectionOptions tables = new ConnectionOptions();

  @Override
  public Integer call() {
    CommandLine command = requireNonNull(spec).commandLine();
    Dialect engine = Enums.getIfPresent(Dialect.class, dialect.toUpperCase(Locale.ROOT)).orNull();
    if (engine == null) {
      throw new CommandLine.ParameterException(
          command, "Unknown dialect '" + dialect + "'; write duckdb, postgresql or spark");
    }
    String query = query(command);
    try (Connection connection = Connector.open(Connector.PREFIX, tables.properties(command))) {
      Translation translation = SampleTranslator.translate(query, engine, connection);
      for (long seed : translation.chosenSeeds()) {
        command.getErr().println("No seed was given, so this query uses REPEATABLE (" + seed + ")");
      }
      command.getOut().println(translation.sql());
      if (!command.getOut().checkError()) {
        return CommandLine.ExitCode.OK;
      }
      command.getErr().println("Error: cannot write the query");
    } catch (SQLException e) {
      Secrets secrets = new Secrets(command.getParseResult().originalArgs());
      command.getErr().println(secrets.hide(Messages.error(e, query)));
    }
    return CommandLine.ExitCode.SOFTWARE;
  }

  private String query(CommandLine command) {
    if (sql != null && file == null) {
      return sql;
    } else if (sql != null || file == null) {
      throw new CommandLine.ParameterException(command, "Give the query with either -e or -f");
    }
    return UserFiles.readSql(file, command);
  }
}
