package org.joinsample.laws;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import org.joinsample.SampleMethod;
import org.joinsample.testing.Database;
import org.joinsample.testing.Fairness;
import org.joinsample.testing.MemoryTable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Laws 5 and 6. Where two samples must differ, the chance that they agree is below 1e-20. */
class RepeatabilityLawTest {
  private static final String TRIPS = "routes a JOIN routes b ON a.destination = b.origin";
  private static final Database DEMO = Database.open("demo=true");

  @AfterAll
  static void close() {
    DEMO.close();
  }

  private static List<List<Object>> firstTwo(List<List<Object>> rows) {
    return rows.stream().map(row -> row.subList(0, 2)).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        TRIPS + " TABLESAMPLE JOIN STRAT 50 REPEATABLE (7)",
        TRIPS
            + " TABLESAMPLE JOIN GROUP 50 REPEATABLE (7) WHERE a.flights > 100 AND b.origin IN (SELECT iata FROM airports WHERE state = 'CA')",
        TRIPS + " TABLESAMPLE JOIN MAXRAND 400 INPUT ROWS REPEATABLE (-9223372036854775808)",
        TRIPS + " AND a.flights + b.flights > 3000 TABLESAMPLE JOIN GROUP 50 REPEATABLE (7)",
        "routes a LEFT JOIN routes b ON a.destination = b.origin AND b.flights > 9 * a.flights TABLESAMPLE JOIN STRAT 50 REPEATABLE (7)",
        "routes a JOIN (SELECT r.*, p.state FROM routes r JOIN airports p ON r.origin = p.iata) b ON a.destination = b.origin TABLESAMPLE JOIN GROUP 50 REPEATABLE (7)",
        TRIPS + " TABLESAMPLE JOIN GROUP 50 REPEATABLE (7) WHERE a.origin = 'SFO' AND RAND(1) < 2"
      })
  void aSeedGivesTheSameRowsWhateverTheColumnsThreadsOrCache(String from) {
    List<List<Object>> expected = DEMO.rows("SELECT a.origin, b.destination FROM " + from);
    assertThat(expected).hasSizeGreaterThan(20);
    for (int run = 0; run < 2; run++) {
      assertThat(firstTwo(DEMO.rows("SELECT a.origin, b.destination, a.*, b.* FROM " + from)))
          .isEqualTo(expected);
    }
    try (Database other = Database.open("demo=true;threads=1;statisticsCache=false")) {
      assertThat(firstTwo(other.rows("SELECT a.origin, b.destination, b.flights FROM " + from)))
          .isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @EnumSource(SampleMethod.class)
  void aFileAndTheSameRowsInMemoryGiveTheSameSample(SampleMethod method) {
    List<Object[]> rows = DEMO.rows("SELECT * FROM routes").stream().map(List::toArray).toList();
    String sql = "SELECT * FROM " + TRIPS + " TABLESAMPLE JOIN " + method + " 200 REPEATABLE (3)";
    try (Database memory =
        Database.open()
            .with(
                "routes",
                new MemoryTable("origin VARCHAR, destination VARCHAR, flights BIGINT", rows))) {
      assertThat(memory.rows(sql)).isNotEmpty().isEqualTo(DEMO.rows(sql));
    }
  }

  @Test
  void aLargeSampleDoesNotDependOnTheThreads() {
    String sql =
        "SELECT a.flights, b.flights FROM "
            + TRIPS
            + " TABLESAMPLE JOIN STRAT 100000 REPEATABLE (1)";
    try (Database one = Database.open("demo=true;threads=1");
        Database many = Database.open("demo=true;threads=8")) {
      assertThat(many.rows(sql).equals(one.rows(sql))).isTrue();
    }
  }

  /** Two independent samples of 4 of 35 rows share none with a known chance. False alarms: 1e-6. */
  @Test
  void neighbouringSeedsAreUnrelated() {
    try (Database database = SkewedTables.open();
        Database.Prepared sample =
            database.prepare(SkewedTables.sample(SkewedTables.JOIN, "GROUP 4"))) {
      int pairs = 3000;
      long disjoint =
          LongStream.range(0, pairs)
              .filter(i -> Collections.disjoint(sample.rows(2 * i), sample.rows(2 * i + 1)))
              .count();
      Fairness.check(
          "a disjoint pair", disjoint, pairs, 31.0 * 30 * 29 * 28 / (35 * 34 * 33 * 32), 1);
    }
  }

  @Test
  void aSampleOfASampleWithTheSameSeedIsFair() {
    try (Database database = SkewedTables.open().with("unit", MemoryTable.withKeyCounts(1))) {
      String inner =
          "SELECT a.id AS x, b.id AS y FROM "
              + SkewedTables.JOIN
              + " TABLESAMPLE JOIN GROUP 2 REPEATABLE (?)";
      String sql =
          "SELECT x, y, 1e0 FROM ("
              + inner
              + ") s JOIN unit ON s.x >= unit.k TABLESAMPLE JOIN GROUP 1 REPEATABLE (?)";
      try (Database.Prepared prepared = database.prepare(sql)) {
        Fairness.of(
                firstTwo(SkewedTables.join(SkewedTables.JOIN)),
                6000,
                seed -> Database.weighted(prepared.rows(seed, seed)))
            .assertEqualChances(1, false);
      }
    }
  }

  @Test
  void everyExecutionWithoutASeedDrawsAnew() {
    try (Database.Prepared prepared =
        DEMO.prepare("SELECT * FROM " + TRIPS + " TABLESAMPLE JOIN GROUP 20")) {
      assertThat(prepared.rows()).hasSize(20).isNotEqualTo(prepared.rows());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        " WHERE RAND() < 0.5",
        " WHERE a.origin IN (SELECT iata FROM airports WHERE RAND() < 0.5)"
      })
  void aCteThatIsReadTwiceIsOneSample(String where) {
    String with =
        "WITH s AS (SELECT a.origin AS x, a.destination AS y, b.destination AS z FROM "
            + TRIPS
            + " TABLESAMPLE JOIN GROUP 30"
            + where
            + ") ";
    assertThat(DEMO.number(with + "SELECT COUNT(*) FROM (SELECT * FROM s UNION SELECT * FROM s)"))
        .isEqualTo(30);
    assertThat(DEMO.number(with + "SELECT COUNT(*) FROM s WHERE z IN (SELECT z FROM s)"))
        .isEqualTo(30);
  }

  @Test
  void twoClausesThatAreSpeltAlikeAreIndependent() {
    String sample = "SELECT * FROM " + TRIPS + " TABLESAMPLE JOIN GROUP 30";
    assertThat(DEMO.rows("(" + sample + ") UNION (" + sample + ")")).hasSizeGreaterThan(45);
  }

  @Test
  void aViewThatIsReadTwiceIsOneSample(@TempDir Path folder) throws IOException {
    String view =
        "SELECT a.origin, a.destination, b.destination AS last FROM "
            + TRIPS
            + " TABLESAMPLE JOIN GROUP 30";
    Path model =
        Files.writeString(
            folder.resolve("model.json"),
            """
            {"version": "1.0", "defaultSchema": "v", "schemas": [{"name": "v", "tables": [
              {"name": "one", "type": "view", "path": ["files"], "sql": "%1$s"},
              {"name": "two", "type": "view", "path": ["files"], "sql": "%1$s"}]}]}
            """
                .formatted(view));
    try (Database database = Database.open("demo=true;model=" + model)) {
      assertThat(database.rows("SELECT * FROM \"one\" UNION SELECT * FROM \"one\"")).hasSize(30);
      assertThat(database.rows("SELECT * FROM \"one\" UNION SELECT * FROM two"))
          .hasSizeGreaterThan(45);
    }
  }

  @Test
  void statementsThatShareGeneratedCodeShareNoValuesOrState() {
    String sql =
        "SELECT a.id, b.id%s FROM t a JOIN t b ON a.k = b.k TABLESAMPLE JOIN GROUP %d REPEATABLE (%d)";
    MemoryTable table = MemoryTable.withKeyCounts(30, 20, 10);
    try (Database shared = Database.open().with("t", table)) {
      for (String more : List.of("", ", RAND(7)")) {
        for (int size = 1; size <= 3; size++) {
          String query = sql.formatted(more, size, 10 * size);
          try (Database fresh = Database.open().with("t", table)) {
            assertThat(shared.rows(query)).hasSize(size).isEqualTo(fresh.rows(query));
          }
        }
      }
    }
  }
}
