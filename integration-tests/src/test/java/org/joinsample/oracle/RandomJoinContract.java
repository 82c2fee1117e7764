package org.joinsample.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.joinsample.SampleMethod;
import org.joinsample.testing.Database;
import org.joinsample.testing.Fairness;
import org.joinsample.translate.Dialect;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.opentest4j.TestAbortedException;

/**
 * Checks the samples of generated joins against the joins as another engine runs them. Each case
 * makes at most six statistical assertions, so a correct build fails it with a chance below 6e-6.
 *
 * <p>For a long run: {@code -Djoinsample.joins=5000}, and {@code -Djoinsample.firstCase=N}.
 */
abstract class RandomJoinContract extends OracleContract {
  private static final int SEEDS = 300;
  private static final int MAX_ROWS_FOR_FAIRNESS = 150;

  RandomJoinContract(Dialect dialect) {
    super(dialect);
  }

  static LongStream cases() {
    return cases("joinsample.joins", 60);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void obeysTheLaws(long number) {
    RandomJoin join = new RandomJoin(number);
    oracle.load(join.tables);
    try (Database database = Database.open().with(join.tables)) {
      List<List<Object>> rows =
          oracle.rows(join.select("id", "k") + " FROM " + join.from + join.where);
      SampleMethod[] methods = SampleMethod.values();
      checkWhole(database, join, rows, methods[(int) (number % methods.length)]);
      for (SampleMethod method : methods) {
        checkMethod(database, join, rows, method, number);
      }
    } catch (TestAbortedException e) {
      throw e;
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError("case " + number + ": " + e.getMessage() + "\n" + join, e);
    }
  }

  /** Without the ids many rows are equal, and each must still come as often as in the join. */
  private static void checkWhole(
      Database database, RandomJoin join, List<List<Object>> rows, SampleMethod method) {
    String sql =
        join.select("k")
            + " FROM "
            + join.from
            + " TABLESAMPLE JOIN "
            + method
            + " 100 PERCENT"
            + join.where;
    Database.assertSameRows(
        database.rows(sql),
        rows.stream()
            .map(
                row ->
                    IntStream.range(0, join.inputs)
                        .mapToObj(input -> row.get(2 * input + 1))
                        .toList())
            .toList());
  }

  private static void checkMethod(
      Database database,
      RandomJoin join,
      List<List<Object>> rows,
      SampleMethod method,
      long number) {
    boolean replace = method != SampleMethod.MAXRAND && number % 4 == method.ordinal();
    int size = 1 + rows.size() / 3;
    String sql =
        join.select("id", "k")
            + ", SAMPLE_WEIGHT() FROM "
            + join.from
            + " TABLESAMPLE JOIN "
            + method
            + " ?"
            + (replace ? " WITH REPLACEMENT" : "")
            + " REPEATABLE (?)"
            + join.where;
    try (Database.Prepared prepared = database.prepare(sql)) {
      assertThat(prepared.rows(0, 1)).isEmpty();
      if (rows.isEmpty()) {
        assertThat(prepared.rows(size, 1)).isEmpty();
        return;
      }
      if (!replace) {
        List<Fairness.Weighted<List<Object>>> all =
            Database.weighted(prepared.rows(rows.size() + 1, 1));
        Database.assertSameRows(all.stream().map(Fairness.Weighted::row).toList(), rows);
        assertThat(all).allMatch(row -> row.weight() == 1);
      }
      int seeds = rows.size() > MAX_ROWS_FOR_FAIRNESS ? SEEDS / 10 : SEEDS;
      Fairness<List<Object>> fairness =
          Fairness.of(rows, seeds, seed -> Database.weighted(prepared.rows(size, seed)));
      if (method == SampleMethod.MAXRAND) {
        fairness.assertChancesMatchWeights();
      } else {
        fairness.assertEqualChances(size, replace);
      }
      if (seeds == SEEDS) {
        fairness.assertUnbiased(row -> row.get(1));
      }
    }
  }
}
