package org.joinsample.oracle;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.joinsample.testing.Database;
import org.joinsample.testing.MemoryTable;
import org.joinsample.translate.Dialect;
import org.junit.jupiter.api.Test;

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
}
