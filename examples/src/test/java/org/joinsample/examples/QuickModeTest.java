package org.joinsample.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.joinsample.examples.estimates.Choosing;
import org.joinsample.examples.estimates.Coverage;
import org.joinsample.examples.paper.PaperExperiments;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs each experiment from its command line, and checks what does not depend on luck or time. */
class QuickModeTest {
  @TempDir Path output;

  @Test
  void thePapersExperiments() throws IOException {
    assertThat(new PaperExperiments().execute("--quick", "--output", output.toString())).isZero();

    assertThat(
            column("allocation-table", "chosen by", "UNBIASED PAPER OPTIMAL", "possible samples"))
        .containsExactly(2_167_695_039_654_144.0);
    assertThat(column("allocation-single", "reading", "PAPER, nearest tie", "MSE"))
        .containsExactly(0.126);
    assertThat(column("allocation-single", "reading", "OPTIMAL, nearest tie", "MSE"))
        .containsExactly(0.0);
    assertThat(column("allocation-multiple", "reading", "OPTIMAL, nearest tie", "MSE"))
        .containsExactly(0.0);
    assertThat(
            column("possible-samples", "method", "MAXRAND OPTIMAL", "runs above Ripple Join (%)"))
        .containsOnly(100.0);
    // The error's deviation is 0.7% at the smallest size, so this is seven of them.
    assertThat(column("sampling-error", "method", "STRAT, k/2 rows", "median relative error (%)"))
        .hasSize(4)
        .allMatch(error -> error > 0 && error < 5);
    assertThat(
            column(
                "group-sample-by-rate",
                "method",
                "Group-Sample-Enhanced, as printed",
                "intermediate tuples"))
        .isEqualTo(column("group-sample-by-rate", "method", "GROUP, through SQL", "rows"));
    assertCharts(8);
  }

  @Test
  void coverage() throws IOException {
    assertThat(new Coverage().execute("--quick", "--only", "outer", "--output", output.toString()))
        .isZero();

    assertThat(column("coverage", "sample", "STRAT 2000", "error %"))
        .hasSize(4)
        .startsWith(0.0)
        .allMatch(error -> error < 50);
    assertThat(new Coverage().execute("--only", "nothing", "--output", output.toString())).isOne();
  }

  @Test
  void choosing() throws IOException {
    assertThat(new Choosing().execute("--quick", "--output", output.toString())).isZero();

    List<Double> correlated = column("choosing", "method", "MAXRAND", "input rows fetched");
    List<Double> independent = column("choosing", "method", "GROUP", "input rows fetched");
    assertThat(correlated).hasSize(4);
    assertThat(correlated.get(1)).as("many-to-many, 1,000 rows").isLessThan(independent.get(1));
    assertCharts(4);
  }

  @Test
  void anOutputFolderThatIsAFileIsRefused() throws IOException {
    Path file = Files.writeString(output.resolve("file"), "kept");

    assertThat(new PaperExperiments().execute("--output", file.toString())).isOne();
    assertThat(file).hasContent("kept");
  }

  private List<Double> column(String table, String key, String value, String wanted)
      throws IOException {
    CSVFormat format = CSVFormat.DEFAULT.builder().setHeader().build();
    try (CSVParser rows = CSVParser.parse(output.resolve(table + ".csv"), UTF_8, format)) {
      return rows.stream()
          .filter(row -> row.get(key).equals(value))
          .map((CSVRecord row) -> Double.valueOf(row.get(wanted)))
          .toList();
    }
  }

  private void assertCharts(int count) throws IOException {
    try (Stream<Path> files = Files.list(output)) {
      assertThat(files.filter(file -> file.toString().endsWith(".png")))
          .hasSize(count)
          .allSatisfy(chart -> assertThat(ImageIO.read(chart.toFile()).getWidth()).isPositive());
    }
  }
}
