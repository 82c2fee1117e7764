package org.joinsample.internal.options;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.connection.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flags that choose tables and settings. Each stands for a JDBC property. */
public final class ConnectionOptions {
  @CommandLine.Option(names = "--demo", description = "Add the demo tables, routes and airports.")
  private boolean demo;

  @CommandLine.Option(
      names = "--data",
      paramLabel = "PATH",
      description = "Add a CSV, TSV or Parquet file, or a folder of them. May be repeated.")
  private List<String> data = new ArrayList<>();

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
      description = "Memory for samples and caches, such as 512M. Default: half the heap.")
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
      properties.setProperty("schemaType", "JDBC");
      properties.setProperty("schema", "db");
      properties.setProperty("schema.jdbcUrl", jdbc);
    }
    try {
      new Settings(properties).resources();
    } catch (JoinSampleException e) {
      throw new CommandLine.ParameterException(commandLine, e.getMessage());
    }
    return properties;
  }

  private static void set(Properties properties, String name, @Nullable String value) {
    if (value != null) {
      properties.setProperty(name, value);
    }
  }
}
