package org.joinsample.internal.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.joinsample.internal.files.DuckDbLibrary;

/** Runs typical commands, so that the launcher can archive the classes that they load. */
public final class Rehearsal {
  private static final String TRIPS =
      " FROM routes a JOIN routes b ON a.destination = b.origin TABLESAMPLE JOIN ";

  private Rehearsal() {}

  /** Runs the commands. The argument is an empty folder for their files. */
  public static void main(String[] arguments) {
    DuckDbLibrary.useCache();
    String parquet = Path.of(arguments[0], "trips.parquet").toString();
    run("--demo", "-e", "SELECT a.origin, b.destination AS via" + TRIPS + "(STRAT) 10");
    run(
        "--demo",
        "--output",
        parquet,
        "-e",
        "SELECT a.flights AS id, CAST(b.flights AS DECIMAL(15, 2)) AS price, a.origin,"
            + " DATE '2001-01-01' AS flown"
            + TRIPS
            + "MAXRAND 1000");
    run(
        "--data",
        parquet,
        "--format",
        "csv",
        "-e",
        "SELECT * FROM trips a JOIN trips b ON a.id = b.id TABLESAMPLE JOIN STRAT 9 REPEATABLE"
            + " (1)");
    run(
        "--demo",
        "--format",
        "json",
        "-e",
        "SELECT a.origin, ROUND(SAMPLE_AVG(b.flights)), SAMPLE_AVG_MARGIN(b.flights)"
            + TRIPS
            + "GROUP 100 WHERE a.flights > 1 GROUP BY a.origin");
    run(
        "--data",
        parquet,
        "-e",
        "SELECT origin, COUNT(*) FROM trips GROUP BY 1 ORDER BY 2 LIMIT 3");
  }

  private static void run(String... command) {
    PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
    if (Main.run(Writer.nullWriter(), err, command) != 0) {
      throw new IllegalStateException("Failed: " + String.join(" ", command));
    }
  }
}
