package org.joinsample.examples.embedding;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.sql.parser.SqlParseException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class EmbeddingTest {
  @Test
  void plainJdbcGivesTripsFromTheAirport() throws SQLException {
    assertThat(PlainJdbc.trips("jdbc:joinsample:demo=true", "SFO", 5))
        .hasSize(5)
        .allMatch(trip -> trip.matches("SFO-\\w+-\\w+ stands for .* trips"));
  }

  @Test
  @Timeout(120)
  void theRemoteDriverGetsTheSameTripsFromAServer()
      throws IOException, InterruptedException, SQLException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process server =
        new ProcessBuilder(
                java,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                "org.joinsample.internal.cli.Main",
                "serve",
                "--demo",
                "--port",
                "0")
            .redirectErrorStream(true)
            .start();
    try {
      String listening =
          server
              .inputReader()
              .lines()
              .filter(line -> line.contains("url="))
              .findFirst()
              .orElseThrow();
      assertThat(RemoteDriver.trips(listening.replaceAll(".*url=|;.*", "")))
          .isEqualTo(PlainJdbc.trips("jdbc:joinsample:demo=true", "SFO", 5));
    } finally {
      server.destroy();
      server.waitFor();
    }
  }

  @Test
  void aHostGetsOneSampleFromSqlAndByHandWithoutAScan() throws SqlParseException {
    HostEngine host = new HostEngine();
    List<List<Object>> rows = host.run(host.fromSql());
    assertThat(rows)
        .hasSize(5)
        .allMatch(row -> row.get(1).equals(row.get(3)))
        .isEqualTo(host.run(host.byHand()));
    assertThat(RelOptUtil.toString(host.byHand())).contains("Stream-Sample-Enhanced");
    assertThat(host.visits.scans()).isZero();
  }

  @Test
  void theTourRuns() {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    assertThat(
            org.joinsample.internal.cli.Main.run(
                out, new PrintWriter(err), "--demo", "-f", "../examples/tour.sql"))
        .as(err::toString)
        .isZero();
    assertThat(out.toString()).contains("773190413", "EnumerableRejectionSample");
  }
}
