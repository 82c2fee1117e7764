package org.joinsample.laws;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.calcite.avatica.util.ByteString;
import org.joinsample.oracle.Oracle;
import org.joinsample.testing.Database;
import org.joinsample.testing.MemoryTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Law 4: keys match exactly when they do without the clause, and in DuckDB. */
class EqualityLawTest {
  private static final Map<String, List<Object>> VALUES = new LinkedHashMap<>();

  static {
    VALUES.put("BOOLEAN", List.of(true, false));
    VALUES.put("TINYINT", List.of((byte) -1, (byte) 0, (byte) 1));
    VALUES.put("SMALLINT", List.of((short) -1, (short) 1, (short) 257));
    VALUES.put("INTEGER", List.of(Integer.MIN_VALUE, -1, 0, 1, 16_777_217, Integer.MAX_VALUE));
    VALUES.put(
        "BIGINT",
        List.of(Long.MIN_VALUE, 0L, 1L, 1L << 32, (1L << 53) + 1, 1L << 53, Long.MAX_VALUE));
    VALUES.put(
        "DECIMAL 5 1",
        List.of(new BigDecimal("1.0"), new BigDecimal("0.0"), new BigDecimal("-0.5")));
    VALUES.put(
        "DECIMAL 7 3",
        List.of(new BigDecimal("1.000"), new BigDecimal("1.001"), new BigDecimal("-0.500")));
    VALUES.put("REAL", List.of(0f, -0f, 0.1f, 1f, Float.NaN));
    VALUES.put("DOUBLE", List.of(0d, -0d, 0.1, 1d, -0.5, Double.NaN, Double.NEGATIVE_INFINITY));
    VALUES.put("VARCHAR", List.of("", "a", "A", "a  ", "Aa", "BB", "é", "1"));
    VALUES.put("CHAR 3", List.of("a  ", "Aa ", "   "));
    VALUES.put(
        "VARBINARY", List.of(ByteString.EMPTY, ByteString.of("00", 16), ByteString.of("ff", 16)));
    VALUES.put("DATE", List.of(-1, 0, 1));
    VALUES.put("TIME", List.of(0, 1000));
    VALUES.put("TIMESTAMP", List.of(0L, 86_400_000L, -1000L));
    VALUES.put("TIMESTAMP_WITH_LOCAL_TIME_ZONE", List.of(0L, 1000L));
    VALUES.put("UUID", List.of(new UUID(0, 1), new UUID(-1, 0)));
  }

  static Stream<Arguments> typePairs() {
    Stream<Arguments> mixed =
        Stream.of(
                "TINYINT/BIGINT",
                "SMALLINT/INTEGER",
                "INTEGER/DECIMAL 5 1",
                "DECIMAL 5 1/DECIMAL 7 3",
                "BIGINT/DOUBLE",
                "INTEGER/REAL",
                "REAL/DOUBLE",
                "DECIMAL 5 1/DOUBLE",
                "CHAR 3/VARCHAR",
                "DATE/TIMESTAMP")
            .map(pair -> Arguments.of((Object[]) pair.split("/")));
    return Stream.concat(VALUES.keySet().stream().map(type -> Arguments.of(type, type)), mixed);
  }

  private static MemoryTable table(String type) {
    List<Object> values = new ArrayList<>(VALUES.get(type));
    values.add(null);
    return MemoryTable.of(
        "id INTEGER, k " + type,
        2 * values.size(),
        id -> new Object[] {id, values.get(id % values.size())});
  }

  @ParameterizedTest
  @MethodSource("typePairs")
  void everyKeyTypeMatchesAsInDuckDb(String left, String right) {
    Map<String, MemoryTable> tables = Map.of("a", table(left), "b", table(right));
    for (String operator :
        left.equals("UUID") ? List.of("=") : List.of("=", "IS NOT DISTINCT FROM", "<=", "<>")) {
      // DuckDB rounds an INTEGER to a REAL, where PostgreSQL makes a DOUBLE of both.
      String theirKey =
          left.equals("INTEGER") && right.equals("REAL") ? " CAST(b.k AS DOUBLE)" : " b.k";
      String join = "a JOIN b ON a.k " + operator;
      assertWhole(tables, "a.id, b.id", join + " b.k", join + theirKey);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a JOIN b USING (k)",
        "a FULL JOIN b USING (k)",
        "a NATURAL JOIN b",
        "a JOIN b ON a.k = b.k AND a.id % 2 = b.id % 2",
        "a JOIN b ON a.k IS NOT DISTINCT FROM b.k AND a.id / 4 = b.id / 4",
        "a JOIN b ON a.k = b.k OR (a.k IS NULL AND b.k IS NULL)",
        "a JOIN b ON CASE WHEN a.k > 0 THEN 'x' END = SUBSTRING('xy' FROM b.id + 1 FOR 1)",
        "a JOIN b ON (a.k = b.k AND a.id < 3) OR (a.k = b.k AND b.id > 4)",
        "a JOIN b ON a.k = b.k AND a.id = b.k"
      })
  void compositeAndComputedKeysMatchAsInDuckDb(String from) {
    String columns =
        from.contains("NATURAL")
            ? "id"
            : from.contains("USING") ? "a.id, b.id, CAST(k AS INTEGER)" : "a.id, b.id";
    assertWhole(Map.of("a", table("TINYINT"), "b", table("SMALLINT")), columns, from, from);
  }

  private static void assertWhole(
      Map<String, MemoryTable> tables, String columns, String from, String theirFrom) {
    List<List<Object>> expected = Oracle.rows(tables, "SELECT " + columns + " FROM " + theirFrom);
    try (Database database = Database.open().with(tables)) {
      String sql = "SELECT " + columns + " FROM " + from;
      try {
        Database.assertSameRows(database.rows(sql), expected);
        Database.assertSameRows(
            database.rows(sql + " TABLESAMPLE JOIN STRAT 100 PERCENT"), expected);
      } catch (AssertionError e) {
        throw new AssertionError(from + ": " + e.getMessage(), e);
      }
      assertThat(database.explain(sql + " TABLESAMPLE JOIN STRAT 1"))
          .as(from)
          .doesNotContain("Reservoir");
    }
  }

  @Test
  void decimalsMatchByValueWhateverScaleTheTableGives() {
    MemoryTable table =
        MemoryTable.of("k DECIMAL 5 2", 3, id -> new Object[] {BigDecimal.TEN.setScale(id)});
    try (Database database = Database.open().with("t", table)) {
      assertThat(database.rows("SELECT * FROM t a JOIN t b ON a.k = b.k TABLESAMPLE JOIN GROUP 99"))
          .hasSize(9);
    }
  }
}
