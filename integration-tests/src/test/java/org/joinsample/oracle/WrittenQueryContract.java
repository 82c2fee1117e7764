package org.joinsample.oracle;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.joinsample.testing.Database;
import org.joinsample.testing.SmallTables;
import org.joinsample.translate.Dialect;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Law 11, on queries as people write them: those in {@code oracle/queries.sql}, which says how it
 * is read. Each gives the oracle's answer, with no clause and at 100 PERCENT.
 */
abstract class WrittenQueryContract extends OracleContract {
  private Database ours;

  WrittenQueryContract(Dialect dialect) {
    super(dialect);
  }

  @BeforeAll
  void load() {
    oracle.load(SmallTables.all());
    ours = Database.open().with(SmallTables.all());
  }

  @AfterAll
  void close() {
    ours.close();
  }

  Stream<String> queries() throws IOException {
    return queries("queries.sql", oracle);
  }

  static Stream<String> queries(String file, Oracle oracle) throws IOException {
    String mine = oracle.isPostgres() ? "postgresql: " : "duckdb: ";
    return Files.readAllLines(Path.of("src/test/resources/oracle", file)).stream()
        .map(line -> line.replaceFirst("^" + mine, ""))
        .filter(line -> !line.isBlank() && !line.matches("(--|\\w+: ).*"));
  }

  @ParameterizedTest
  @MethodSource("queries")
  void givesTheOraclesAnswer(String query) {
    assertAnswer(query, oracle, ours);
  }

  static void assertAnswer(String query, Oracle oracle, Database ours) {
    String theirs = query.replace("@", "").replaceAll("\\{[^}]*¦([^}]*)}", "$1");
    String sql = query.replaceAll("\\{([^}]*)¦[^}]*}", "$1");
    Answer expected = Answer.of(oracle.connection(), theirs);
    for (String clause :
        query.contains("@") ? List.of("", "TABLESAMPLE JOIN GROUP 100 PERCENT") : List.of("")) {
      Answer.of(ours.connection(), sql.replace("@", clause)).assertEquals(expected, false);
    }
  }
}
