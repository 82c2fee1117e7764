package org.joinsample.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.text.CheckedText;
import org.joinsample.internal.text.TextOptions;
import org.joinsample.internal.text.TextTable;
import org.joinsample.testing.Results;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
  private static final String CLEAN =
      """
      id,name,zip,amount,day
      1,Zoë Müller,01234,1234.5,2024-01-15
      2,"Smith, Jo",99501,0.25,2024-02-03
      3,NA,10001,-98765.43,2023-12-31
      """;

  private static final List<String> TABLE =
      List.of(
          "id BIGINT|name VARCHAR|zip VARCHAR|amount DOUBLE|day DATE",
          "1|Zoë Müller|01234|1234.5|2024-01-15",
          "2|Smith, Jo|99501|0.25|2024-02-03",
          "3|NA|10001|-98765.43|2023-12-31");

  @TempDir Path folder;

  private static String separatedBy(String separator) {
    return CLEAN.replaceAll(",(?! )", separator);
  }

  private static String with(String text, String... replacements) {
    for (int i = 0; i < replacements.length; i += 2) {
      text = text.replace(replacements[i], replacements[i + 1]);
    }
    return text;
  }

  private static String amounts(String text, String first, String second, String third) {
    return with(text, "1234.5", first, "0.25", second, "-98765.43", third);
  }

  private static String days(String first, String second, String third) {
    return with(CLEAN, "2024-01-15", first, "2024-02-03", second, "2023-12-31", third);
  }

  /** Each with a part of the note that it must give, or with nothing if it must give none. */
  static Stream<Arguments> savedForms() {
    return Stream.of(
        arguments(CLEAN, ""),
        arguments("\uFEFF" + CLEAN, ""),
        arguments(CLEAN.strip(), ""),
        arguments(CLEAN.replace("\n", "\r\n"), ""),
        arguments(CLEAN.replace("\n", "\r"), ""),
        arguments(CLEAN.replace("15\n", "15\r\n"), ""),
        arguments(
            CLEAN.replace("15\n", "15\n   \n\n") + ",,,,\n,,,,\n", "left out on line 7 and 1 more"),
        arguments(CLEAN.replace("15\n", "15\n   \n\n"), ""),
        arguments(CLEAN.replace("\n", ",\n"), ""),
        arguments(separatedBy(", "), ""),
        arguments(separatedBy(";"), ""),
        arguments(separatedBy("\t"), ""),
        arguments(separatedBy(" | "), ""),
        arguments("sep=;\n" + separatedBy(";"), ""),
        arguments(
            separatedBy("\",\"")
                .replaceAll("(?m)^|$", "\"")
                .replace("\"\"", "\"")
                .replaceFirst("\n\"$", "\n"),
            ""),
        arguments("Sales report\n\n" + CLEAN, "names are on line 3"),
        arguments("Sales, north, 2024\n\n" + CLEAN, "names are on line 3"),
        arguments("Sales, by region,,,\n,,,,\n" + CLEAN, "names are on line 3"),
        arguments("# Exported: today\n# By: a, b\n" + CLEAN, "names are on line 3"),
        arguments(CLEAN + "\nPrinted on Monday\n", "left out on line 6"),
        arguments(CLEAN.replace("15\n", "15\nid,name,zip,amount,day\n"), "left out on line 3"),
        arguments(CLEAN.replace("ë", "e\u0308"), "accents"),
        arguments(
            amounts(CLEAN, "\"1,234.5\"", "0.25", "\"-98,765.43\""),
            "'1,234.5', read as DOUBLE 1234.5"),
        arguments(amounts(CLEAN, "$1234.50", "$.25", "($98765.43)"), "'$1234.50'"),
        arguments(amounts(separatedBy(";"), "1234,5", "0,25", "-98765,43"), "'1234,5'"),
        arguments(amounts(separatedBy(";"), "1.234,5", "0,25", "98.765,43-"), "'1.234,5'"),
        arguments(
            amounts(separatedBy(";"), "1\u202F234,5 €", "0,25 €", "−98 765,43 €"),
            "read as DOUBLE"),
        arguments(days("15/01/2024", "03/02/2024", "31/12/2023"), "read as DATE 2024-01-15"),
        arguments(days("1/15/24", "2/3/24", "12/31/23"), "read as DATE 2024-01-15"),
        arguments(days("15.1.2024", "03.02.2024", "31.12.2023"), "read as DATE"),
        arguments(days("15-Jan-2024", "3 February 2024", "\"Dec 31, 2023\""), "read as DATE"));
  }

  @ParameterizedTest
  @MethodSource("savedForms")
  void aFileAsPeopleSaveItGivesTheCleanTable(String text, String note) throws Exception {
    try (Connection connection = Results.open(write(text))) {
      assertThat(Results.table(connection, "SELECT * FROM t")).isEqualTo(TABLE);
      List<String> warnings = Results.warnings(connection);
      assertThat(warnings)
          .hasSize(note.isEmpty() ? 0 : 1)
          .allMatch(warning -> warning.contains(note));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "X-UTF-32LE-BOM", "windows-1252"})
  void encodingsAreFound(String encoding) throws Exception {
    assertThat(read(Files.write(folder.resolve("t.csv"), CLEAN.getBytes(encoding))))
        .isEqualTo(TABLE);
  }

  @ParameterizedTest
  @CsvSource({"windows-1251,Москва", "windows-1250,Wrocław", "Shift_JIS,東京都"})
  void otherCodePagesNeedTheirName(String encoding, String city) throws Exception {
    Path file =
        Files.write(
            folder.resolve("t.csv"), ("id,city\n1,Rome\n2," + city + "\n").getBytes(encoding));
    assertThatThrownBy(() -> read(file))
        .hasMessageContainingAll("t.csv, line 3", "--csv t.encoding=");
    assertThat(read(file, "encoding=" + encoding)).endsWith("2|" + city);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "Title\n\n"})
  void gzipIsUnpacked(String title) throws Exception {
    Path file = folder.resolve("t.CSV.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write((title + CLEAN).getBytes(UTF_8));
    }
    assertThat(read(folder)).isEqualTo(TABLE);
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 60));
    assertThatThrownBy(() -> read(folder)).hasMessageContainingAll("Cannot read", "t.CSV.gz");
  }

  /** Each with the line at fault, the option that the error must offer, and the last row then. */
  static Stream<Arguments> ambiguousFiles() {
    return Stream.of(
        arguments("k,d\na,01/01/2024\nb,01/02/2024\n", 3, "dateFormat=dd/MM/yyyy", "b|2024-02-01"),
        arguments("k,d\na,1/1/2024\nb,1/2/2024\n", 3, "dateFormat=MM/dd/yyyy", "b|2024-01-02"),
        arguments(
            "k,d\nb,01/02/24 9:30\n",
            2,
            "dateFormat=dd/MM/yy H:mm[:ss]",
            "b|2024-02-01 09:30:00.000"),
        arguments("k;n\na;7\nb;1,234\n", 3, "decimalMark=comma", "b|1.234"),
        arguments("k;n\na;7\nb;1.234\n", 3, "decimalMark=comma", "b|1234"),
        arguments("k,n\na,1\nb,2\nTotal,3\n", 4, "skipLines=4", "b|2"),
        arguments("k,n\na,1\nb,2\nTotal,3\n", 4, "skipLines=none", "Total|3"),
        arguments("k,m,n\n,kg,cm\na,1,2\n", 2, "skipLines=2", "a|1|2"),
        arguments("k,n\na,1\nb,2\nc,3,4\n", 4, "skipLines=4", "b|2"),
        arguments("k,n\na,1\nb,2\nc\n", 4, "skipLines=none", "c|null"),
        arguments("k,n\na,1\n\"b,2\n", 3, "quote=none", "\"b|2"),
        arguments("k,n\n\"a \\\"b\\\" c\",1\n", 2, "escape=\\", "a \"b\" c|1"),
        arguments("name\nSmith, Jo\nLee, Ann\n", 1, "delimiter=none", "Lee, Ann"));
  }

  @ParameterizedTest
  @MethodSource("ambiguousFiles")
  void realAmbiguityFailsAndTheOfferedOptionSettlesIt(
      String text, int line, String option, String lastRow) throws Exception {
    Path file = write(text);
    assertThatThrownBy(() -> read(file))
        .isInstanceOf(SQLDataException.class)
        .hasMessageContainingAll(file + ", line " + line + ": ", "t." + option);
    assertThat(read(file, "t." + option)).endsWith(lastRow);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          1 & 007 => VARCHAR => 007
          1 & +4930123456 => VARCHAR => +4930123456
          1 & +5 => BIGINT => 5
          1 & n/a => BIGINT => null
          x & n/a => VARCHAR => n/a
          1 & 9223372036854775807 => BIGINT => 9223372036854775807
          1 & 9223372036854775808 => DECIMAL => 9223372036854775808
          0.5 & 9007199254740993 => DECIMAL => 9007199254740993.0
          1 & 0.12345678901234567891 => DECIMAL => 0.12345678901234567891
          1 & 0.30000000000000004 => DOUBLE => 0.30000000000000004
          1 & 123456789012345678901234567890123456789 => VARCHAR => 123456789012345678901234567890123456789
          1 & 1e999 => VARCHAR => 1e999
          1 & -inf => DOUBLE => -Infinity
          1.234 & 5.678 => DOUBLE => 5.678
          $1 & €2 => VARCHAR => €2
          192.168.100.200 & 192.168.100.201 => VARCHAR => 192.168.100.201
          1.2.10 & 1.2.11 => VARCHAR => 1.2.11
          TRUE & false => BOOLEAN => false
          2024-02-29 & 2023-02-29 => VARCHAR => 2023-02-29
          2024-01-01 & 2024-01-01T10:00:00 => TIMESTAMP => 2024-01-01 10:00:00.000
          2024-01-01 & 1/31/2024 1:05 PM => TIMESTAMP => 2024-01-31 13:05:00.000
          2024-01-01 & 2024-01-01 10:00:00.123000 => TIMESTAMP => 2024-01-01 10:00:00.123
          2024-01-01 & 2024-01-01 10:00:00.123456 => TIMESTAMP => 2024-01-01 10:00:00.123456
          2024-01-01 & 2024-01-01T10:00:00Z => VARCHAR => 2024-01-01T10:00:00Z
          10:00 & 9:05:01.5 => TIME => 09:05:01.500
          x & "" => VARCHAR => ''
          1 & "" => BIGINT => null
          x & " y " => VARCHAR => ' y '
          x & "Big" Jim => VARCHAR => "Big" Jim
          x & 5" disk => VARCHAR => 5" disk
          """)
  void aColumnGetsATypeThatChangesNoValue(String values, String type, String last)
      throws Exception {
    Path file = write("k,v\na," + values.replace(" & ", "\nb,") + "\n");
    assertThat(read(file)).startsWith("k VARCHAR|v " + type).endsWith("b|" + last);
  }

  @Test
  void offsetsGiveTheSameMoment() throws Exception {
    try (Connection connection =
        Results.open(write("k,v\na,2024-01-01T12:00:00+02:00\nb,2024-01-01 10:00Z\n"))) {
      assertThat(Results.rows(connection, "SELECT COUNT(DISTINCT v), COUNT(v) FROM t"))
          .containsExactly("1|2");
    }
  }

  @Test
  void oneColumnSettlesAnother() throws Exception {
    assertThat(read(write("a;b;c;d\n01/02/2024;31/01/2024;1.234;0,5\n")))
        .endsWith("2024-02-01|2024-01-31|1234|0.5");
  }

  @ParameterizedTest
  @CsvSource({"0.5,DOUBLE,0.5", "x,VARCHAR,x", "n/a,BIGINT,null"})
  void aTypeMayChangeOnTheLastOfManyLines(String written, String type, String read)
      throws Exception {
    Path file =
        write(
            IntStream.range(0, 100_000)
                .mapToObj(i -> i + "," + i + "\n")
                .collect(Collectors.joining("", "k,v\n", "-1," + written)));
    try (Connection connection = Results.open(file)) {
      assertThat(Results.table(connection, "SELECT v FROM t WHERE k < 0"))
          .containsExactly("v " + type, read);
      assertThat(Results.rows(connection, "SELECT COUNT(*) FROM t")).containsExactly("100001");
      assertThat(Results.warnings(connection))
          .hasSize(type.equals("DOUBLE") ? 0 : 1)
          .allMatch(note -> note.contains("line 100002"));
    }
  }

  @Test
  void headersAreToldFromData() throws Exception {
    assertThat(read(write("1,a\n2,b\n")))
        .containsExactly("column1 BIGINT|column2 VARCHAR", "1|a", "2|b");
    assertThat(read(write("land,2023,2024\nFR,5,6\n")))
        .containsExactly("land VARCHAR|2023 BIGINT|2024 BIGINT", "FR|5|6");
    assertThat(read(write(",a,A,a_2\n0,x,y,z\n")))
        .startsWith("column1 BIGINT|a VARCHAR|A_3 VARCHAR|a_2 VARCHAR");
    assertThat(read(write("a,b\n"))).containsExactly("a VARCHAR|b VARCHAR");
    assertThat(read(write("n\n1\nNA\n2\n"))).containsExactly("n BIGINT", "1", "null", "2");
    assertThat(read(write("a,b,c\n1,2,3\n4,5\n"))).endsWith("4|5|null");
  }

  @Test
  void optionsOverrideEachGuess() throws Exception {
    assertThat(read(write("x:y\nu:v\n"), "delimiter=:", "header=none"))
        .containsExactly("column1 VARCHAR|column2 VARCHAR", "x|y", "u|v");
    assertThat(read(write("p,q\nk,v\nx,y\n"), "header=2"))
        .containsExactly("k VARCHAR|v VARCHAR", "x|y");
    assertThat(read(write("k,v\nNA,-999\nx,1\n"), "nullText=NA,-999"))
        .containsExactly("k VARCHAR|v BIGINT", "null|null", "x|1");
    assertThat(read(write("k,v\nx,20240131\n"), "dateFormat=yyyyMMdd")).endsWith("x|2024-01-31");
    assertThat(read(write("k,v\n x ,y\n"), "verbatim=true")).endsWith(" x |y");
    assertThat(
            read(
                write("a,b,c,d\n007,1.50,12.0,yes\n"),
                "types=a:INTEGER, b:DECIMAL(4,2),c:bigint,d:BOOLEAN"))
        .containsExactly("a INTEGER|b DECIMAL|c BIGINT|d BOOLEAN", "7|1.50|12|true");
    assertThat(read(write("a,b\n1,2\n"), "types=a:DOUBLE", "t.types=b:VARCHAR"))
        .startsWith("a BIGINT|b VARCHAR");
  }

  @Test
  void optionsThatCannotHoldAreRefused() throws Exception {
    Path file = write("a,b\n1,2\n3,4.5\n");
    assertThatThrownBy(() -> read(file, "types=b:BIGINT"))
        .hasMessageContainingAll("line 3", "'4.5' in column b does not fit BIGINT");
    assertThatThrownBy(() -> read(file, "t.types=c:BIGINT"))
        .hasMessageContaining("the columns are a, b");
    assertThatThrownBy(() -> read(file, "types=a:BLOB")).hasMessageContaining("DECIMAL(p,s)");
    assertThatThrownBy(() -> read(file, "encodng=UTF-8"))
        .hasMessageContaining("one of the options encoding");
    assertThatThrownBy(() -> read(file, "u.header=2")).hasMessageContaining("one of the tables t");
    assertThatThrownBy(() -> read(write("PK\u0003\u0004..."))).hasMessageContaining("workbook");
  }

  @Test
  void longFieldsAndLineBreaksSurvive() throws Exception {
    String value = "é\r\n\"".repeat(700_000);
    for (String title : List.of("", "The title\n")) {
      assertThat(
              read(write(title + "k,v\n1,\"" + value.replace("\"", "\"\"") + "\"\n"))
                  .get(1)
                  .equals("1|" + value))
          .isTrue();
    }
    assertThatThrownBy(() -> read(write("k,v\n1,\"" + "x".repeat(20_000_000))))
        .hasMessageContainingAll("line 2", "longer than");
  }

  @Test
  void onlyACleanFileGoesStraightToDuckDb() throws Exception {
    for (String text :
        List.of(CLEAN, "\uFEFF" + CLEAN, CLEAN.replace("\n", "\r\n"), separatedBy(";"))) {
      assertThat(asPlain(write(text))).isNotNull();
    }
    assertThat(asPlain(write(separatedBy(", ")))).isNull();
  }

  private static CheckedText.@Nullable PlainCsv asPlain(Path file) throws IOException {
    TextOptions none = new TextOptions("t", Map.of());
    return TextTable.read(file, List.of(file), false, none, Files::newInputStream, StopCheck.NEVER)
        .asPlain(0);
  }

  /** The two ways of loading must agree with each other, and with what was written. */
  @Test
  void anyTextSurvivesBothWaysOfLoading() throws Exception {
    Random random = new Random(1);
    String alphabet = "ab ,;\t|\"'\\\r\n#é中";
    StringBuilder text = new StringBuilder("k,v\n");
    List<String> expected = new ArrayList<>(List.of("k BIGINT|v VARCHAR"));
    for (int row = 0; row < 30_000; row++) {
      String value =
          random
              .ints(random.nextInt(6), 0, alphabet.length())
              .mapToObj(i -> alphabet.substring(i, i + 1))
              .collect(Collectors.joining());
      text.append(row).append(",\"").append(value.replace("\"", "\"\"")).append("\"\n");
      expected.add(row + "|" + value);
    }
    assertThat(read(write(text.toString()))).isEqualTo(expected);
    assertThat(read(write(text + "\n\n"))).isEqualTo(expected);
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("t.csv"), text);
  }

  private static List<String> read(Path file, String... options) throws SQLException {
    try (Connection connection = Results.open(file, options)) {
      return Results.table(connection, "SELECT * FROM t");
    }
  }
}
