package org.joinsample.oracle;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.joinsample.testing.Database;
import org.joinsample.testing.MemoryTable;
import org.joinsample.testing.SmallTables;
import org.joinsample.translate.Dialect;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class WrittenQueryTest extends WrittenQueryContract {
  WrittenQueryTest() {
    super(Dialect.DUCKDB);
  }

  /** Short words from few letters have many matches and transpositions. */
  @Test
  void similaritiesAreDuckDbs() {
    Random random = new Random(1);
    List<String> letters = List.of("a", "a", "b", "c", "d", "é", "東");
    Supplier<String> word =
        () ->
            random
                .ints(random.nextInt(12), 0, letters.size())
                .mapToObj(letters::get)
                .collect(Collectors.joining());
    Map<String, MemoryTable> tables =
        Map.of("words", MemoryTable.of("w VARCHAR", 50, row -> new Object[] {word.get()}));
    oracle.load(tables);
    String sql =
        "SELECT x.w, y.w, levenshtein(x.w, y.w), jaro_similarity(x.w, y.w), jaro_winkler_similarity(x.w, y.w) FROM words x, words y";
    try (Database database = Database.open().with(tables)) {
      Answer.of(database.connection(), sql).assertEquals(oracle.answer(sql), false);
    }
  }

  private final List<Database> files = new ArrayList<>();

  @BeforeAll
  void writeFiles(@TempDir Path folder) {
    Stream.of(true, false)
        .forEach(
            pushDown -> files.add(oracle.asFiles(SmallTables.all().keySet(), folder, pushDown)));
  }

  @AfterAll
  void closeFiles() {
    files.forEach(Database::close);
  }

  @ParameterizedTest
  @MethodSource("queries")
  void filesGiveTheAnswerWithPushDownAndWithout(String query) {
    files.forEach(database -> assertAnswer(query, oracle, database));
  }
}
