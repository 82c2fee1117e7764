package org.joinsample.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.zip.GZIPOutputStream;
import org.joinsample.internal.connection.Activity;
import org.joinsample.testing.Results;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FileTableTest {
  @TempDir Path folder;

  private Path parquet(String select) throws SQLException {
    Path file = folder.resolve("t.parquet");
    Results.duckDb("COPY (" + select + ") TO '" + file + "'");
    return file;
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          '99999999999999999999999999999999999999'::DECIMAL(38,0) => DECIMAL => 99999999999999999999999999999999999999
          '-0.12345678901234567890123456789012345678'::DECIMAL(38,38) => DECIMAL => -0.12345678901234567890123456789012345678
          '-1234567890123456789012345678.0123456789'::DECIMAL(38,10) => DECIMAL => -1234567890123456789012345678.0123456789
          '-9999999999999999.99'::DECIMAL(18,2) => DECIMAL => -9999999999999999.99
          1.5::DECIMAL(4,2) => DECIMAL => 1.50
          18446744073709551615::UBIGINT => DECIMAL => 18446744073709551615
          4294967295::UINTEGER => BIGINT => 4294967295
          255::UTINYINT => SMALLINT => 255
          0.1::FLOAT => REAL => 0.1
          DATE '0001-01-01' => DATE => 0001-01-01
          TIME '23:59:59.999' => TIME => 23:59:59.999
          TIME '23:59:59.999999' => TIME => 23:59:59.999999
          TIME_NS '10:00:00.5' => TIME => 10:00:00.500
          TIMESTAMP '1969-12-31 23:59:59.123' => TIMESTAMP => 1969-12-31 23:59:59.123
          TIMESTAMP '2024-01-01 00:00:00.123456' => TIMESTAMP => 2024-01-01 00:00:00.123456
          TIMESTAMP_NS '2024-01-01 00:00:00.000000001' => TIMESTAMP => 2024-01-01 00:00:00.000000001
          TIMESTAMP_NS '2024-01-01 00:00:00.5' => TIMESTAMP => 2024-01-01 00:00:00.500
          TIMESTAMPTZ '2024-01-01 02:00:00.000001+02' => TIMESTAMP_WITH_LOCAL_TIME_ZONE => 2024-01-01 00:00:00.000001+00
          TIMESTAMP 'infinity' => TIMESTAMP => infinity
          DATE 'infinity' => DATE => infinity
          'ab'::BLOB => VARBINARY => 6162
          '00000000-0000-0000-0000-000000000001'::UUID => VARCHAR => 00000000-0000-0000-0000-000000000001
          [1, 2] => VARCHAR => [1, 2]
          {'a': 1} => VARCHAR => {'a': 1}
          MAP {'a': 1} => VARCHAR => {a=1}
          INTERVAL 3 DAY => VARCHAR => 3 days
          """)
  void parquetValuesArriveUnchanged(String value, String type, String text) throws Exception {
    try (Connection connection =
        Results.open(parquet("SELECT 1 AS k, " + value + " AS v UNION ALL SELECT 2, NULL"))) {
      List<String> expected = List.of("k INTEGER|v " + type, "1|" + text, "2|null");
      assertThat(Results.table(connection, "SELECT * FROM t")).isEqualTo(expected);
      // A sample fetches from the file at first, and then from the heap.
      for (int run = 0; run < 2; run++) {
        assertThat(
                Results.table(
                    connection,
                    "SELECT a.k, b.v FROM t a JOIN t b ON a.k = b.k TABLESAMPLE JOIN STRAT 2 ORDER BY 1"))
            .isEqualTo(expected);
      }
    }
  }

  @Test
  void fineTimesCanBeCut() throws Exception {
    try (Connection connection =
        Results.open(parquet("SELECT TIMESTAMP '2024-01-01 00:00:00.123456' AS v"))) {
      assertThat(Results.rows(connection, "SELECT CAST(v AS TIMESTAMP(3)) FROM t"))
          .containsExactly("2024-01-01 00:00:00.123");
      assertThat(Results.warnings(connection)).isEmpty();
    }
  }

  @Test
  void longDecimalsAreKeysToTheLastDigit() throws Exception {
    try (Connection connection =
        Results.open(
            parquet(
                "SELECT ('1234567890123456789012345678901234567' || i)::DECIMAL(38,0) AS k FROM range(3) r(i)"))) {
      assertThat(
              Results.rows(
                  connection,
                  "SELECT COUNT(*) FROM t a JOIN t b ON a.k = b.k TABLESAMPLE JOIN STRAT 100"))
          .containsExactly("3");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "it's",
        "a\"b",
        "x'); DROP TABLE t1; --",
        "a*",
        "[ab]",
        "b\\?",
        "%s {} $1",
        "file_row_number",
        "rowid"
      })
  void anyNameIsSafe(String name) throws Exception {
    String quoted = '"' + name.replace("\"", "\"\"") + '"';
    Path data = Files.createDirectory(folder.resolve("year=2001 " + name.replace(';', '_')));
    Files.writeString(data.resolve("a.csv"), "k,v\n9,9\n");
    Path csv = Files.writeString(data.resolve(name + ".csv"), quoted + ",k\n5,1\n6,2\n");
    Path parquet =
        Files.move(
            parquet("SELECT 5 + i AS " + quoted + ", i AS k FROM range(2) r(i)"),
            data.resolve(name + ".parquet"));
    for (Path file : List.of(csv, parquet)) {
      try (Connection connection = Results.open(file)) {
        assertThat(
                Results.rows(
                    connection,
                    "SELECT a."
                        + quoted
                        + " FROM "
                        + quoted
                        + " a JOIN "
                        + quoted
                        + " b USING (k) TABLESAMPLE JOIN STRAT 9"))
            .containsExactlyInAnyOrder("5", "6");
      }
    }
  }

  @Test
  void aBadFileSpoilsNoOther() throws Exception {
    Files.writeString(folder.resolve("good.tsv"), "a\tb\n1\t2\n");
    Files.writeString(folder.resolve("bad.parquet"), "not Parquet");
    Files.writeString(folder.resolve("notes.txt"), "not a table");
    try (Connection connection = Results.open(folder)) {
      assertThatThrownBy(() -> Results.rows(connection, "SELECT * FROM bad"))
          .hasMessageContainingAll("Cannot read", "bad.parquet");
      assertThatThrownBy(() -> Results.rows(connection, "SELECT * FROM notes"))
          .hasMessageContaining("not found");
      assertThat(Results.rows(connection, "SELECT * FROM good")).containsExactly("1|2");
    }
  }

  @Test
  void aChangedFileIsReadAgain() throws Exception {
    Path file = Files.writeString(folder.resolve("t.csv"), "a,b\n1,2\n");
    try (Connection connection = Results.open(file)) {
      assertThat(Results.rows(connection, "SELECT * FROM t")).containsExactly("1|2");
      Files.writeString(file, "a;b;c\n3;4;x\n");
      assertThat(Results.rows(connection, "SELECT * FROM t")).containsExactly("3|4|x");
    }
  }

  @Test
  void readingAFileCanBeCancelled() throws Exception {
    // Members of a gzip file may follow one another; these unpack to 800 million rows.
    ByteArrayOutputStream member = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(member)) {
      out.write("1,2\n".repeat(1_000_000).getBytes(UTF_8));
    }
    try (OutputStream out = Files.newOutputStream(folder.resolve("t.csv.gz"))) {
      for (int i = 0; i < 800; i++) {
        member.writeTo(out);
      }
    }
    try (Connection connection = Results.open(folder);
        Statement statement = connection.createStatement()) {
      Activity activity = connection.unwrap(Activity.class);
      FutureTask<Boolean> query = new FutureTask<>(() -> statement.execute("SELECT * FROM t"));
      new Thread(query).start();
      Results.eventually(
          "the file is being read", () -> activity.work().startsWith("Reading t.csv.gz"));
      statement.cancel();
      assertThatThrownBy(query::get).hasMessageContaining("cancelled");
      statement.setQueryTimeout(1);
      assertThatThrownBy(() -> statement.execute("SELECT * FROM t"))
          .isInstanceOf(SQLTimeoutException.class);
    }
  }

  @Test
  void aPlainJoinStopsAtItsTimeout() throws Exception {
    try (Connection connection = Results.demo();
        Statement statement = connection.createStatement()) {
      statement.setQueryTimeout(1);
      assertThatThrownBy(() -> Results.rows(statement.executeQuery(Results.ENDLESS)))
          .isInstanceOf(SQLTimeoutException.class);
    }
  }

  /** The first sample is sparse and takes two statements; the second is dense. */
  @ParameterizedTest
  @ValueSource(ints = {70_000, 200_000})
  void manyRowsAreFetchedByPosition(int rows) throws Exception {
    try (Connection connection =
        Results.open(parquet("SELECT i AS k, 3 * i AS v FROM range(700000) r(i)"))) {
      assertThat(
              Results.rows(
                  connection,
                  "SELECT COUNT(DISTINCT a.k), MAX(ABS(b.v - 3 * a.k)) FROM t a JOIN t b ON a.k = b.k TABLESAMPLE JOIN GROUP "
                      + rows))
          .containsExactly(rows + "|0");
    }
  }
}
