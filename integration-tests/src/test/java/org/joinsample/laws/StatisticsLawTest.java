package org.joinsample.laws;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.joinsample.SampleMethod;
import org.joinsample.statistics.KeyCounts;
import org.joinsample.testing.Database;
import org.joinsample.testing.Fairness;
import org.joinsample.testing.MemoryTable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Law 8, and law 5 under it: statistics change the scans, and never the rows. */
class StatisticsLawTest {
  /** Too many rows to be kept, so that a plain table is scanned twice. */
  private static final int ROWS = 60_000;

  private final StatisticsTable a =
      new StatisticsTable(ROWS, id -> id % 7 == 0 ? id % 300 : id % 3);
  private final StatisticsTable b = new StatisticsTable(400, id -> id % 200);
  private final Database database = Database.open().with("a", a).with("b", b);

  @AfterEach
  void close() {
    database.close();
  }

  private static String sql(SampleMethod method) {
    return "SELECT a.id, b.id, SAMPLE_WEIGHT() FROM a JOIN b ON a.k = b.k TABLESAMPLE JOIN "
        + method
        + " 300 REPEATABLE (9)";
  }

  private List<List<Object>> withoutStatistics(SampleMethod method) {
    List<List<Object>> rows = database.rows(sql(method));
    assertThat(a.takeScans()).isEqualTo(2);
    b.takeScans();
    return rows;
  }

  @ParameterizedTest
  @EnumSource(SampleMethod.class)
  void rightCountsSaveAScan(SampleMethod method) {
    List<List<Object>> expected = withoutStatistics(method);
    a.counts = KeyCounts.ofAllKeys(a.trueCounts());
    assertThat(database.explain(sql(method))).contains("statistics=[table's counts; scan]");
    assertThat(database.rows(sql(method))).isEqualTo(expected);
    assertThat(a.takeScans()).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource(SampleMethod.class)
  void wrongCountsAreReplaced(SampleMethod method) {
    List<List<Object>> expected = withoutStatistics(method);
    List<Consumer<Map<List<Object>, Long>>> damages =
        List.of(
            counts -> counts.merge(List.of(1), 1L, Long::sum),
            counts -> counts.merge(List.of(1), -1L, Long::sum),
            counts -> counts.remove(List.of(0)),
            counts -> counts.put(List.of(-5), 3L),
            counts -> counts.put(List.of(1), -3L),
            counts -> counts.put(List.of("one"), 3L),
            Map::clear);
    try (Database.Prepared prepared = database.prepare(sql(method))) {
      for (Consumer<Map<List<Object>, Long>> damage : damages) {
        Map<List<Object>, Long> counts = a.trueCounts();
        damage.accept(counts);
        for (KeyCounts offered :
            List.of(
                KeyCounts.ofAllKeys(counts),
                KeyCounts.ofAllKeys(counts).withVersion("old"),
                KeyCounts.ofFrequentKeys(counts))) {
          a.counts = offered;
          assertThat(prepared.rows()).isEqualTo(expected);
        }
      }
    }
  }

  @Test
  void countsThatAreFarTooHighDoNotGetAQueryRefused() {
    b.counts = KeyCounts.ofAllKeys(Map.of(List.of(0), 1L << 45));
    assertThat(
            database.rows(
                "SELECT * FROM b x JOIN b y ON x.k = y.k TABLESAMPLE JOIN GROUP 50 PERCENT"))
        .hasSize(400);
  }

  @Test
  void currentCountsAreStillCheckedWhenTheTableIsScanned() {
    List<List<Object>> expected = withoutStatistics(SampleMethod.GROUP);
    a.version = 1;
    a.counts = KeyCounts.ofAllKeys(Map.of(List.of(0), 5L)).withVersion(1);
    assertThat(database.rows(sql(SampleMethod.GROUP))).isEqualTo(expected);
  }

  @ParameterizedTest
  @EnumSource(SampleMethod.class)
  void currentCountsAndIndexesNeedNoScan(SampleMethod method) {
    List<List<Object>> expected = withoutStatistics(method);
    offerEverything(a);
    offerEverything(b);
    assertThat(database.rows(sql(method))).isEqualTo(expected);
    assertThat(a.takeScans() + b.takeScans()).isZero();
    assertThat(b.lookUps).isEqualTo(expected.stream().map(row -> row.get(1)).distinct().count());
  }

  private static void offerEverything(StatisticsTable table) {
    table.version = "v1";
    table.counts = KeyCounts.ofAllKeys(table.trueCounts()).withVersion("v1");
    table.index("v1", UnaryOperator.identity());
  }

  @Test
  void anOutdatedOrBrokenIndexIsNotBelieved() {
    List<List<Object>> expected = withoutStatistics(SampleMethod.GROUP);
    offerEverything(a);
    a.index("v0", Lists::reverse);
    assertThat(database.rows(sql(SampleMethod.GROUP))).isEqualTo(expected);
    assertThat(a.lookUps).isZero();
    a.index("v1", rows -> rows.subList(0, 100));
    assertThat(database.rows(sql(SampleMethod.GROUP))).isEqualTo(expected);
  }

  @Test
  void aVersionGetsCountsCachedUntilItChanges() {
    List<List<Object>> expected = withoutStatistics(SampleMethod.STRAT);
    a.version = 1;
    for (int scans : new int[] {2, 1, 1}) {
      assertThat(database.rows(sql(SampleMethod.STRAT))).isEqualTo(expected);
      assertThat(a.takeScans()).isEqualTo(scans);
    }
    String size = "SELECT SUM(SAMPLE_WEIGHT()) FROM a JOIN b ON a.k = b.k TABLESAMPLE JOIN STRAT 1";
    double before = database.number(size);
    a.add(0);
    a.version = 2;
    assertThat(database.number(size)).isEqualTo(before + 2);
  }

  @Test
  void theCacheCanBeTurnedOff() {
    a.version = 1;
    try (Database uncached = Database.open("statisticsCache=false").with("a", a).with("b", b)) {
      uncached.rows(sql(SampleMethod.STRAT));
      uncached.rows(sql(SampleMethod.STRAT));
      assertThat(a.takeScans()).isEqualTo(4);
    }
  }

  @Test
  void frequentKeysLeaveOnlyTheirOwnRowsToASecondScan() {
    a.counts = KeyCounts.ofFrequentKeys(Maps.filterValues(a.trueCounts(), count -> count > 1000));
    String sql = "SELECT a.id FROM a JOIN b ON a.k = b.k TABLESAMPLE JOIN GROUP 300";
    assertThat(database.rows(sql)).hasSize(300);
    assertThat(a.takeScans()).isEqualTo(2);
    assertThat(database.rows(sql + " WHERE b.k > 2")).hasSize(300);
    assertThat(a.takeScans()).isEqualTo(1);
  }

  @Test
  void aSortedTableWithCurrentCountsIsReadOnlyAsFarAsNeeded() {
    StatisticsTable sorted = new StatisticsTable(ROWS, id -> id / 10);
    String sql =
        "SELECT s.id, b.id FROM s JOIN b ON s.k = b.k TABLESAMPLE JOIN GROUP 50 REPEATABLE (1)";
    List<List<Object>> expected = database.with("s", sorted).rows(sql);
    sorted.sorted = true;
    sorted.version = 1;
    sorted.counts = KeyCounts.ofAllKeys(sorted.trueCounts()).withVersion(1);
    sorted.rowsRead = 0;
    assertThat(database.explain(sql)).contains("table's counts (sorted)");
    assertThat(database.rows(sql)).isEqualTo(expected);
    assertThat(sorted.rowsRead).isLessThan(ROWS / 10);
  }

  /** The harness's assertions have a false-alarm rate of 1e-6 each. */
  @ParameterizedTest
  @CsvSource({
    "GROUP, counts, Group-Sample-Enhanced",
    "GROUP, index, Stream-Sample-Enhanced",
    "GROUP, frequent, Frequency-Partition-Sample-Enhanced",
    "STRAT, index, StratJoin"
  })
  void eachAlgorithmIsReachedBySqlAndIsFair(SampleMethod method, String known, String algorithm) {
    StatisticsTable left = new StatisticsTable(10, id -> Math.max(0, id - 5));
    StatisticsTable right = new StatisticsTable(8, id -> id % 2 == 0 ? 0 : id / 2);
    switch (known) {
      case "counts" -> right.counts = KeyCounts.ofAllKeys(right.trueCounts());
      case "frequent" -> right.counts = KeyCounts.ofFrequentKeys(Map.of(List.of(0), 5));
      default -> List.of(left, right).forEach(StatisticsLawTest::offerEverything);
    }
    database.with("a", left).with("b", right);
    String sql = SkewedTables.sample(SkewedTables.JOIN, method + " 9");
    assertThat(database.explain(sql)).contains("algorithm=[" + algorithm + "]");
    List<List<Object>> join =
        database.rows("SELECT a.id, b.id, a.k, b.k FROM " + SkewedTables.JOIN);
    Fairness<List<Object>> fairness =
        database.fairness(join, 3000, sql).assertEqualChances(9, false);
    if (method == SampleMethod.GROUP) {
      fairness.assertEqualPairChances(9, false);
    }
  }

  /** A table whose rows are a function of how often it has been scanned. */
  private static MemoryTable changing(IntFunction<List<Object[]>> rowsOfScan) {
    AtomicInteger scans = new AtomicInteger();
    return new MemoryTable("id INTEGER, k INTEGER", List.of()) {
      @Override
      public Enumerable<Object[]> scan(DataContext context) {
        return Linq4j.asEnumerable(rowsOfScan.apply(scans.getAndIncrement()));
      }
    };
  }

  private static List<Object[]> rows(int size, IntUnaryOperator keyOf) {
    return IntStream.range(0, size)
        .mapToObj(id -> new Object[] {id, keyOf.applyAsInt(id)})
        .toList();
  }

  @Test
  void anInputThatChangesIsReadOnceAndKept() {
    database.with("a", changing(scan -> rows(ROWS + scan, id -> scan)));
    List<List<Object>> sample =
        database.rows(
            "SELECT a.k, b.k, SAMPLE_WEIGHT() FROM a JOIN b ON a.k = b.k TABLESAMPLE JOIN GROUP 10");
    assertThat(sample).hasSize(10).containsOnly(List.of(2, 2, 2 * (ROWS + 2) / 10.0));
  }

  @Test
  void anInputMayComeInAnotherOrderTheSecondTime() {
    List<Object[]> rows = rows(ROWS, id -> id % 50);
    database.with("a", changing(scan -> scan % 2 == 0 ? rows : Lists.reverse(rows)));
    assertThat(
            database.rows(
                "SELECT a.id % 50, b.k FROM a JOIN b ON a.k = b.k TABLESAMPLE JOIN STRAT 500"))
        .hasSize(500)
        .allMatch(row -> row.get(0).equals(row.get(1)));
  }

  @Test
  void anInputThatCanBeReadOnlyOnceFailsAndSaysSo() {
    database.with("a", changing(scan -> rows(scan == 0 ? ROWS : 0, id -> 0)));
    SQLException error = database.error(sql(SampleMethod.GROUP));
    assertThat(error.getSQLState()).isEqualTo("40001");
    assertThat(error.getMessage()).startsWith("Input #0 changed");
  }

  @Test
  void aRandomFilterIsAppliedOnce() {
    String sql =
        "SELECT r.k, b.k FROM (SELECT * FROM a WHERE RAND() < 0.9) r JOIN b ON r.k = b.k TABLESAMPLE JOIN GROUP 100";
    assertThat(database.rows(sql)).hasSize(100).allMatch(row -> row.get(0).equals(row.get(1)));
    assertThat(a.takeScans()).isEqualTo(1);
  }
}
