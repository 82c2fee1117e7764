package org.joinsample.testing;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;

/** A few rows on which stock Calcite goes wrong in many ways. */
public final class SmallTables {
  private SmallTables() {}

  public static Map<String, MemoryTable> all() {
    return Map.of(
        "a",
        table(
            "id INTEGER, k INTEGER, bytes INTEGER, price DECIMAL 5 2, n INTEGER",
            new Object[] {1, 1, 1_000_000_000, new BigDecimal("600.00"), 1},
            new Object[] {2, 1, 2_000_000_000, new BigDecimal("700.01"), 2},
            new Object[] {3, 1, 2_000_000_000, new BigDecimal("900.00"), 2}),
        "b",
        table("k BIGINT, sym VARCHAR, ts BIGINT", new Object[] {1L, "x", 10L}),
        "q",
        MemoryTable.of(
            "sym VARCHAR, ts BIGINT", 5, row -> new Object[] {"x", row < 3 ? row + 7L : row + 8L}),
        "two",
        table("k BIGINT, j BIGINT", new Object[] {1L, 5L}, new Object[] {null, 5L}),
        "logins",
        table(
            "user VARCHAR, date DATE, value BIGINT, pi INTEGER",
            new Object[] {"ann", 19_753, 5L, 3}));
  }

  private static MemoryTable table(String columns, Object[]... rows) {
    return new MemoryTable(columns, List.of(rows));
  }
}
