package org.joinsample.internal.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import org.joinsample.testing.Results;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that invite a wrong guess. In each case, an ampersand parts lines and rows. */
class TextLayoutTest {
  @TempDir Path folder;

  private Path write(String lines) throws Exception {
    return Files.writeString(
        folder.resolve("t.csv"), lines.replace(" & ", "\n") + "\n", ISO_8859_1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ON a.k = b.k", "USING (k)", "ON b.k = a.k TABLESAMPLE JOIN STRAT 1"})
  void aJoinOfNumbersWithTextNamesBothColumns(String join) throws Exception {
    Files.writeString(folder.resolve("a.csv"), "k\n7\n12\n");
    Files.writeString(folder.resolve("b.csv"), "k\n7\n12\nA30\n");
    try (Connection connection = Results.open(folder)) {
      assertThatThrownBy(() -> Results.rows(connection, "SELECT * FROM a JOIN b " + join))
          .hasMessageContainingAll(
              "'A30'", "b.k (VARCHAR)", "a.k (BIGINT)", "CAST(a.k AS VARCHAR)");
    }
  }

  /** Checks the table, and a part of its notes, or that it has none. */
  private void check(String lines, String table, String note, String... options) throws Exception {
    try (Connection connection = Results.open(write(lines), options)) {
      assertThat(String.join(" & ", Results.table(connection, "SELECT * FROM t"))).isEqualTo(table);
      if (note.equals("no note")) {
        assertThat(Results.warnings(connection)).isEmpty();
      } else {
        assertThat(Results.warnings(connection)).anyMatch(warning -> warning.contains(note));
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          k & 12345678901234567 & 12345678901234568 & NaN => k VARCHAR & 12345678901234567 & 12345678901234568 & NaN => would round '12345678901234567'
          k & 1.5e3 & 9007199254740993 => k VARCHAR & 1.5e3 & 9007199254740993 => would round '9007199254740993'
          k & 0.12345678901234567 & 0.12345678901234568 => k DECIMAL & 0.12345678901234567 & 0.12345678901234568 => no note
          k & 0.12345678901234567 & inf => k DOUBLE & 0.12345678901234566 & Infinity => rounds '0.12345678901234567'
          k & 1700000000.1234567 & NaN => k DOUBLE & 1.7000000001234567E9 & NaN => no note
          k & 250.1 & 250.10 => k DOUBLE & 250.1 & 250.1 => '250.1' and, on line 3, '250.10'
          k & 7 & 7.0 => k DOUBLE & 7.0 & 7.0 => types=k:VARCHAR
          k & 10E2 & 1E3 => k DOUBLE & 1000.0 & 1000.0 => '10E2' and, on line 3, '1E3'
          k & 1.50 & 2.5 & 1.50 => k DOUBLE & 1.5 & 2.5 & 1.5 => no note
          d & 3/21/85 & 6/17/68 => d DATE & 1985-03-21 & 2068-06-17 => '6/17/68' on line 3 is read as 2068-06-17
          """)
  void noValueChangesOrMergesUnannounced(String lines, String table, String note) throws Exception {
    check(lines, table, note);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          a,b,, & x,y,, & z,w,,note & u,v,, => a VARCHAR|b VARCHAR|column3 VARCHAR|column4 VARCHAR & x|y|null|null & z|w|null|note & u|v|null|null => no note
          a,b,,, & 1,10,,, & 2,20,,sum,30 & 3,5,,, => a BIGINT|b BIGINT|column3 VARCHAR|column4 VARCHAR|column5 BIGINT & 1|10|null|null|null & 2|20|null|sum|30 & 3|5|null|null|null => no note
          a,b,, & x,y,, & z,w,p,q => a VARCHAR|b VARCHAR|column3 VARCHAR|column4 VARCHAR & x|y|null|null & z|w|p|q => no note
          Sales,2024,, & a,b,c,d & 1,2,, & 3,4,, => a BIGINT|b BIGINT|c VARCHAR|d VARCHAR & 1|2|null|null & 3|4|null|null => names are on line 2
          Id,Pets?,,,,Age & ,Cat,Dog,Fish,Bird,Response & 1,Cat,,,,30 => Id BIGINT|Cat VARCHAR|Dog VARCHAR|Fish VARCHAR|Bird VARCHAR|Age BIGINT & 1|Cat|null|null|null|30 => lines 1 and 2
          Id,Pets?,,Age & ,Cat,Dog,Response & 1,Cat,,30 => Id BIGINT|Pets? VARCHAR|Dog VARCHAR|Age BIGINT & 1|Cat|null|30 => lines 1 and 2
          ,0,1 & 0,0.5,0.6 & 1,0.1,0.2 => column1 BIGINT|0 DOUBLE|1 DOUBLE & 0|0.5|0.6 & 1|0.1|0.2 => header=none
          0,1 & 0.5,0.6 => 0 DOUBLE|1 DOUBLE & 0.5|0.6 => header=none
          0,1 & 2,3 => column1 BIGINT|column2 BIGINT & 0|1 & 2|3 => looks like data
          c,2019,2020 & A,1500,1600 & B,30,2500 => c VARCHAR|2019 BIGINT|2020 BIGINT & A|1500|1600 & B|30|2500 => header=none
          A,2019,2020 & B,1999,2004 => column1 VARCHAR|column2 BIGINT|column3 BIGINT & A|2019|2020 & B|1999|2004 => looks like data
          a,b & r1,1,2 & r2,3,4 => column1 VARCHAR|a BIGINT|b BIGINT & r1|1|2 & r2|3|4 => row's name
          a,b & 1,x & , & 2,y => a BIGINT|b VARCHAR & 1|x & 2|y => left out on line 3
          id,\tv & 1,\t2 => id BIGINT|v BIGINT & 1|2 => no note
          id\t;v & 1\t;2 => id BIGINT|v BIGINT & 1|2 => no note
          id,v & 1,2 & , & Source: ONS, & Crown copyright, => id BIGINT|v BIGINT & 1|2 => left out on line 4 and 1 more
          id,v & a,2 & , & Note: rounded, => id VARCHAR|v BIGINT & a|2 => left out on line 4
          id,v & a b,2 &  & c d, => id VARCHAR|v BIGINT & a b|2 & c d|null => no note
          id,name & 1,Chlo\u0095e & 2,Bob => id BIGINT|name VARCHAR & 1|Chlo•e & 2|Bob => line 2 has a byte
          id,name & 1,Zo\u00c3\u00ab & 2,Ren\u00e9e => id BIGINT|name VARCHAR & 1|Zoë & 2|Renée => line 3 has a byte
          """)
  void namesAndRowsAreToldApart(String lines, String table, String note) throws Exception {
    check(lines, table, note);
  }

  @Test
  void aRowOfNullsCanBeKept() throws Exception {
    check("a,b & 1,x & ,", "a BIGINT|b VARCHAR & 1|x & null|null", "no note", "skipLines=none");
  }
}
