package org.joinsample.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.joinsample.testing.Results;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Folders and globs as tables. */
class FilePartsTest {
  private static final String SALES =
      "SELECT i AS id, i % 7 AS k, 2020 + i // 100 AS y FROM range(400) r(i)";

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  private Path parquet(String name, String select) throws Exception {
    Path file = write(name, "");
    Results.duckDb("COPY (" + select + ") TO '" + file + "' (FORMAT parquet)");
    return file;
  }

  private void partition(String options) throws SQLException {
    Results.duckDb(
        "COPY ("
            + SALES
            + ") TO '"
            + folder.resolve("t")
            + "' (PARTITION_BY (y), "
            + options
            + ")");
  }

  private static List<String> read(Path data, String sql) throws SQLException {
    try (Connection connection = Results.open(data)) {
      return Results.table(connection, sql);
    }
  }

  private static List<String> names(ResultSet result, String column) throws SQLException {
    List<String> names = new ArrayList<>();
    while (result.next()) {
      names.add(result.getString(column));
    }
    return names;
  }

  @Test
  void sparkOutputIsOneTableBesideItsParts() throws Exception {
    parquet("t.parquet/part-1.snappy.parquet", "SELECT 'y' AS b, 2 AS a");
    parquet("t.parquet/part-0.snappy.parquet", "SELECT 1 AS a, 'x' AS b");
    parquet("t.parquet/_temporary/part-2.snappy.parquet", "SELECT 3 AS a, 'z' AS b");
    write("t.parquet/_SUCCESS", "");
    write("t.parquet/.part-0.snappy.parquet.crc", "crc");
    for (Path data : List.of(folder, folder.resolve("t.parquet"))) {
      assertThat(read(data, "SELECT * FROM t"))
          .containsExactly("a INTEGER|b VARCHAR", "1|x", "2|y");
    }
    assertThat(read(folder.resolve("t.parquet"), "SELECT a FROM \"part-1.snappy\""))
        .containsExactly("a INTEGER", "2");
  }

  @Test
  void partitionFoldersGiveColumns() throws Exception {
    write("t/n=1/d=2024-01-31/s=a%2Fb+'c/p.csv", "v\n1\n");
    write("t/n=__HIVE_DEFAULT_PARTITION__/d=2024-02-01/s=01/p.csv", "v\n2.5\n");
    assertThat(read(folder.resolve("t"), "SELECT * FROM t"))
        .containsExactly(
            "v DOUBLE|n BIGINT|d DATE|s VARCHAR",
            "1.0|1|2024-01-31|a/b+'c",
            "2.5|null|2024-02-01|01");
    assertThat(
            read(
                folder,
                "SELECT v FROM t WHERE n IS NULL AND d > DATE '2024-01-31' AND s LIKE '0%'"))
        .containsExactly("v DOUBLE", "2.5");
  }

  @ParameterizedTest
  @ValueSource(strings = {"EXTRACT(DOW FROM d) = 3", "CAST(n / 2.0 AS INTEGER) = 1"})
  void partsAreSkippedByTheRulesThatRowsAreFilteredBy(String condition) throws Exception {
    write("t/n=1/d=2024-01-31/p.csv", "v\n1\n");
    write("t/n=3/d=2024-01-30/p.csv", "v\n2\n");
    assertThat(read(folder, "SELECT v FROM t WHERE " + condition)).containsExactly("v BIGINT", "1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"FORMAT parquet", "FORMAT parquet, WRITE_PARTITION_COLUMNS true"})
  void aFilterOnAPartitionColumnOpensNoOtherPart(String options) throws Exception {
    partition(options);
    write("t/y=2020/data_0.parquet", "not Parquet");
    write("t/y=2022/data_0.parquet", "not Parquet");
    try (Connection connection = Results.open(folder);
        PreparedStatement byYear =
            connection.prepareStatement("SELECT MIN(id) FROM t WHERE y = ?")) {
      for (String from :
          List.of(
              "t WHERE y IN (2021, 2023)",
              "t WHERE MOD(y, 2) = 1 AND k >= 0",
              "t WHERE (y = 2021 AND id < 999) OR y > 2022",
              "t a JOIN t b ON a.id = b.id WHERE MOD(a.y, 2) = 1 AND b.y IN (2021, 2023)",
              "t a JOIN t b ON a.id = b.id TABLESAMPLE JOIN GROUP 100 PERCENT WHERE MOD(a.y, 2) = 1 AND b.y IN (2021, 2023)")) {
        assertThat(Results.rows(connection, "SELECT COUNT(*) FROM " + from))
            .as(from)
            .containsExactly("200");
      }
      assertThat(Results.rows(connection, "SELECT id FROM t WHERE y = 1999")).isEmpty();
      byYear.setLong(1, 2023);
      assertThat(Results.rows(byYear.executeQuery())).containsExactly("300");
      assertThatThrownBy(() -> Results.rows(connection, "SELECT id FROM t WHERE y = 2021 OR k = 1"))
          .hasMessageContainingAll("Cannot read", "y=2020");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"FORMAT parquet", "FORMAT csv"})
  void aSeedDrawsTheSameRowsFromPartsAsFromOneFile(String options) throws Exception {
    partition(options);
    parquet("whole.parquet", SALES);
    try (Connection connection = Results.open(folder)) {
      for (String size : List.of("STRAT 5", "GROUP 300", "MAXRAND 40")) {
        String sql =
            "SELECT a.id, a.y, b.id, b.y FROM %1$s a JOIN %1$s b ON a.k = b.k TABLESAMPLE JOIN "
                + size
                + " REPEATABLE (3) WHERE a.y IN (2021, 2023) AND b.y > 2020";
        List<String> expected = Results.rows(connection, sql.replace("%1$s", "whole"));
        assertThat(Results.rows(connection, sql.replace("%1$s", "t")))
            .isNotEmpty()
            .isEqualTo(expected);
      }
    }
  }

  @Test
  void changedAddedAndRemovedPartsAreNoticed() throws Exception {
    Path first = parquet("t/part-0.parquet", "SELECT 1 AS k");
    String sql = "SELECT a.k FROM t a JOIN t b ON a.k = b.k TABLESAMPLE JOIN STRAT 9 ORDER BY 1";
    try (Connection connection = Results.open(folder);
        PreparedStatement sample = connection.prepareStatement(sql)) {
      assertThat(Results.rows(sample.executeQuery())).containsExactly("1");
      parquet("t/part-1.parquet", "SELECT 2 AS k");
      assertThat(Results.rows(sample.executeQuery())).containsExactly("1", "2");
      parquet("t/part-1.parquet", "SELECT 3 AS k");
      Files.delete(first);
      assertThat(Results.rows(sample.executeQuery())).containsExactly("3");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          part-1.parquet => SELECT 1.5::DOUBLE AS k => column k is INTEGER in part-0.parquet, but is DOUBLE in part-1.parquet
          part-1.parquet => SELECT 1 AS k, 2 AS j => column j is missing in part-0.parquet, but is INTEGER in part-1.parquet
          y=1/part-1.parquet => SELECT 1 AS k => different partition columns
          part-1.csv => SELECT 1 AS k => different formats
          _delta_log/0.json => SELECT 1 AS k => _delta_log
          """)
  void partsThatDisagreeAreRefused(String name, String select, String reason) throws Exception {
    parquet("t/part-0.parquet", "SELECT 1 AS k");
    parquet("t/" + name, select);
    assertThatThrownBy(() -> read(folder, "SELECT * FROM t")).hasMessageContaining(reason);
  }

  @Test
  void textPartsShareTheirTypesAndMustShareTheirNames() throws Exception {
    write("t/part-0.csv", "1,a\n2,b\n");
    write("t/part-1.csv", "");
    write("t/part-2.csv", "007,c\n");
    write("t/part-3", "4,d\n");
    try (Connection connection = Results.open(folder)) {
      assertThat(Results.table(connection, "SELECT * FROM t"))
          .containsExactly("column1 VARCHAR|column2 VARCHAR", "1|a", "2|b", "007|c");
      assertThat(Results.warnings(connection)).anyMatch(note -> note.endsWith("left out: part-3"));
      write("t/part-0.csv", "k,v\n1,a\n");
      write("t/part-2.csv", "k,w\n2,b\n");
      assertThatThrownBy(() -> Results.rows(connection, "SELECT * FROM t"))
          .hasMessageContainingAll("part-2.csv", "k, w", "part-0.csv", "k, v");
    }
  }

  @Test
  void jsonPartsMayLeaveKeysOut() throws Exception {
    write("t/y=1/p.json", "{\"a\": 1}\n");
    write("t/y=2/p.json", "{\"b\": \"x\", \"a\": 2}\n");
    assertThat(read(folder, "SELECT * FROM t"))
        .containsExactly("a BIGINT|b VARCHAR|y BIGINT", "1|null|1", "2|x|2");
  }

  @Test
  void columnsMayHaveTheNamesOfDuckDbsOwn() throws Exception {
    parquet("t/y=1/p.parquet", "SELECT 5 AS file_index, 6 AS part");
    parquet("t/y=2/p.parquet", "SELECT 8 AS part, 7 AS file_index");
    assertThat(read(folder, "SELECT * FROM t")).endsWith("5|6|1", "7|8|2");
  }

  @ParameterizedTest
  @CsvSource({
    "t/*/sales_*.csv, t, 1 2 4",
    "t/**/*.csv, t, 1 2 3 4",
    "t/y=202[4-9], t, 4",
    "t/y=2023/sales_*.csv, sales, 1 2",
    "t/y=2023/*.csv, tax, 3"
  })
  void aGlobIsATable(String glob, String table, String values) throws Exception {
    write("t/y=2023/sales_1.csv", "v\n1\n");
    write("t/y=2023/sales_2.csv", "v\n2\n");
    write("t/y=2023/tax.csv", "v\n3\n");
    write("t/y=2024/sales_1.csv", "v\n4\n");
    try (Connection connection = Results.open(folder.resolve(glob))) {
      assertThat(String.join(" ", Results.rows(connection, "SELECT v FROM " + table)))
          .isEqualTo(values);
    }
    assertThatThrownBy(() -> Results.open(folder.resolve("t/*.tsv")))
        .hasMessageContaining("matches no");
  }

  @Test
  void aBadFileOrAClashSpoilsOnlyItsOwnName() throws Exception {
    write("a.csv", "x\n1\n");
    parquet("a.parquet", "SELECT 1 AS x");
    write("bad.parquet", "not Parquet");
    write("good.csv", "g\n1\n");
    write("good.json", "{\"j\": 2}");
    write("good/part-0.csv", "p\n3\n");
    try (Connection connection = Results.open(folder)) {
      assertThat(names(connection.getMetaData().getTables(null, "files", "%", null), "TABLE_NAME"))
          .containsExactly("a", "bad", "good");
      assertThat(names(connection.getMetaData().getColumns(null, "files", "%", "%"), "COLUMN_NAME"))
          .containsExactly("g");
      assertThatThrownBy(() -> Results.rows(connection, "SELECT x FROM a"))
          .hasMessageContainingAll("a.csv", "a.parquet", "same name");
      assertThat(Results.rows(connection, "SELECT * FROM good")).containsExactly("1");
      assertThat(Results.warnings(connection)).anyMatch(note -> note.contains("good.json"));
    }
  }

  @Test
  void damageFarIntoAPartIsNotTakenForItsEnd() throws Exception {
    Path file = parquet("t.parquet", "SELECT i FROM range(1500000) r(i)");
    byte[] bytes = Files.readAllBytes(file);
    Arrays.fill(bytes, bytes.length / 10 * 8, bytes.length / 10 * 9, (byte) -1);
    Files.write(file, bytes);
    // We scan for the first, and DuckDB runs the others. It would take MAX from the file's footer.
    for (String sql :
        List.of(
            "SELECT median(i) FROM t", "SELECT SUM(i) FROM t", "SELECT i FROM t WHERE i <> 5")) {
      assertThatThrownBy(() -> read(file, sql)).hasMessageContainingAll("Cannot read", "t.parquet");
    }
  }
}
