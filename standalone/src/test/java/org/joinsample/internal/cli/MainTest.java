package org.joinsample.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.joinsample.testing.Results;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
  private static final String VALUES =
      "SELECT 1 AS n, CAST(1.50 AS DECIMAL(5, 2)) AS d, TRUE AS b, 'a,\"é\"' AS s, '' AS e, ' x' AS p, CAST(NULL AS VARCHAR) AS z,"
          + " DATE '0001-01-01' AS dt, TIMESTAMP '2024-03-10 02:30:00.5' AS ts";

  @TempDir Path folder;

  private record Outcome(int status, String out, String err) {}

  private static Outcome run(String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Main.run(out, new PrintWriter(err, true), arguments);
    return new Outcome(status, out.toString(), err.toString());
  }

  private static String output(String... arguments) {
    Outcome outcome = run(arguments);
    assertThat(outcome.err()).isEmpty();
    assertThat(outcome.status()).isZero();
    return outcome.out();
  }

  @Test
  void aSampleIsTheSameAsThroughJdbc() throws SQLException {
    try (Connection connection = Results.demo()) {
      String csv =
          output(
              "--demo",
              "--format",
              "csv",
              "--threads",
              "1",
              "--memory-limit",
              "64M",
              "--statistics-cache",
              "false",
              "--push-down",
              "false",
              "-e",
              Results.SAMPLE);
      assertThat(csv.replace(',', '|').lines().skip(1))
          .isEqualTo(Results.rows(connection, Results.SAMPLE));
    }
  }

  @Test
  void aTableIsAlignedAndHarmless() {
    assertThat(
            output(
                "-e",
                "SELECT TRIM(city) AS city, n FROM (VALUES ('東京', 5), ('a\u001B[2J', 100), (NULL, NULL)) t (city, n)"))
        .isEqualTo(
            """
            city      n
            -----  ----
            東京      5
            a [2J   100
            NULL   NULL
            """);
  }

  @Test
  void csvKeepsValuesAsTheyAre() {
    assertThat(output("--format", "csv", "-e", VALUES + ", '=1+1' AS f, INTERVAL '2' DAY AS i"))
        .isEqualTo(
            "n,d,b,s,e,p,z,dt,ts,f,i\n1,1.50,true,\"a,\"\"é\"\"\",\"\",\" x\",,0001-01-01,2024-03-10 02:30:00.5,=1+1,+2\n");
  }

  @Test
  void jsonIsAnArrayOfObjects() throws IOException {
    ObjectMapper json = new ObjectMapper();
    assertThat(
            json.readTree(
                output("--format", "JSON", "-e", VALUES + ", 2 AS n, 'NaN'::double AS nan")))
        .isEqualTo(
            json.readTree(
                """
            [{"n": 1, "d": 1.50, "b": true, "s": "a,\\"é\\"", "e": "", "p": " x", "z": null, "dt": "0001-01-01",
              "ts": "2024-03-10 02:30:00.5", "n_2": 2, "nan": "NaN"}]"""));
    assertThat(json.readTree(output("--format", "json", "-e", "SELECT 1 LIMIT 0"))).isEmpty();
  }

  @Test
  void aSpreadsheetGetsNoFormula() {
    assertThat(
            output(
                "--format",
                "spreadsheet",
                "-e",
                "SELECT '=1+1' AS \"@a\", '-2' AS b, -2 AS c, '007' AS d, 'MARCH1' AS e, 'Mark' AS f, 9007199254740993 AS g"))
        .isEqualTo(
            "\uFEFF\"'@a\",\"b\",\"c\",\"d\",\"e\",\"f\",\"g\"\r\n\"'=1+1\",\"'-2\",-2,\"'007\",\"'MARCH1\",\"Mark\",\"'9007199254740993\"\r\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"out.csv", "out.parquet"})
  void outputIsReadBackTheSame(String name) {
    String file = folder.resolve(name).toString();
    assertThat(output("--output", file, "-e", VALUES)).isEmpty();
    assertThat(
            output(
                "--data",
                file,
                "--csv",
                "types=d:DECIMAL(5,2)",
                "--format",
                "json",
                "-e",
                "SELECT * FROM \"out\""))
        .isEqualTo(output("--format", "json", "-e", VALUES));
  }

  @Test
  void parquetKeepsTheDigitsOfMeansAndSums() throws SQLException {
    Path file = folder.resolve("means.parquet");
    output(
        "--output",
        file.toString(),
        "-e",
        "SELECT AVG(n) AS mean, SUM(9223372036854775807) AS total FROM (VALUES 1, 2) t (n)");
    assertThat(
            Results.duckDb(
                "SELECT mean = 1.5 AND total = 18446744073709551614 FROM '" + file + "'"))
        .containsExactly("true");
  }

  @Test
  void parquetKeepsTypesAndNames() throws SQLException {
    Path file = folder.resolve("it's.parquet");
    output("--output", file.toString(), "-e", VALUES + ", x'00ff' AS \"x\"\"); --\"");
    String from = " FROM '" + file.toString().replace("'", "''") + "'";
    assertThat(
            Results.duckDb(
                "SELECT column_name || ' ' || column_type FROM (DESCRIBE SELECT *" + from + ")"))
        .contains(
            "n INTEGER", "d DECIMAL(5,2)", "b BOOLEAN", "dt DATE", "ts TIMESTAMP", "x\"); -- BLOB");
    assertThat(Results.duckDb("SELECT hex(#10)" + from)).containsExactly("00FF");
  }

  @ParameterizedTest
  @ValueSource(strings = {"out.csv", "out.json", "out.parquet"})
  void aFailureLeavesTheOldFile(String name) throws IOException {
    Path file = Files.writeString(folder.resolve(name), "old");
    Outcome outcome =
        run(
            "--demo",
            "--output",
            file.toString(),
            "-e",
            "SELECT origin, 1 / CASE origin WHEN 'YUM' THEN 0 ELSE 1 END FROM routes");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(run("--output", file.toString(), "-e", "VALUES 1; VALUES 2").err())
        .contains("several queries");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly(name);
  }

  @Test
  void formatOutranksTheExtensionAndALinkStays() throws IOException {
    Path file = Files.writeString(folder.resolve("real"), "old");
    Path link = Files.createSymbolicLink(folder.resolve("out.json"), file);
    output("--output", link.toString(), "--format", "csv", "-e", "SELECT 1 AS a");
    assertThat(file).hasContent("a\n1\n");
    assertThat(run("--output", folder + "/no/out.csv", "-e", "VALUES 1").err())
        .contains("no such file or folder");
  }

  @Test
  void aScriptRunsUntilItsFirstError() throws IOException {
    Path script =
        Files.writeString(
            folder.resolve("q.sql"),
            "\uFEFFCREATE VIEW v AS SELECT ';' AS a; -- ;\nSELECT * FROM v;\nSELECT '東', nope FROM v;\nVALUES 2");
    Outcome outcome = run("--format", "csv", "-f", script.toString());
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.out()).isEqualTo("a\n;\n");
    assertThat(outcome.err().lines())
        .hasSize(3)
        .endsWith("  SELECT '東', nope FROM v;", "               ^");
    assertThat(outcome.err()).startsWith("Error 42000: From line 3, column 13");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELEC 1",
        "SELECT * FROM routes a, routes b TABLESAMPLE JOIN FAST 5",
        "SELECT 'a",
        "SELECT * FROM",
        "VALUES 1 / 0",
        "VALUES ?",
        " ",
        "DELETE FROM routes"
      })
  void aFailedQueryIsAFewLines(String sql) {
    Outcome outcome = run("--demo", "-e", sql);
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).startsWith("Error ").doesNotContain("\tat ", "Exception", "rel#");
    assertThat(outcome.err().lines()).hasSizeBetween(1, 3);
  }

  @ParameterizedTest
  @CsvSource({
    "--nope,Unknown option",
    "-e 1 -f x,not both",
    "-f /no/such.sql,no such file",
    "--format csv,need -e",
    "--format xml -e 1,--format",
    "--format parquet -e 1,needs --output",
    "--output x.doc -e 1,Cannot tell a format",
    "--threads 0 -e 1,threads=0",
    "--memory-limit lots -e 1,memoryLimit=lots",
    "--push-down maybe -e 1,pushDown=maybe",
    "--csv header=x -e 1,a line number",
    "serve,nothing to serve",
    "--demo serve,after serve",
    "serve --demo --port 70000,--port",
    "serve --demo --keystore k,together"
  })
  void badUsageExitsWithTwo(String arguments, String message) {
    Outcome outcome = run(arguments.split(" "));
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).contains(message, "--help");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"SELECT end FROM t", "SELECT 1 FROM t WHERE end > 0", "SELECT a, end FROM t"})
  void aReservedWordGetsAHint(String sql) {
    assertThat(run("-e", sql).err())
        .containsIgnoringCase("If end is a name, write it in double quotes");
  }

  @Test
  void helpAndVersionGoToStdout() {
    assertThat(output("--help")).contains("--data", "--format", "serve");
    assertThat(output("serve", "--help")).contains("--port", "8765");
    assertThat(output("--version")).matches("joinsample \\d+\\.\\d+.*\n");
  }

  @Test
  void notesOnFilesGoToStderr() throws IOException {
    Path first = Files.writeString(folder.resolve("a.csv"), "The title\nk,v\n1,2\n");
    Path second = Files.writeString(folder.resolve("b.txt"), "k\tw\n1\t3\n");
    Outcome outcome =
        run(
            "--data",
            first.toString(),
            "--data",
            second.toString(),
            "--format",
            "csv",
            "-e",
            "SELECT v, w FROM a JOIN b USING (k)");
    assertThat(outcome)
        .isEqualTo(
            new Outcome(
                0,
                "v,w\n2,3\n",
                "Note: a.csv: the column names are on line 2, and the text above them is left out\n"));
    assertThat(run("--data", folder + "/none.csv", "-e", "VALUES 1"))
        .matches(missing -> missing.status() == 1 && missing.err().contains("none.csv"));
  }

  @Test
  void aDatabaseIsReadThroughItsUrl() throws SQLException {
    String url = "jdbc:hsqldb:mem:main;user=SA;password=hunter2";
    try (Connection database = DriverManager.getConnection(url)) {
      Results.rows(database, "CREATE TABLE t AS (SELECT 7 AS k FROM (VALUES 1)) WITH DATA");
      assertThat(
              output(
                  "--jdbc",
                  url,
                  "--format",
                  "csv",
                  "-e",
                  "SELECT a.k FROM t a JOIN t b ON a.k = b.k TABLESAMPLE JOIN STRAT 1"))
          .isEqualTo("k\n7\n");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "jdbc:unknown:db?user=me&password=hunter2",
        "jdbc:unknown://me:hunter2@db/x",
        "jdbc:hsqldb:mem:absent;ifexists=true;password=hunter2",
        "jdbc:unknown:db;PWD=hunter2;a=b"
      })
  void aPasswordStaysOutOfErrors(String url) {
    assertThat(run("--jdbc", url, "-e", "VALUES 1").err())
        .startsWith("Error")
        .doesNotContain("hunter2");
    assertThat(run("--jbdc", url).err()).contains("***").doesNotContain("hunter2");
  }
}
