package org.joinsample.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.joinsample.testing.Results;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** JSON and Zstandard. */
class FileFormatsTest {
  @TempDir Path folder;

  private static List<String> read(Path data) throws SQLException {
    try (Connection connection = Results.open(data)) {
      return Results.table(connection, "SELECT * FROM t");
    }
  }

  private Path copy(String select, String name, String options) throws SQLException {
    Path file = folder.resolve(name);
    Results.duckDb("COPY (" + select + ") TO '" + file + "' (" + options + ")");
    return file;
  }

  /** Writes a Zstandard frame of one block that is stored as it is. */
  private Path zstd(String text) throws Exception {
    byte[] bytes = text.getBytes(UTF_8);
    ByteBuffer frame = ByteBuffer.allocate(9 + bytes.length).order(ByteOrder.LITTLE_ENDIAN);
    frame.putInt(0xfd2fb528).put((byte) 0x20).put((byte) bytes.length);
    frame.putShort((short) (bytes.length << 3 | 1)).put((byte) 0).put(bytes);
    return Files.write(folder.resolve("t.csv.zst"), frame.array());
  }

  @ParameterizedTest
  @CsvSource({
    "t.jsonl, FORMAT json",
    "t.ndjson.gz, FORMAT json",
    "t.jsonl.zst, FORMAT json",
    "t.json, 'FORMAT json, ARRAY true'",
    "t.json.zst, 'FORMAT json, ARRAY true'",
    "t.csv.zst, FORMAT csv",
    "t.tsv.zst, 'FORMAT csv, DELIMITER ''\t'''"
  })
  void eachFormatGivesTheSameTable(String name, String options) throws Exception {
    copy(
        "FROM (VALUES (1, '007', DATE '2024-01-31', 0.5, true), (2, 'é,\"' || chr(10), NULL, NULL, false)) v(k, s, d, x, b)",
        name,
        options);
    assertThat(read(folder))
        .containsExactly(
            "k BIGINT|s VARCHAR|d DATE|x DOUBLE|b BOOLEAN",
            "1|007|2024-01-31|0.5|true",
            "2|é,\"\n|null|null|false");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          1 => 0.12345678901234567890123 => DECIMAL => 0.12345678901234567890123
          1 => 123456789012345678901234567890 => DECIMAL => 123456789012345678901234567890
          1 => 1e999 => VARCHAR => 1e999
          1 => NaN => DOUBLE => NaN
          "1" => "2" => VARCHAR => 2
          "a" => "" => VARCHAR => ``
          1 => "x" => VARCHAR => x
          null => null => VARCHAR => null
          "2024-01-01" => "2024-01-01T10:00:00.5" => TIMESTAMP => 2024-01-01 10:00:00.500
          [] => {"a": [1.10, "b"], "c": {}} => VARCHAR => {"a":[1.10,"b"],"c":{}}
          """)
  void jsonValuesArriveUnchanged(String first, String second, String type, String text)
      throws Exception {
    String json = "{\"v\": " + first + "}\n{\"v\": " + second + "}\n";
    assertThat(read(Files.writeString(folder.resolve("t.jsonl"), json)))
        .startsWith("v " + type)
        .endsWith(text);
  }

  @Test
  void everyKeyIsAColumnAndMixedKindsGetANote() throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("t.json"),
            "\uFEFF[{\"a\": 1},\n {}, {\"A\": 2, \"a\": \"1\", \"'\": 3}]");
    try (Connection connection = Results.open(file)) {
      assertThat(Results.table(connection, "SELECT * FROM t"))
          .containsExactly(
              "a VARCHAR|A_2 BIGINT|' BIGINT", "1|null|null", "null|null|null", "1|2|3");
      assertThat(Results.warnings(connection))
          .singleElement()
          .asString()
          .contains("numbers and strings");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          [{"a": 1}, 2] => row 2 is '2', not an object
          {"a": 1, "a": 2} => Duplicate field 'a'
          {"a": 1 => Malformed JSON
          [{"a": 1}, => cut short
          [] => no object
          """)
  void badJsonIsRefused(String json, String reason) throws Exception {
    Path file = Files.writeString(folder.resolve("t.json"), json);
    assertThatThrownBy(() -> read(file)).hasMessageContainingAll("t.json", reason);
  }

  @Test
  void anErrorFarIntoAFileIsNotTakenForItsEnd() throws Exception {
    String line = "{\"a\": \"" + "x".repeat(200) + "\"}\n";
    Path file =
        Files.writeString(folder.resolve("t.jsonl"), line.repeat(200_000) + "{oops}\n" + line);
    assertThatThrownBy(() -> read(file)).hasMessageContaining("Malformed JSON");
  }

  @Test
  void packedTextIsUnderstoodAsOtherTextIs() throws Exception {
    assertThat(read(zstd("The title\r\n\r\nk;v\r\na;1,5\r\nb;n/a\r\n")))
        .containsExactly("k VARCHAR|v DOUBLE", "a|1.5", "b|null");
    assertThat(read(zstd("k,v\r\n1,\"a\r\nb\"\r\n"))).endsWith("1|a\r\nb");
    Path mixed = zstd("k,v\r\n1,2\r3,4\n5,6\r\n");
    assertThatThrownBy(() -> read(mixed)).hasMessageContaining("one kind of line end");
  }

  @ParameterizedTest
  @ValueSource(strings = {"t.csv.zst", "t.jsonl.zst", "t.jsonl.gz"})
  void aPackedFileThatIsCutShortIsRefused(String name) throws Exception {
    Path file =
        copy("FROM range(50000)", name, name.contains("csv") ? "FORMAT csv" : "FORMAT json");
    byte[] whole = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(whole, whole.length - 5));
    assertThatThrownBy(() -> read(file)).hasMessageContainingAll(name, "cut short");
  }
}
