package org.joinsample.laws;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.joinsample.Allocation;
import org.joinsample.testing.Database;
import org.joinsample.testing.MemoryTable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** MAXRAND's allocation rules, seen through SQL. */
class MaxRandAllocationTest {
  private final Database database = Database.open();

  @AfterEach
  void close() {
    database.close();
  }

  /** Returns how many rows of each key an input contributes to a sample. */
  private List<Integer> used(String input, String from, String clause, int keys) {
    Integer[] counts = new Integer[keys];
    Arrays.fill(counts, 0);
    String sql =
        "SELECT %1$s.k, COUNT(DISTINCT %1$s.id) FROM %2$s TABLESAMPLE JOIN MAXRAND %3$s REPEATABLE (1) GROUP BY %1$s.k";
    for (List<Object> row : database.rows(sql.formatted(input, from, clause))) {
      if (row.get(0) != null) {
        counts[(Integer) row.get(0)] = ((Long) row.get(1)).intValue();
      }
    }
    return List.of(counts);
  }

  @ParameterizedTest
  @EnumSource(Allocation.class)
  void thePapersWorkedExampleJoinsTo125Rows(Allocation rule) {
    database
        .with("a", MemoryTable.withKeyCounts(10, 20))
        .with("b", MemoryTable.withKeyCounts(10, 20));
    String clause = "30 INPUT ROWS ALLOCATION " + rule;
    assertThat(
            database.rows("SELECT * FROM a JOIN b ON a.k = b.k TABLESAMPLE JOIN MAXRAND " + clause))
        .hasSize(125);
    for (String from :
        List.of("a JOIN b ON a.k = b.k", "a FULL JOIN b ON a.k = b.k", "a JOIN b ON a.k <> b.k")) {
      assertThat(used("a", from, clause, 2)).containsExactly(5, 10);
      assertThat(used("b", from, clause, 2)).containsExactly(5, 10);
    }
  }

  @ParameterizedTest
  @EnumSource(Allocation.class)
  void aCrossJoinSplitsTheBudgetByTheInputsSizes(Allocation rule) {
    database.with("a", MemoryTable.withKeyCounts(100)).with("b", MemoryTable.withKeyCounts(300));
    assertThat(
            database.rows(
                "SELECT * FROM a, b TABLESAMPLE JOIN MAXRAND 40 INPUT ROWS ALLOCATION " + rule))
        .hasSize(10 * 30);
  }

  /** No row is drawn with a chance below 1e-15 for each seed. */
  @Test
  void aKeyForeignKeyJoinGivesRowsByDefaultAndNoneAsPublished() {
    database.with("a", MemoryTable.of("id INTEGER, k INTEGER", 1000, id -> new Object[] {id, id}));
    database.with(
        "b", MemoryTable.of("id INTEGER, k INTEGER", 10_000, id -> new Object[] {id, id % 1000}));
    String sql = "SELECT * FROM a JOIN b ON a.k = b.k TABLESAMPLE JOIN MAXRAND ";
    assertThat(database.rows(sql + "100 REPEATABLE (1)")).isNotEmpty();
    assertThat(database.rows(sql + "1100 INPUT ROWS REPEATABLE (1)")).hasSize(100);
    assertThat(database.rows(sql + "1100 INPUT ROWS ALLOCATION PAPER")).isEmpty();
    assertThat(database.rows(sql + "1000 INPUT ROWS ALLOCATION OPTIMAL")).isEmpty();
  }

  @Test
  void rowsThatCannotJoinTakeNoneOfTheDefaultBudget() {
    database.with("a", MemoryTable.withKeyCounts(10, 980)).with("b", MemoryTable.withKeyCounts(10));
    String sql = "SELECT * FROM a JOIN b ON a.k = b.k TABLESAMPLE JOIN MAXRAND ";
    assertThat(database.rows(sql + "10 INPUT ROWS")).hasSize(25);
    assertThat(database.rows(sql + "100 INPUT ROWS ALLOCATION PAPER")).hasSize(1);
  }

  @Test
  void everyInputGetsAtLeastOneRow() {
    database.with("a", MemoryTable.withKeyCounts(1000)).with("b", MemoryTable.withKeyCounts(2));
    assertThat(
            database.rows("SELECT SAMPLE_WEIGHT() FROM a, b TABLESAMPLE JOIN MAXRAND 3 INPUT ROWS"))
        .containsExactly(List.of(1000.0), List.of(1000.0));
  }

  /**
   * With 1,000 rows of each of three keys and A = 1/64, the rates A^(1/j) are 1/64, 1/8 and 1/4.
   * The strict forms shift them by one key. A FULL join would show no more: a row that lost its
   * partners to sampling is not padded.
   */
  @ParameterizedTest
  @CsvSource({"<=, 781, 250 125 16", ">=, 781, 16 125 250", "<, 281, 125 16 0", ">, 281, 0 16 125"})
  void theThetaAlgorithmFavoursOneEnd(String operator, int budget, String expected) {
    database
        .with("a", MemoryTable.withKeyCounts(1000, 1000, 1000))
        .with("b", MemoryTable.withKeyCounts(1000, 1000, 1000));
    List<Integer> quotas = Arrays.stream(expected.split(" ")).map(Integer::valueOf).toList();
    long rows = 0;
    for (int left = 0; left < 3; left++) {
      for (int right = 0; right < 3; right++) {
        boolean joins =
            left == right ? operator.endsWith("=") : left < right == operator.startsWith("<");
        rows += joins ? quotas.get(left) * quotas.get(right) : 0;
      }
    }
    String from =
        "a JOIN b ON a.k "
            + operator
            + " b.k TABLESAMPLE JOIN MAXRAND "
            + budget
            + " INPUT ROWS ALLOCATION PAPER";
    assertThat(database.number("SELECT COUNT(*) FROM " + from)).isEqualTo(rows);
  }

  /** The exponents are 3 and 2: C(20, x)^3 C(20, 10 - x)^2 is greatest at x = 6. */
  @ParameterizedTest
  @CsvSource({"a.k <= b.k, 6, 4", "b.k >= a.k, 6, 4", "a.k >= b.k, 4, 6"})
  void optimalWeighsTheKeysOfAComparison(String condition, int low, int high) {
    database
        .with("a", MemoryTable.withKeyCounts(20, 20))
        .with("b", MemoryTable.withKeyCounts(20, 20));
    assertThat(used("a", "a JOIN b ON " + condition, "20 INPUT ROWS ALLOCATION OPTIMAL", 2))
        .containsExactly(low, high);
  }
}
