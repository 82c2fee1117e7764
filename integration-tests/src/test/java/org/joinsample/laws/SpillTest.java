package org.joinsample.laws;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.joinsample.SampleMethod;
import org.joinsample.oracle.Oracle;
import org.joinsample.testing.Database;
import org.joinsample.testing.Fairness;
import org.joinsample.testing.MemoryTable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Keys that do not fit in memory. Each assertion of the harness has a false-alarm rate of 1e-6, and
 * so has each check of coverage.
 */
class SpillTest {
  private static final int ROWS = 4000;

  /** Ten hot keys with 40 rows each, and then keys with two. */
  private static final Map<String, MemoryTable> TABLES =
      Map.of(
          "t",
              MemoryTable.of(
                  "id INTEGER, k INTEGER, s VARCHAR",
                  ROWS,
                  id -> new Object[] {id, key(id), id % 500 == 7 ? null : "é" + key(id)}),
          "few", MemoryTable.of("id INTEGER, k INTEGER", 6, id -> new Object[] {id, id % 3}));

  private final Database tight = Database.open("memoryLimit=340K").with(TABLES);

  private static int key(int id) {
    return id < 400 ? id % 10 : id / 2;
  }

  @AfterEach
  void close() {
    tight.close();
  }

  private void assertSpilled() throws SQLException {
    assertThat((Throwable) tight.connection().getWarnings())
        .hasMessageContaining("counted in parts");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "t a JOIN t b ON a.k = b.k",
        "t a FULL JOIN t b ON a.k = b.k + 300",
        "t a JOIN t b ON a.s = b.s"
      })
  void stratGivesEachKeyItsShare(String from) throws SQLException {
    List<List<Object>> join = Oracle.rows(TABLES, "SELECT a.id, b.id, a.k, b.k FROM " + from);
    Fairness<List<Object>> fairness =
        tight
            .fairness(join, 60, SkewedTables.sample(from, "STRAT 200"))
            .assertEqualChances(200, false)
            .assertUnbiased(row -> row.get(2) == null ? -1 : (Integer) row.get(2) % 5);
    assertSpilled();
    Multiset<Object> sizes = HashMultiset.create(Lists.transform(join, row -> row.subList(2, 4)));
    for (List<Fairness.Weighted<List<Object>>> sample : fairness.samples()) {
      Multiset<Object> drawn =
          HashMultiset.create(Lists.transform(sample, row -> row.row().subList(2, 4)));
      for (Object key : sizes.elementSet()) {
        assertThat(Math.abs(drawn.count(key) - 200.0 * sizes.count(key) / join.size()))
            .isLessThan(1);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"t a JOIN t b ON a.k = b.k", "t a LEFT JOIN t b ON a.k = b.k + 300"})
  void maxRandDrawsEachRowWithTheChanceOfItsWeight(String from) throws SQLException {
    List<List<Object>> join = Oracle.rows(TABLES, "SELECT a.id, b.id, a.k, b.k FROM " + from);
    Fairness<List<Object>> fairness =
        tight
            .fairness(join, 60, SkewedTables.sample(from, "MAXRAND 150"))
            .assertChancesMatchWeights()
            .assertUnbiased(row -> (Integer) row.get(2) % 5);
    assertSpilled();
    assertThat(fairness.samples().stream().mapToInt(List::size).average().orElseThrow())
        .isBetween(135.0, 165.0);
  }

  @ParameterizedTest
  @EnumSource(SampleMethod.class)
  void anInputThatIsNotSplitIsInEveryPart(SampleMethod method) throws SQLException {
    String from = " FROM t a JOIN t b ON a.k = b.k JOIN few c ON c.k = MOD(b.k, 3)";
    String columns = "SELECT a.id, b.id, c.id";
    tight
        .fairness(
            Oracle.rows(TABLES, columns + from),
            40,
            columns
                + ", SAMPLE_WEIGHT()"
                + from
                + " TABLESAMPLE JOIN "
                + method
                + " 100 REPEATABLE (?)")
        .assertChancesMatchWeights()
        .assertUnbiased(row -> row.get(2));
    assertSpilled();
  }

  /** Intervals that cover 93% of the time miss more than 14 of 50 with a chance below 1e-6. */
  @ParameterizedTest
  @EnumSource(SampleMethod.class)
  void marginsHold(SampleMethod method) throws SQLException {
    String from = " FROM t a JOIN t b ON a.k = b.k";
    double truth =
        ((Number) Oracle.rows(TABLES, "SELECT SUM(a.id)" + from).get(0).get(0)).doubleValue();
    try (Database.Prepared prepared =
        tight.prepare(
            "SELECT SAMPLE_SUM(a.id), SAMPLE_SUM_MARGIN(a.id)"
                + from
                + " TABLESAMPLE JOIN "
                + method
                + " 200 REPEATABLE (?)")) {
      List<List<Object>> results =
          LongStream.range(0, 50).mapToObj(seed -> prepared.rows(seed).get(0)).toList();
      assertThat(results).allMatch(row -> (Double) row.get(1) < truth / 2);
      assertThat(
              results.stream()
                  .filter(row -> Math.abs((Double) row.get(0) - truth) > (Double) row.get(1)))
          .hasSizeLessThanOrEqualTo(14);
    }
    assertSpilled();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void noFileStaysOpen() throws IOException {
    tight.rows("SELECT a.id FROM t a JOIN t b ON a.k = b.k TABLESAMPLE JOIN STRAT 5");
    assertThat(
            tight
                .error(
                    "SELECT a.id FROM t a JOIN t b ON a.k = b.k + 1 / (3999 - b.id) TABLESAMPLE JOIN STRAT 5")
                .getSQLState())
        .isEqualTo("22012");
    List<String> open = new ArrayList<>();
    for (File link : new File("/proc/self/fd").listFiles()) {
      open.add(link.getCanonicalPath());
    }
    assertThat(open).noneMatch(path -> path.contains(".keys"));
    assertThat(new File(System.getProperty("java.io.tmpdir")).list())
        .noneMatch(name -> name.matches("joinsample.*\\.keys"));
  }

  /** No number of keys is too many to count at once, and yet too few to spill. */
  @ParameterizedTest
  @EnumSource(SampleMethod.class)
  void everyNumberOfKeysIsSampled(SampleMethod method, @TempDir Path folder) throws IOException {
    for (int keys = 3000; keys < 6500; keys += 170) {
      MemoryTable table =
          MemoryTable.of(
              "id INTEGER, k BIGINT", keys, id -> new Object[] {id, id * 7919L % 100_003 * 1000});
      Files.write(
          folder.resolve("f.csv"),
          Stream.concat(
                  Stream.of("id,k"),
                  IntStream.range(0, keys).mapToObj(id -> id + "," + id * 7919L % 100_003 * 1000))
              .toList());
      try (Database database = Database.open("memoryLimit=1M;data=" + folder).with("t", table)) {
        for (String from : List.of("t a JOIN t b", "f a JOIN t b", "f a JOIN f b")) {
          assertThat(
                  database.rows(
                      "SELECT a.id, b.id FROM "
                          + from
                          + " ON a.k = b.k TABLESAMPLE JOIN "
                          + method
                          + " 60 REPEATABLE (1)"))
              .isNotEmpty()
              .allMatch(
                  row -> ((Number) row.get(0)).intValue() == ((Number) row.get(1)).intValue());
        }
      }
    }
  }
}
