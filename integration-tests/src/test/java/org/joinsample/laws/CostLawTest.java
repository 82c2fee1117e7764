package org.joinsample.laws;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.joinsample.SampleMethod;
import org.joinsample.testing.Database;
import org.joinsample.testing.Fairness;
import org.joinsample.testing.MemoryTable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Law 9. None of these queries would end if it ran its join. */
class CostLawTest {
  private static final int ROWS = 100_000;

  private final Database database =
      Database.open()
          .with(
              "t",
              MemoryTable.of(
                  "id INTEGER, k INTEGER, j INTEGER",
                  ROWS,
                  id -> new Object[] {id, id % 4 == 0 ? 1 : 0, id % 1000}));

  @AfterEach
  void close() {
    database.close();
  }

  private static String chain(int inputs) {
    return "t t0"
        + IntStream.range(1, inputs)
            .mapToObj(i -> " JOIN t t" + i + " ON t" + (i - 1) + ".k = t" + i + ".k")
            .collect(Collectors.joining());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "t a CROSS JOIN t b | 1e10",
        "t a, t b, t c | 1e15",
        "t a JOIN t b ON a.id <> b.id | 9999900000",
        "t a JOIN t b ON a.id < b.id | 4999950000",
        "t a JOIN t b ON a.k = b.k AND a.id < b.id | 3124950000",
        "t a FULL JOIN t b ON a.k = b.k + 1 | 1875100000",
        "t a JOIN t b ON b.id BETWEEN a.id AND a.id + 100000 JOIN t c ON b.id BETWEEN c.j AND c.j + 100000 AND c.j = 0 | 500005000000"
      })
  void weightsAddUpToTheJoinsSize(String from, double size) {
    for (String method : List.of("STRAT", "GROUP")) {
      List<Object> row =
          database
              .rows(
                  "SELECT COUNT(*), SUM(SAMPLE_WEIGHT()) FROM "
                      + from
                      + " TABLESAMPLE JOIN "
                      + method
                      + " 1000")
              .get(0);
      assertThat(row.get(0)).isEqualTo(1000L);
      assertThat((Double) row.get(1)).isCloseTo(size, withinPercentage(1e-7));
    }
  }

  /** The small key holds 1/244 of the rows. False alarms: 1e-6 for each of seven counts. */
  @ParameterizedTest
  @ValueSource(strings = {"STRAT", "GROUP"})
  void joinsPastTwoToThe63AreFair(String method) {
    List<List<Object>> rows =
        database.rows(
            "SELECT t0.k, t4.k, SAMPLE_WEIGHT(), t0.id, t1.id, t2.id, t3.id, t4.id FROM "
                + chain(5)
                + " TABLESAMPLE JOIN "
                + method
                + " 20000 REPEATABLE (1)");
    assertThat(new HashSet<>(rows)).hasSize(20_000).allMatch(row -> row.get(0).equals(row.get(1)));
    assertThat((Double) rows.get(0).get(2) * 20_000)
        .isCloseTo(Math.pow(75_000, 5) + Math.pow(25_000, 5), withinPercentage(1e-7));
    Fairness.check(
        "the small key",
        rows.stream().filter(row -> row.get(0).equals(1)).count(),
        rows.size(),
        1.0 / 244,
        1);
    for (int column = 3; column < 8; column++) {
      int index = column;
      Fairness.check(
          "a low id",
          rows.stream().filter(row -> (Integer) row.get(index) < ROWS / 5).count(),
          rows.size(),
          0.2,
          1);
    }
  }

  @Test
  void aSmallRangeBesideHugeOnesIsCountedExactly() {
    database.with(
        "u", MemoryTable.of("x INTEGER, k INTEGER", 3, x -> new Object[] {x, x == 0 ? 0 : -1}));
    String from = "(VALUES 0) v (x) JOIN u ON u.x > v.x LEFT JOIN (" + chain(5) + ") ON u.k = t0.k";
    assertThat(
            database.rows(
                "SELECT u.x, SAMPLE_WEIGHT() FROM " + from + " TABLESAMPLE JOIN GROUP 10"))
        .containsExactlyInAnyOrder(List.of(1, 1.0), List.of(2, 1.0));
  }

  @ParameterizedTest
  @EnumSource(SampleMethod.class)
  void anEmptyCycleEnds(SampleMethod method) {
    // Every edge goes from an even node to an odd one or back, so there is no triangle.
    database.with(
        "e",
        MemoryTable.of(
            "s INTEGER, d INTEGER",
            ROWS,
            id -> new Object[] {id % 100, id / 100 % 50 * 2 + (id + 1) % 2}));
    assertThat(
            database.rows(
                "SELECT * FROM e a JOIN e b ON a.d = b.s JOIN e c ON b.d = c.s AND c.d = a.s TABLESAMPLE JOIN "
                    + method
                    + " 10"))
        .isEmpty();
  }

  @Test
  void aJoinInWhichFewRowsPassIsRunAndExact() {
    String sql =
        "SELECT COUNT(*), SUM(SAMPLE_WEIGHT()) FROM t a JOIN t b ON a.k = b.k AND a.j * b.j = 998001 TABLESAMPLE JOIN GROUP 100";
    assertThat(database.rows(sql)).containsExactly(List.of(100L, 10_000.0));
  }

  @ParameterizedTest
  @EnumSource(SampleMethod.class)
  void aHugeSizeIsRefused(SampleMethod method) {
    SQLException error =
        database.error("SELECT * FROM " + chain(4) + " TABLESAMPLE JOIN " + method + " 10 PERCENT");
    assertThat(error.getSQLState()).isEqualTo("54000");
    assertThat(
            database
                .error("SELECT * FROM " + chain(2) + " TABLESAMPLE JOIN " + method + " 500000000")
                .getMessage())
        .contains("memoryLimit");
  }
}
