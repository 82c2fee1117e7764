package org.joinsample.laws;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.UnaryOperator;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.DelegatingEnumerator;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.joinsample.SampleMethod;
import org.joinsample.columnar.ColumnSource;
import org.joinsample.columnar.ColumnWriter;
import org.joinsample.columnar.ColumnarTable;
import org.joinsample.statistics.KeyCounts;
import org.joinsample.testing.Database;
import org.joinsample.testing.MemoryTable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What each way to fetch reads, and what a sample holds while it is read. */
class FetchTest {
  private static final int ROWS = 60_000;
  private static final String SAMPLE =
      "SELECT a.id, b.id FROM a JOIN b ON a.k = b.k TABLESAMPLE JOIN GROUP 300 REPEATABLE (9)";

  private final StatisticsTable a =
      new StatisticsTable(ROWS, id -> id % 7 == 0 ? id % 300 : id % 3);
  private final StatisticsTable b = new StatisticsTable(400, id -> id % 200);
  private final Database database = Database.open().with("a", a).with("b", b);

  @AfterEach
  void close() {
    database.close();
  }

  private void offerIndex() {
    a.version = 1;
    a.counts = KeyCounts.ofAllKeys(a.trueCounts()).withVersion(1);
    a.index(1, UnaryOperator.identity());
  }

  private int rowsReadBy(String sql, String algorithm) throws SQLException {
    assertThat(database.explain(sql)).contains("algorithm=[" + algorithm + "]");
    a.rowsRead = 0;
    database.rows(sql);
    assertThat((Throwable) database.connection().getWarnings()).isNull();
    return a.rowsRead;
  }

  @Test
  void streamSampleSavesBothScans() throws SQLException {
    assertThat(rowsReadBy(SAMPLE, "Group-Sample-Enhanced")).isEqualTo(2 * ROWS);
    offerIndex();
    assertThat(rowsReadBy(SAMPLE, "Stream-Sample-Enhanced")).isZero();
    assertThat(a.lookUps).isBetween(1, 300);
  }

  @Test
  void frequencyPartitionSavesTheSecondScanForRareKeys() throws SQLException {
    String rare = SAMPLE + " WHERE b.k > 2";
    assertThat(rowsReadBy(rare, "Group-Sample-Enhanced")).isEqualTo(2 * ROWS);
    a.counts = KeyCounts.ofFrequentKeys(Maps.filterValues(a.trueCounts(), count -> count > 1000));
    assertThat(rowsReadBy(rare, "Frequency-Partition-Sample-Enhanced")).isEqualTo(ROWS);
  }

  @Test
  void aFallbackIsAnnouncedAndChangesNoRow() throws SQLException {
    List<List<Object>> expected = database.rows(SAMPLE);
    offerIndex();
    try (Database.Prepared prepared = database.prepare(SAMPLE)) {
      a.index(0, UnaryOperator.identity());
      assertThat(prepared.rows()).isEqualTo(expected);
      assertThat((Throwable) database.connection().getWarnings())
          .hasMessageContaining("Input #0 is scanned");
    }
    database.connection().clearWarnings();
    a.version = null;
    a.counts = KeyCounts.ofFrequentKeys(Map.of(List.of(0), 1));
    try (Database.Prepared prepared = database.prepare(SAMPLE)) {
      a.counts = null;
      assertThat(prepared.rows()).isEqualTo(expected);
      assertThat((Throwable) database.connection().getWarnings())
          .hasMessageContaining("no longer names");
    }
  }

  @Test
  void anIndexIsAskedOnlyForTheRowsThatAreRead() throws SQLException {
    String sql =
        "SELECT a.id FROM a JOIN b ON a.k = b.k TABLESAMPLE JOIN GROUP 50000 REPEATABLE (1)";
    List<List<Object>> expected = database.rows(sql);
    offerIndex();
    try (Database tight = Database.open("memoryLimit=2M").with("a", a).with("b", b)) {
      assertThat(tight.rows(sql + " LIMIT 5")).isEqualTo(expected.subList(0, 5));
      assertThat(a.lookUps).isLessThan(5000);
      assertThat(tight.rows(sql)).isEqualTo(expected);
    }
  }

  /**
   * A table with a scan and with columns, which counts the values that are read from each column.
   */
  private static final class Columns extends MemoryTable implements ColumnarTable, ColumnSource {
    final AtomicIntegerArray reads = new AtomicIntegerArray(5);

    Columns(MemoryTable same) {
      super(TYPES, same.scan(null).toList());
    }

    @Override
    public ColumnSource open() {
      return this;
    }

    @Override
    public long rowCount() {
      return rows.size();
    }

    @Override
    public void read(int column, long[] positions, int count, ColumnWriter values) {
      reads.addAndGet(column, count);
      for (int i = 0; i < count; i++) {
        Object value = rows.get((int) positions[i])[column];
        if (value instanceof Integer number) {
          values.setLong(i, number);
        } else if (value instanceof Double number) {
          values.setDouble(i, number);
        } else {
          values.setObject(i, value);
        }
      }
    }
  }

  private static final String TYPES =
      "id INTEGER, k INTEGER, x DOUBLE, note VARCHAR, price DECIMAL 9 2";

  private static MemoryTable wide() {
    return MemoryTable.of(
        TYPES,
        20_000,
        id ->
            new Object[] {
              id,
              id % 11 == 0 ? null : id % 90,
              id / 3.0,
              id % 5 == 0 ? null : "x".repeat(200) + id % 70,
              BigDecimal.valueOf(id % 400, 2)
            });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "JOIN w b ON a.k = b.k",
        "FULL JOIN w b ON a.k = b.k + 60",
        "JOIN w b ON a.note = b.note AND a.x < b.x",
        "JOIN w b ON a.price = b.price AND b.id > 70"
      })
  void aHostsColumnsGiveTheRowsOfItsScan(String join) {
    Columns columns = new Columns(wide());
    try (Database byColumn = Database.open().with("w", columns)) {
      for (SampleMethod method : SampleMethod.values()) {
        String sql =
            "SELECT a.*, b.x + 1, b.note FROM w a "
                + join
                + " TABLESAMPLE JOIN "
                + method
                + " 200 REPEATABLE (3)";
        assertThat(byColumn.rows(sql)).isNotEmpty().isEqualTo(database.with("w", wide()).rows(sql));
      }
      assertThat(columns.takeScans()).isZero();
    }
  }

  @Test
  void aSampleHoldsItsRanksAndNotItsValues() {
    try (Database tight = Database.open("memoryLimit=4M").with("w", new Columns(wide()))) {
      assertThat(
              tight.number(
                  "SELECT SUM(CHAR_LENGTH(COALESCE(a.note, b.note))) FROM w a JOIN w b ON a.k = b.k TABLESAMPLE JOIN GROUP 150000"))
          .isGreaterThan(20e6);
    }
  }

  @Test
  void aClauseThatIsReadTwiceFetchesOnlyTheColumnsOfItsReaders() {
    Columns columns = new Columns(wide());
    database
        .with("w", columns)
        .rows(
            "WITH s AS (SELECT a.* FROM w a JOIN b ON a.k = b.k TABLESAMPLE JOIN GROUP 50) SELECT MAX(id) FROM s UNION ALL SELECT MAX(x) FROM s");
    assertThat(columns.reads.get(0) * columns.reads.get(2)).isPositive();
    assertThat(columns.reads.get(3) + columns.reads.get(4)).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "TABLESAMPLE JOIN STRAT 5",
        "TABLESAMPLE JOIN GROUP 5 WHERE x.id > 3",
        "AND x.id + y.id > 0 OR x.id < 0 TABLESAMPLE JOIN GROUP 5",
        ""
      })
  void noScanIsAskedForARowAfterItsLast(String rest) {
    MemoryTable strict =
        new MemoryTable("id INTEGER, k INTEGER", List.of()) {
          @Override
          public Enumerable<Object[]> scan(DataContext context) {
            return new AbstractEnumerable<>() {
              @Override
              public Enumerator<Object[]> enumerator() {
                return new DelegatingEnumerator<>(b.scan(context).enumerator()) {
                  private boolean more = true;

                  @Override
                  public boolean moveNext() {
                    assertThat(more).as("moveNext after false").isTrue();
                    more = super.moveNext();
                    return more;
                  }
                };
              }
            };
          }
        };
    assertThat(
            database
                .with("s", strict)
                .rows("SELECT x.id, y.id FROM s x JOIN s y ON x.k = y.k " + rest))
        .isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT id, note FROM w ORDER BY x DESC",
        "SELECT p.note, q.note FROM w p JOIN w q ON p.id = q.id",
        "SELECT note, RANK() OVER (ORDER BY x) FROM w"
      })
  void sortedAndHashedRowsAreChargedUntilTheirResultCloses(String sql) throws SQLException {
    try (Database tight = Database.open("memoryLimit=15M").with("w", wide())) {
      try (Statement first = tight.connection().createStatement()) {
        assertThat(first.executeQuery(sql).next()).isTrue();
        assertThat(tight.error(sql).getSQLState()).isEqualTo("53200");
      }
      assertThat(
              tight
                  .error(
                      "SELECT * FROM ("
                          + sql
                          + " LIMIT 19000) s (u, v) WHERE 1 / (CHAR_LENGTH(CAST(u AS VARCHAR)) / 1000) > 0")
                  .getSQLState())
          .isEqualTo("22012");
      assertThat(tight.rows(sql)).hasSize(20_000);
    }
  }
}
