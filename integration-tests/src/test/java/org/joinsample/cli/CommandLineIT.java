package org.joinsample.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class CommandLineIT {
  private static final String LAUNCHER = Launched.LAUNCHER.toString();

  @TempDir Path folder;

  @Test
  void theBareJarWritesUtf8InAnyLocale() throws Exception {
    Files.writeString(folder.resolve("t.csv"), "k,city,seen\n1,Zürich 東京,2024-03-10 02:30:00\n");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String sql =
        "SELECT a.city, b.seen FROM t a JOIN t b USING (k) TABLESAMPLE JOIN STRAT 1; SELECT nope FROM t";
    try (Launched run =
        new Launched(
            folder,
            "",
            "",
            java,
            "-XX:TieredStopAtLevel=1",
            "-jar",
            Launched.JAR.toString(),
            "--data",
            "t.csv",
            "--format",
            "csv",
            "-e",
            sql)) {
      assertThat(run.status()).isEqualTo(1);
      assertThat(run.out()).isEqualTo("city,seen\nZürich 東京,2024-03-10 02:30:00\n");
      assertThat(run.err().lines()).hasSize(3).first().asString().startsWith("Error 42000");
    }
  }

  @Test
  void badUsageExitsWithTwo() throws Exception {
    try (Launched run = new Launched(folder, "", "", LAUNCHER, "--nope")) {
      assertThat(run.status()).isEqualTo(2);
      assertThat(run.out()).isEmpty();
    }
  }

  @Test
  void theShellRunsItsGreetingAndKeepsThePassword() throws Exception {
    String input =
        """
        !tables
        !columns routes
        !list
        !dbinfo
        CREATE VIEW files.five AS SELECT a.origin FROM files.routes a
          JOIN files.routes b ON a.destination = b.origin TABLESAMPLE JOIN (STRAT) 5;
        SELECT COUNT(*) * 1111 FROM files.five;
        SELECT nope
          FROM files.five;
        """;
    try (Launched run =
        new Launched(
            folder, "", input, LAUNCHER, "--demo", "--jdbc", "jdbc:duckdb:;password=hunter2")) {
      assertThat(run.status()).isEqualTo(1);
      assertThat(run.out())
          .contains("airports", "flights", "5555")
          .doesNotContain("hunter2", "joinsample>");
      assertThat(run.err())
          .contains("Try:", "  SELECT nope\n         ^")
          .doesNotContain("hunter2", "\tat ");
      assertThat(folder.resolve("tmp")).isEmptyDirectory();
    }
  }

  @Test
  void theServerOutlivesAQueryThatFillsItsHeapAndStopsCleanly() throws Exception {
    try (Launched server =
            new Launched(folder, "-Xmx160m", "", LAUNCHER, "serve", "--demo", "--port", "0");
        Connection connection = DriverManager.getConnection(server.url());
        Statement statement = connection.createStatement()) {
      assertThatThrownBy(
              () ->
                  statement.executeQuery(
                      "SELECT a.origin, a.destination, b.iata, COUNT(a.flights * b.latitude) FROM routes a, airports b GROUP BY 1, 2, 3"))
          .hasMessageContaining("The memory that this query needs is past the server's limit");
      Set<String> times = new HashSet<>();
      for (ResultSet rows =
              statement.executeQuery("SELECT TIMESTAMP '2024-03-10 02:30:00' FROM routes");
          rows.next(); ) {
        times.add(rows.getString(1));
      }
      assertThat(times).containsExactly("2024-03-10 02:30:00");
      statement.close();
      connection.close();
      server.process.destroy();
      assertThat(server.status()).isZero();
      assertThat(server.err()).endsWith("Stopped.\n");
      assertThat(folder.resolve("tmp")).isEmptyDirectory();
    }
  }
}
