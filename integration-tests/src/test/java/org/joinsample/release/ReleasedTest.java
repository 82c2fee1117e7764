package org.joinsample.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.joinsample.internal.cli.Main;
import org.joinsample.testing.Database;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What was released keeps working. {@code src/test/resources/released} holds what that is. */
class ReleasedTest {
  private static final Path RELEASED = Path.of("src/test/resources/released");

  @Test
  void everySignatureFlagPropertyAndErrorStateIsStillThere() throws Exception {
    assertThat(Surface.lines()).containsAll(Files.readAllLines(RELEASED.resolve("surface.txt")));
  }

  /** A host's class that implements the interface would lack the method. */
  @Test
  void noReleasedTypeHasANewAbstractMethod() throws Exception {
    List<String> released = Files.readAllLines(RELEASED.resolve("surface.txt"));
    List<String> types =
        released.stream()
            .filter(line -> line.startsWith("type "))
            .map(line -> " " + line.split(" ")[1] + ".")
            .toList();
    assertThat(Surface.lines())
        .filteredOn(line -> line.contains(" abstract ") && types.stream().anyMatch(line::contains))
        .isNotEmpty()
        .isSubsetOf(released);
  }

  static Stream<Arguments> manual() throws IOException {
    return Pattern.compile("-- gives: (.*)\n((?s:.*?));\n\n")
        .matcher(Files.readString(RELEASED.resolve("manual.sql")))
        .results()
        .map(example -> Arguments.of(example.group(2), example.group(1)));
  }

  /** A seed may give other rows in another release, so only the columns are compared. */
  @ParameterizedTest
  @MethodSource("manual")
  void theManualsSqlGivesTheSameColumns(String sql, String gives) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Main.run(out, new PrintWriter(err), "--demo", "--format", "csv", "-e", sql);
    assertThat(status).as(err.toString()).isZero();
    assertThat(out.toString().lines().findFirst().orElse("")).isEqualTo(gives);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "statisticsCache=false;memoryLimit=64M;threads=1;pushDown=false",
        "csv.delimiter=',';csv.routes.types='flights:INTEGER'",
        "lex=JAVA;conformance=DEFAULT;fun=standard,oracle;timeZone=UTC;defaultNullCollation=LOW",
        "forceDecorrelate=false;topDownGeneralDecorrelationEnabled=true;materializationsEnabled=false",
        "typeSystem=org.apache.calcite.rel.type.RelDataTypeSystem#DEFAULT"
      })
  void propertiesStillConnectAndSample(String properties) {
    try (Database database = Database.open("demo=true;" + properties)) {
      assertThat(
              database.number(
                  "SELECT COUNT(*) FROM routes a JOIN routes b ON a.destination = b.origin TABLESAMPLE JOIN STRAT 5 WHERE a.origin = 'SFO'"))
          .isEqualTo(5);
    }
  }
}
