package org.joinsample.sql;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.util.List;
import org.joinsample.testing.Database;
import org.joinsample.testing.MemoryTable;
import org.joinsample.testing.SmallTables;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Words that standard SQL reserves serve as names without quotes. */
class NamesTest {
  private static final String WORDS =
      "date time timestamp year month day hour minute second value count open close user rank position language result start"
          + " method period min max sum avg power range rows row system match member partition percent precision interval new old"
          + " next current filter over local return search scope condition function identity module stream measure pattern uuid"
          + " datetime pi floor lead element empty one per running escape real character corr";

  static List<String> words() {
    return Splitter.on(' ').splitToList(WORDS);
  }

  @ParameterizedTest
  @MethodSource("words")
  void aWordIsAColumnAndAnAlias(String word) {
    MemoryTable table =
        MemoryTable.of("id INTEGER, " + word + " INTEGER", 2, id -> new Object[] {id, 7});
    try (Database database = Database.open().with("t", table).with(word, table)) {
      for (String query :
          List.of(
              "SELECT #, MAX(t.#) * # FROM t WHERE # > 0 AND (#) IN (7, #) GROUP BY # HAVING # = 7 ORDER BY # DESC",
              "SELECT DISTINCT id * 0 + 7 AS #, 7 * SUM(#) OVER (PARTITION BY #, id ORDER BY #) FROM t ORDER BY #",
              "SELECT #.#, v.# FROM (SELECT 49 #) v, # WHERE id = 0",
              "SELECT #, a.# * b.# FROM t a JOIN t b USING (#, id) TABLESAMPLE JOIN STRAT 1",
              "SELECT *, (SELECT # * 7) FROM (SELECT # FROM t JOIN (VALUES (0)) v (z) ON id = z AND # = 7) w")) {
        String sql = query.replace("#", word);
        assertThat(database.rows(sql).toString()).as(sql).isEqualTo("[[7, 49]]");
      }
    }
  }

  @Test
  void anyWordIsANameAfterAsOrADot() {
    try (Database database = Database.open()) {
      assertThat(database.rows("SELECT t.end - t.order FROM (SELECT 5 AS end, 2 AS order) t"))
          .containsExactly(List.of(3));
    }
  }

  @Test
  void aFunctionWithoutParenthesesStillWorksWhereNoColumnHasItsName() {
    try (Database database = Database.open().with(SmallTables.all())) {
      assertThat(database.rows("SELECT pi, user FROM b")).containsExactly(List.of(Math.PI, "sa"));
      assertThat(database.rows("SELECT pi, user FROM logins")).containsExactly(List.of(3, "ann"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "SELECT lenght('a'); LENGTH",
        "SELECT levenstein('a', 'b'); LEVENSHTEIN",
        "SELECT sample_cuont(*) FROM routes; SAMPLE_COUNT",
        "SELECT * FROM rutes; routes",
        "SELECT * FROM files.airport; airports",
        "WITH trips AS (SELECT 1) SELECT * FROM trip; trips"
      })
  void anUnknownNameGetsTheNearestAsAHint(String sql, String name) {
    try (Database database = Database.open("demo=true")) {
      assertThat(database.error(sql).getMessage())
          .startsWith("From line 1")
          .endsWith("; did you mean '" + name + "'?");
    }
  }

  @Test
  void aNameThatIsNearNothingGetsNoHint() {
    try (Database database = Database.open("demo=true")) {
      assertThat(database.error("SELECT * FROM xyz").getMessage())
          .endsWith("Object 'xyz' not found");
    }
  }
}
