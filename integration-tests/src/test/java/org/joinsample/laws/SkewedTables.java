package org.joinsample.laws;

import java.util.List;
import java.util.Map;
import org.joinsample.oracle.Oracle;
import org.joinsample.testing.Database;
import org.joinsample.testing.MemoryTable;

/** Two small tables whose join has one hot key, middling ones, single rows and unmatched keys. */
final class SkewedTables {
  static final String JOIN = "a JOIN b ON a.k = b.k";

  private SkewedTables() {}

  static Map<String, MemoryTable> tables() {
    return Map.of(
        "a",
        MemoryTable.withKeyCounts(6, 3, 1, 1, 2, 0, 1),
        "b",
        MemoryTable.withKeyCounts(4, 2, 3, 1, 0, 2, 1));
  }

  static Database open() {
    return Database.open().with(tables());
  }

  static List<List<Object>> join(String from) {
    return Oracle.rows(tables(), "SELECT a.id, b.id, a.k, b.k FROM " + from);
  }

  static String sample(String from, String clause) {
    return "SELECT a.id, b.id, a.k, b.k, SAMPLE_WEIGHT() FROM "
        + from
        + " TABLESAMPLE JOIN "
        + clause
        + " REPEATABLE (?)";
  }
}
