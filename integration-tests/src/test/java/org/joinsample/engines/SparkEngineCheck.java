package org.joinsample.engines;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import org.joinsample.benchmarks.engines.Engine;
import org.joinsample.benchmarks.engines.Processes;
import org.joinsample.benchmarks.engines.SparkProcess;
import org.joinsample.translate.Dialect;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs under {@code -Pengines}. */
class SparkEngineCheck extends EngineContract {
  SparkEngineCheck() {
    super(Dialect.SPARK);
  }

  @Test
  void theExampleSamplesParquetFiles(@TempDir Path folder) throws IOException, SQLException {
    Path file = folder.resolve("orders.parquet");
    try (Engine duckDb = Engine.start(Dialect.DUCKDB)) {
      duckDb.run(
          "COPY (SELECT n % 2 AS k, 'x' || n AS name, MAP {'a': n} AS extra FROM range(20) t(n)) TO '"
              + file
              + "'");
    }
    String query =
        "SELECT COUNT(y.name) AS drawn, SAMPLE_COUNT(*) AS whole FROM orders x JOIN orders y ON x.k = y.k"
            + " TABLESAMPLE JOIN STRAT 50";
    assertThat(Processes.run(SparkProcess.command("SampleOnSpark", query, file.toString()), folder))
        .containsPattern("\\| *50\\| *200.0\\|");
  }
}
