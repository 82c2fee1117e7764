package org.joinsample.laws;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.common.collect.Iterables;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.DelegatingEnumerator;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.Linq4j;
import org.joinsample.testing.Database;
import org.joinsample.testing.Fairness;
import org.joinsample.testing.MemoryTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Memory, cancelling and timeouts. */
class LimitsTest {
  private static final String PAIRS = "t a JOIN t b ON a.k = b.k";

  /** Ten hot keys with 40 rows each, and then keys with two. */
  private static MemoryTable manyKeys(int rows) {
    return MemoryTable.of(
        "id INTEGER, k INTEGER", rows, id -> new Object[] {id, id < 400 ? id % 10 : id / 2});
  }

  /** Each assertion of the harness has a false-alarm rate of 1e-6. */
  @ParameterizedTest
  @CsvSource({"JOIN, false", "FULL JOIN, true"})
  void groupPartitionsKeysThatDoNotFit(String type, boolean replace) {
    String from = "t a " + type + " t b ON a.k = b.k + " + (replace ? 3 : 0);
    try (Database database = Database.open("memoryLimit=400K").with("t", manyKeys(8000));
        Database roomy = Database.open().with("t", manyKeys(8000))) {
      List<List<Object>> join = roomy.rows("SELECT a.id, b.id, a.k, b.k FROM " + from);
      Fairness<List<Object>> fairness =
          database
              .fairness(
                  join,
                  100,
                  SkewedTables.sample(from, replace ? "GROUP 200 WITH REPLACEMENT" : "GROUP 200"))
              .assertEqualChances(200, replace)
              .assertUnbiased(
                  row ->
                      row.get(2) == null
                          ? -1
                          : (Integer) row.get(2) < 10 ? -2 : (Integer) row.get(2) % 5);
      assertThat(fairness.samples().get(0)).allMatch(row -> row.weight() == join.size() / 200.0);
    }
  }

  @Test
  void partitionsRepeatAndCoverFiles(@TempDir Path folder) throws IOException {
    Files.write(
        folder.resolve("t.csv"),
        Stream.concat(
                Stream.of("id,k"), IntStream.range(0, 30_000).mapToObj(id -> id + ",key" + id / 2))
            .toList());
    String sql =
        "SELECT a.id / 2, b.id / 2, SAMPLE_WEIGHT() FROM "
            + PAIRS
            + " TABLESAMPLE JOIN GROUP 1 PERCENT REPEATABLE (4)";
    try (Database database = Database.open("memoryLimit=2M;data=" + folder);
        Database roomy = Database.open("data=" + folder)) {
      List<List<Object>> rows = database.rows(sql);
      assertThat(rows)
          .hasSize(600)
          .allMatch(row -> row.get(0).equals(row.get(1)) && row.get(2).equals(100.0));
      assertThat(database.rows(sql)).isEqualTo(rows).isNotEqualTo(roomy.rows(sql));
    }
  }

  /** Tables grow by doubling, so the parts' memory depends on where their sizes fall. */
  @Test
  void groupGoesOnAtEveryNumberOfKeys(@TempDir Path folder) throws IOException {
    for (int keys = 3000; keys < 40_000; keys += keys / 6) {
      MemoryTable table =
          MemoryTable.of("id INTEGER, k BIGINT", keys, id -> new Object[] {id, id * 1_000_003L});
      Files.write(
          folder.resolve("f.csv"),
          Stream.concat(
                  Stream.of("id,k"),
                  IntStream.range(0, keys).mapToObj(id -> id + "," + id * 7919L % 100_003 * 1000))
              .toList());
      try (Database database = Database.open("memoryLimit=1M;data=" + folder).with("t", table)) {
        for (String from : List.of(PAIRS, "f a JOIN f b ON a.k = b.k")) {
          assertThat(
                  database.number(
                      "SELECT SAMPLE_COUNT(*) FROM " + from + " TABLESAMPLE JOIN GROUP 8"))
              .isEqualTo(keys);
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"STRAT 10, 8K", "MAXRAND 10, 8K", "GROUP 10, 8K", "GROUP 30000, 3M"})
  void whatCannotGoOnNamesTheLimit(String clause, String limit) {
    try (Database database = Database.open("memoryLimit=" + limit).with("t", manyKeys(20_000))) {
      SQLException error = database.error("SELECT * FROM " + PAIRS + " TABLESAMPLE JOIN " + clause);
      assertThat(error.getSQLState()).isEqualTo("53200");
      assertThat(error.getMessage()).contains("memoryLimit (" + limit + ")");
      assertThat(
              database.rows(
                  "SELECT * FROM " + PAIRS + " TABLESAMPLE JOIN STRAT 2 WHERE a.k = 1 AND b.k = 1"))
          .hasSize(2);
    }
  }

  @Test
  void aTableLargerThanTheLimitIsSampled(@TempDir Path folder) throws IOException {
    Files.write(
        folder.resolve("t.csv"),
        Stream.concat(
                Stream.of("id,k"), IntStream.range(0, 300_000).mapToObj(id -> id + "," + id % 7))
            .toList());
    String sql =
        "SELECT a.id, b.id FROM "
            + PAIRS
            + " TABLESAMPLE JOIN STRAT 100 REPEATABLE (1) WHERE a.id % 3 > 0";
    try (Database tight = Database.open("memoryLimit=256K;data=" + folder);
        Database roomy = Database.open("data=" + folder)) {
      assertThat(tight.rows(sql)).hasSize(100).isEqualTo(roomy.rows(sql));
    }
  }

  @Test
  void aReservoirHoldsLittleMoreThanItsSample() {
    try (Database database = Database.open("memoryLimit=2M").with("t", manyKeys(1000))) {
      String from = "t a JOIN t b ON a.id <> b.id OR a.k < 0";
      assertThat(database.rows("SELECT a.id FROM " + from + " TABLESAMPLE JOIN GROUP 0.1 PERCENT"))
          .hasSize(999);
    }
  }

  /** A table that never ends, and says when its scan starts and is closed. */
  private static final class Endless extends MemoryTable {
    final CountDownLatch started = new CountDownLatch(1);
    final AtomicInteger open = new AtomicInteger();

    Endless() {
      super("id INTEGER, k INTEGER", List.of());
    }

    @Override
    public Enumerable<Object[]> scan(DataContext context) {
      return new AbstractEnumerable<>() {
        @Override
        public Enumerator<Object[]> enumerator() {
          open.incrementAndGet();
          started.countDown();
          return new DelegatingEnumerator<>(
              Linq4j.iterableEnumerator(Iterables.cycle(List.<Object[]>of(new Object[] {1, 1})))) {
            @Override
            public void close() {
              open.decrementAndGet();
            }
          };
        }
      };
    }
  }

  @ParameterizedTest
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  @ValueSource(
      strings = {
        "e a JOIN t b ON a.k = b.k TABLESAMPLE JOIN STRAT 5",
        "e a JOIN t b ON a.k = b.k TABLESAMPLE JOIN STRAT 5 WHERE a.id < 0",
        "e a JOIN t b ON a.k + b.k < 0 OR a.id + b.id < 0 TABLESAMPLE JOIN GROUP 5"
      })
  void cancelStopsAQueryAndClosesItsScans(String from) throws SQLException {
    Endless endless = new Endless();
    try (Database database = Database.open().with("e", endless).with("t", manyKeys(10));
        Statement statement = database.connection().createStatement()) {
      CompletableFuture<Void> canceller =
          CompletableFuture.runAsync(
              () -> {
                Uninterruptibles.awaitUninterruptibly(endless.started);
                org.junit.jupiter.api.Assertions.assertDoesNotThrow(statement::cancel);
              });
      SQLException error =
          catchThrowableOfType(
              SQLException.class, () -> statement.executeQuery("SELECT * FROM " + from).next());
      canceller.join();
      assertThat(error.getSQLState()).isEqualTo("57014");
      assertThat(endless.open).hasValue(0);
      assertThat(statement.executeQuery("SELECT * FROM t").next()).isTrue();
    }
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aTimeoutStopsRejection() throws SQLException {
    try (Database database = Database.open().with("t", manyKeys(100_000));
        Statement statement = database.connection().createStatement()) {
      statement.setQueryTimeout(1);
      assertThatThrownBy(
              () ->
                  statement
                      .executeQuery(
                          "SELECT * FROM t a, t b, t c TABLESAMPLE JOIN GROUP 5 WHERE a.id + b.id + c.id < 0")
                      .next())
          .isInstanceOf(SQLTimeoutException.class);
    }
  }
}
