package org.joinsample.benchmarks;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.StringJoiner;

/** The benchmarks' data, generated or fetched when it is first needed. */
public final class Datasets {
  private static final Path ROOT =
      Path.of(System.getProperty("joinsample.data", "benchmarks/data"));
  private static final String FLIGHTS_PACKAGE = "vega-datasets@3.2.1";

  private Datasets() {}

  /** Returns a folder with four tables of TPC-H at scale factor 1, as Parquet. */
  static Path tpch() throws IOException, SQLException {
    Path folder = Files.createDirectories(ROOT.resolve("tpch"));
    for (TpchTable<?> table :
        List.of(TpchTable.LINE_ITEM, TpchTable.ORDERS, TpchTable.CUSTOMER, TpchTable.SUPPLIER)) {
      Path file = folder.resolve(table.getTableName() + ".parquet");
      if (!Files.exists(file)) {
        System.err.println("Generating " + file);
        generate(table, 1, file);
      }
    }
    return folder;
  }

  /** Writes one table of TPC-H, at a scale factor, as Parquet. */
  public static <E extends TpchEntity> void generate(TpchTable<E> table, double scale, Path file)
      throws IOException, SQLException {
    Path text = file.resolveSibling("rows.partial");
    try (Writer out = Files.newBufferedWriter(text)) {
      for (E row : table.createGenerator(scale, 1, 1)) {
        out.write(row.toLine() + "\n");
      }
    }
    StringJoiner columns = new StringJoiner(", ");
    for (TpchColumn<E> column : table.getColumns()) {
      String type =
          switch (column.getType().getBase()) {
            case IDENTIFIER -> "BIGINT";
            case DOUBLE -> "DECIMAL(15, 2)";
            default -> column.getType().getBase().name();
          };
      columns.add("'" + column.getColumnName() + "': '" + type + "'");
    }
    write(
        "SELECT * EXCLUDE (tail) FROM read_csv("
            + literal(text)
            + ", delim = '|', quote = '', auto_detect = false, columns = {"
            + columns
            + ", 'tail': 'VARCHAR'})",
        file);
    Files.delete(text);
  }

  /** Returns the 3,000,000 US flights of 2001 (Bureau of Transportation Statistics), from npm. */
  static Path flights() throws IOException, InterruptedException {
    Path file = ROOT.resolve("flights.parquet");
    if (!Files.exists(file)) {
      Path folder = Files.createTempDirectory(Files.createDirectories(ROOT), "npm");
      run(folder, "npm", "pack", "--silent", FLIGHTS_PACKAGE);
      run(
          folder,
          "tar",
          "xzf",
          FLIGHTS_PACKAGE.replace('@', '-') + ".tgz",
          "package/data/flights-3m.parquet");
      Files.move(folder.resolve("package/data/flights-3m.parquet"), file);
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
    return file;
  }

  /** Returns a Parquet file with the result of a DuckDB query. */
  static Path generated(String name, String query) throws IOException, SQLException {
    Path file = Files.createDirectories(ROOT).resolve(name + ".parquet");
    if (!Files.exists(file)) {
      write(query, file);
    }
    return file;
  }

  static String literal(Path file) {
    return "'" + file.toString().replace("'", "''") + "'";
  }

  private static void write(String query, Path file) throws IOException, SQLException {
    Path partial = file.resolveSibling("parquet.partial");
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement()) {
      statement.execute("COPY (" + query + ") TO " + literal(partial) + " (FORMAT parquet)");
    }
    Files.move(partial, file);
  }

  private static void run(Path folder, String... command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    if (process.waitFor() != 0) {
      throw new IOException(String.join(" ", command) + " failed");
    }
  }
}
