package org.joinsample.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.joinsample.testing.Database;
import org.joinsample.testing.MemoryTable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A random expression has one value for each row. The counts that are left to chance have bounds of
 * over six standard deviations, so a correct build fails with a chance below 1e-7.
 */
class RandomValuesTest {
  private static final int ROWS = 400;

  private final Database database =
      Database.open()
          .with("t", MemoryTable.of("id INTEGER, k INTEGER", ROWS, id -> new Object[] {id, id % 2}))
          .with("one", MemoryTable.withKeyCounts(1, 1));

  @AfterEach
  void close() {
    database.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT COUNT(*) FROM (SELECT RAND() a, RAND() b FROM t) WHERE a = b",
        "SELECT COUNT(*) FROM (SELECT u, u + 0 AS v FROM (SELECT random() u FROM t)) WHERE u <> v",
        "SELECT COUNT(*) FILTER (WHERE u >= 0.5) FROM (SELECT RAND() u FROM t) WHERE u < 0.5",
        "SELECT COUNT(*) FILTER (WHERE x.u >= 0.5) FROM (SELECT k, RAND() u FROM t) x JOIN one ON x.k = one.k WHERE x.u < 0.5",
        "SELECT COUNT(*) FILTER (WHERE x.u >= 0.5) FROM (SELECT k, RAND() u FROM t) x JOIN one ON x.k = one.k TABLESAMPLE JOIN GROUP 100 PERCENT WHERE x.u < 0.5",
        "SELECT COUNT(*) FILTER (WHERE x.r <> one.k) FROM (SELECT RAND_INTEGER(2) r FROM t) x JOIN one ON x.r = one.k TABLESAMPLE JOIN STRAT 99",
        "SELECT COUNT(*) FROM (SELECT CASE WHEN u < 0.5 THEN u ELSE 0 END AS v FROM (SELECT RAND() u FROM t)) WHERE v >= 0.5",
        "SELECT COUNT(*) FROM (SELECT COALESCE(NULLIF(RAND_INTEGER(2), 0), 1) AS v FROM t) WHERE v <> 1",
        "SELECT COUNT(DISTINCT x.u) - 400 FROM one JOIN (SELECT RAND() u FROM t) x ON x.u > one.k - 2",
        "SELECT COUNT(DISTINCT x.u) - 400 FROM one CROSS JOIN (SELECT RAND() u FROM t) x",
        "SELECT COUNT(*) FROM (SELECT u, LAG(u) OVER (ORDER BY u) AS earlier FROM (SELECT RAND() u FROM t)) WHERE earlier > u",
        "SELECT COUNT(*) FROM (SELECT RAND() u FROM t) x WHERE (SELECT MAX(x.u + one.k) FROM one) <> x.u + 1",
        "WITH c AS (SELECT id, RAND() u FROM t) SELECT COUNT(*) FROM (SELECT id FROM c WHERE u < 0.8 INTERSECT SELECT id FROM c WHERE u >= 0.8)",
        "WITH c AS (SELECT id, RAND() u FROM t) SELECT COUNT(*) - 400 FROM c x JOIN c y ON x.u = y.u TABLESAMPLE JOIN GROUP 100 PERCENT",
        "WITH c AS (SELECT id FROM t TABLESAMPLE BERNOULLI(50)) SELECT COUNT(*) FROM c WHERE id NOT IN (SELECT id FROM c)",
        "SELECT COUNT(DISTINCT (SELECT RAND() FROM one WHERE one.k = t.k)) - 400 FROM t"
      })
  void noRowSeesTwoValues(String contradictions) {
    assertThat(database.number(contradictions)).isZero();
  }

  /** Tossed once for each row of the small table, the coin would keep 0, 200 or 400 rows. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "one JOIN t ON one.k = t.k WHERE RAND() + one.k * 0 < 0.25",
        "one JOIN t ON one.k = t.k AND RAND() < 0.25",
        "t LEFT JOIN one ON one.k = t.k AND RAND() + one.k * 0 < 0.25",
        "one JOIN t ON one.k = t.k TABLESAMPLE JOIN GROUP 100 PERCENT WHERE RAND() < 0.25"
      })
  void aConditionIsDrawnForEachRowOfItsJoin(String from) {
    assertThat(database.number("SELECT COUNT(one.id) FROM " + from)).isBetween(45.0, 155.0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT t.id FROM t TABLESAMPLE BERNOULLI(50) REPEATABLE(3) JOIN one ON t.k = one.k TABLESAMPLE JOIN GROUP 20 REPEATABLE (1)",
        "SELECT id FROM t TABLESAMPLE BERNOULLI(50) REPEATABLE(3)",
        "SELECT RAND(7) FROM t"
      })
  void aSeedRepeatsOnEachExecution(String sql) {
    try (Database.Prepared prepared = database.prepare(sql)) {
      List<List<Object>> first = prepared.rows();
      assertThat(first)
          .doesNotHaveDuplicates()
          .hasSizeGreaterThanOrEqualTo(20)
          .isEqualTo(prepared.rows())
          .isEqualTo(database.rows(sql));
    }
  }

  @Test
  void aSharedCteIsDrawnAnewOnEachExecution() {
    try (Database.Prepared prepared =
        database.prepare("WITH c AS (SELECT RAND() u) SELECT x.u FROM c x, c y")) {
      assertThat(prepared.rows()).isNotEqualTo(prepared.rows());
    }
  }
}
