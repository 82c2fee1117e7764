package org.joinsample.oracle;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.joinsample.SampleMethod;
import org.joinsample.testing.Database;
import org.joinsample.translate.Dialect;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Law 11: generated queries give the oracle's answer, with no clause and at 100 PERCENT. Nothing
 * here is left to chance, so there are no false alarms.
 *
 * <p>For a long run: {@code -Djoinsample.queries=20000}, and {@code -Djoinsample.firstCase=N}.
 */
abstract class RandomQueryContract extends OracleContract {
  RandomQueryContract(Dialect dialect) {
    super(dialect);
  }

  static LongStream cases() {
    return cases("joinsample.queries", 250);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void givesTheOraclesAnswer(long number, @TempDir Path folder) {
    RandomQuery query = new RandomQuery(number, oracle.isPostgres());
    oracle.load(query.tables());
    Answer expected = oracle.answer(query.forOracle());
    boolean inDatabase = number % 5 == 4;
    boolean inFiles = !oracle.isPostgres() && number % 5 >= 2;
    String clause =
        " TABLESAMPLE JOIN " + SampleMethod.values()[(int) (number % 3)] + " 100 PERCENT";
    try (Database ours =
        inDatabase
            ? oracle.throughJoinsample()
            : inFiles
                ? oracle.asFiles(query.tables().keySet(), folder, number % 20 != 2)
                : Database.open().with(query.tables())) {
      for (String sql : List.of(query.forUs(""), query.forUs(clause))) {
        try {
          Answer.of(ours.connection(), sql).assertEquals(expected, query.isOrdered());
        } catch (AssertionError e) {
          throw new AssertionError(
              "case "
                  + number
                  + (inDatabase ? " in the database: " : inFiles ? " in files: " : ": ")
                  + e.getMessage()
                  + "\n"
                  + sql
                  + "\n"
                  + Oracle.script(query.tables()),
              e);
        }
      }
    }
  }
}
