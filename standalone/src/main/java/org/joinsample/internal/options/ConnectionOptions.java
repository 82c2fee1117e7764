package org.joinsample.internal.options;

import java.io.File;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.connection.Settings;
import org.joinsample.internal.text.TextOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flags that choose tables and settings. Each stands for a JDBC property. */
public final class ConnectionOptions {
  @CommandLine.Option(names = "--demo", description = "Add the demo tables, routes and airports.")
  private boolean demo;

  @CommandLine.Option(
      names = "--data",
      paramLabel = "PATH",
      description =
          "Add a CSV, TSV, JSON or Parquet file, a folder of them, or a glob. May be repeated.")
  private List<String> data = new ArrayList<>();

  @CommandLine.Option(
      names = "--csv",
      paramLabel = "[TABLE.]NAME=VALUE",
      description =
          "Override a guess about text files: encoding, delimiter, quote, escape, header, skipLines, nullText, decimalMark, dateFormat, types or verbatim. May be repeated.")
  private Map<String, String> csv = new LinkedHashMap<>();

  @CommandLine.Option(names = "--model", paramLabel = "FILE", description = "Load a Calcite model.")
  private @Nullable String model;

  @CommandLine.Option(
      names = "--jdbc",
      paramLabel = "URL",
      description = "Add a database's tables.")
  private @Nullable String jdbc;

  @CommandLine.Option(
      names = {"--memory-limit", "--memoryLimit"},
      paramLabel = "SIZE",
      description =
          "Memory for samples and caches, such as 512M; reading files may take as much again. Default: half the heap.")
  private @Nullable String memoryLimit;

  @CommandLine.Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads per query. Default: all cores.")
  private @Nullable String threads;

  @CommandLine.Option(
      names = {"--statistics-cache", "--statisticsCache"},
      paramLabel = "true|false",
      description = "Keep key counts and indexes between queries. Default: true.")
  private @Nullable String statisticsCache;

  @CommandLine.Option(
      names = {"--push-down", "--pushDown"},
      paramLabel = "true|false",
      description = "Let a database that holds a join's tables draw the sample. Default: true.")
  private @Nullable String pushDown;

  /** Returns the JDBC properties that the flags stand for, or fails as bad usage. */
  public Properties properties(CommandLine commandLine) {
    Properties properties = new Properties();
    for (String path : data) {
      if (path.contains(File.pathSeparator)) {
        throw new CommandLine.ParameterException(
            commandLine,
            "--data "
                + path
                + " contains '"
                + File.pathSeparator
                + "'; give each path with a --data of its own");
      }
    }
    properties.setProperty(Settings.DATA, String.join(File.pathSeparator, data));
    properties.setProperty(Settings.DEMO, String.valueOf(demo));
    csv.forEach((name, value) -> properties.setProperty(Settings.CSV + name, value));
    set(properties, "model", model);
    set(properties, Settings.MEMORY_LIMIT, memoryLimit);
    set(properties, Settings.THREADS, threads);
    set(properties, Settings.STATISTICS_CACHE, statisticsCache);
    set(properties, Settings.PUSH_DOWN, pushDown);
    if (jdbc != null) {
      if (model != null) {
        throw new CommandLine.ParameterException(
            commandLine, "Give --jdbc or --model, not both; a model can name the database");
      }
      try {
        // Calcite's connection pool would print a stack trace and the whole URL to stdout.
        DriverManager.getDriver(jdbc);
      } catch (SQLException e) {
        throw new CommandLine.ParameterException(
            commandLine,
            "No JDBC driver takes the URL of --jdbc; those for jdbc:postgresql: and jdbc:duckdb: are built in, and others go on the class path",
            e);
      }
      properties.setProperty("schemaType", "JDBC");
      properties.setProperty("schema", "db");
      properties.setProperty("schema.jdbcUrl", jdbc);
    }
    try {
      new Settings(properties).resources();
      csv.forEach(TextOptions::parse);
    } catch (JoinSampleException e) {
      throw new CommandLine.ParameterException(commandLine, e.getMessage());
    }
    return properties;
  }

  /** Returns whether any flag adds tables. */
  public boolean namesTables() {
    return demo || !data.isEmpty() || model != null || jdbc != null;
  }

  private static void set(Properties properties, String name, @Nullable String value) {
    if (value != null) {
      properties.setProperty(name, value);
    }
  }
}
