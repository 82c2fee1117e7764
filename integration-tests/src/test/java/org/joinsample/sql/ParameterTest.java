package org.joinsample.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.math.BigDecimal;
import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.joinsample.testing.Database;
import org.joinsample.testing.MemoryTable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The size and the seed as {@code ?}. */
class ParameterTest {
  private static final String SQL = "SELECT a.id FROM a JOIN a b ON a.k = b.k TABLESAMPLE JOIN ";

  private final Database database = Database.open().with("a", MemoryTable.withKeyCounts(8, 6));

  @AfterEach
  void close() {
    database.close();
  }

  @Test
  void parametersMixWithOthersAndHaveTypes() throws SQLException {
    String sql =
        "SELECT a.id + ? FROM a JOIN a b ON a.k = b.k AND b.id >= ? TABLESAMPLE JOIN STRAT ? PERCENT REPEATABLE (?) WHERE a.k = ?";
    try (Database.Prepared prepared = database.prepare(sql)) {
      ParameterMetaData types = prepared.statement().getParameterMetaData();
      assertThat(List.of(types.getParameterTypeName(3), types.getParameterTypeName(4)))
          .containsExactly("DOUBLE", "BIGINT");
      assertThat(prepared.rows(100, 11, 25, 7L, 1))
          .hasSize(5)
          .isEqualTo(
              database.rows(
                  "SELECT a.id + 100 FROM a JOIN a b ON a.k = b.k AND b.id >= 11 TABLESAMPLE JOIN STRAT 25 PERCENT REPEATABLE (7) WHERE a.k = 1"));
      assertThat(prepared.rows(0, 0, new BigDecimal("12.5"), 7, 0)).hasSize(8);
    }
  }

  @Test
  void aParameterInAFilterIsNotCached() {
    try (Database demo = Database.open("demo=true");
        Database.Prepared prepared =
            demo.prepare(
                "SELECT DISTINCT a.origin FROM routes a JOIN routes b ON a.destination = b.origin TABLESAMPLE JOIN STRAT 5 WHERE a.origin = ?")) {
      assertThat(prepared.rows("SFO")).containsExactly(List.of("SFO"));
      assertThat(prepared.rows("JFK")).containsExactly(List.of("JFK"));
    }
  }

  static Stream<Arguments> badValues() {
    return Stream.of(
        Arguments.of("GROUP ?", -1, "2202H", "column 65: Sample size -1 ROWS is not valid"),
        Arguments.of("GROUP ?", 2.5, "2202H", "Sample size 2.5 ROWS"),
        Arguments.of("GROUP ?", null, "2202H", "Sample size NULL ROWS"),
        Arguments.of("GROUP ?", "ten", "2202H", "Sample size 'ten' ROWS"),
        Arguments.of("GROUP ? PERCENT", 100.5, "2202H", "Sample size 100.5 PERCENT"),
        Arguments.of("GROUP ? PERCENT", Double.NaN, "2202H", "Sample size NaN PERCENT"),
        Arguments.of("MAXRAND ? INPUT ROWS", 1, "2202H", "1 INPUT ROWS cannot cover 2 inputs"),
        Arguments.of("GROUP 1 REPEATABLE (?)", null, "2202G", "column 79: Seed NULL"),
        Arguments.of("GROUP 1 REPEATABLE (?)", 0.5, "2202G", "Seed 0.5"));
  }

  @ParameterizedTest
  @MethodSource("badValues")
  void aBadValueIsRefusedAndTheStatementLivesOn(
      String clause, Object value, String state, String message) {
    try (Database.Prepared prepared = database.prepare(SQL + clause)) {
      SQLException error =
          (SQLException)
              catchThrowableOfType(Database.Failure.class, () -> prepared.rows(value)).getCause();
      assertThat(error.getSQLState()).isEqualTo(state);
      assertThat(error.getMessage()).contains(message);
      assertThat(prepared.rows(100)).isNotEmpty();
    }
  }
}
