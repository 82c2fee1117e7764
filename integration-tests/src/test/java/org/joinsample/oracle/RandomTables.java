package org.joinsample.oracle;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.joinsample.testing.MemoryTable;

/**
 * Three small tables, t0 to t2, with skewed keys, NULLs and duplicate rows; some are empty. The
 * columns from h on hold the awkward values of each type.
 */
final class RandomTables extends Choices {
  /** A column, and the texts of the values that it can have. The first ones are the most common. */
  private record Column(String name, String type, List<String> values) {
    Column(String name, String type, String values) {
      this(name, type, List.of(values.split(";", -1)));
    }
  }

  private static final List<Column> COLUMNS =
      List.of(
          new Column("k", "INTEGER", "0;0;0;0;1;1;2;3"),
          new Column("j", "BIGINT", "0;0;0;0;1;1;2;3"),
          new Column("x", "INTEGER", "-2;-1;0;1;2;3;4"),
          new Column("m", "DECIMAL 4 1", "0.0;0.0;0.0;0.0;0.5;0.5;1.0;1.5"),
          new Column("f", "DOUBLE", "0;0;0;0;0.5;0.5;1;1.5"),
          new Column("s", "VARCHAR", ";;;;a;a;B;ab"),
          new Column(
              "d", "DATE", "1997-05-19;1997-05-19;1997-05-19;1997-05-20;1997-05-20;1997-05-21"),
          new Column(
              "t",
              "TIMESTAMP 3",
              "1970-01-01 00:00:00;1970-01-01 01:00:00;1970-01-01 02:00:00;1970-01-01 03:00:00;1970-01-01 05:00:00"),
          new Column("h", "SMALLINT", "0;1;-1;7;100;181;32767;-32768"),
          new Column("i", "INTEGER", "0;1;-1;3;46341;16777217;2000000000;2147483647;-2147483648"),
          new Column(
              "b",
              "BIGINT",
              "0;1;-1;3;4294967297;9007199254740993;9223372036854775807;-9223372036854775808"),
          new Column("p", "DECIMAL 5 2", "0.00;0.01;1.00;2.50;-2.50;700.01;999.99;-999.99"),
          new Column(
              "w",
              "DECIMAL 38 10",
              "0.0000000000;1.0000000000;0.0000000001;2.5000000000;-1234567.1234567891;9999999999999999999999999999.9999999999"),
          new Column("r", "REAL", "0;1;0.1;2.5;-3.5;16777216;3e38"),
          new Column("g", "DOUBLE", "0;-0.0;1;2.5;-0.1;9007199254740992;1e308;Infinity;NaN"),
          new Column("v", "VARCHAR", "x;x ; x;other;Other;a%b;a_b;東京;é😀z;martha;marhta;12;"),
          new Column("o", "BOOLEAN", "true;false"),
          new Column(
              "e", "DATE", "2024-01-31;2024-02-29;2023-12-31;2021-01-03;1969-12-31;1900-03-01"),
          new Column(
              "u",
              "TIMESTAMP 3",
              "2024-01-31 00:00:00;2024-01-31 12:30:15.5;2024-02-29 23:59:59.999;1969-12-31 23:59:59.25"));

  RandomTables(Random random) {
    super(random);
  }

  Map<String, MemoryTable> tables(int maxRows) {
    String columns =
        COLUMNS.stream()
            .map(column -> column.name() + " " + column.type())
            .collect(Collectors.joining(", ", "id INTEGER, ", ""));
    Map<String, MemoryTable> tables = new TreeMap<>();
    for (int table = 0; table < 3; table++) {
      List<List<String>> rows = new ArrayList<>();
      // Without the limits of a type, more queries have an answer to compare.
      boolean tame = oneIn(2);
      for (int size = oneIn(15) ? 0 : 2 + random.nextInt(maxRows - 1); rows.size() < size; ) {
        rows.add(
            !rows.isEmpty() && oneIn(4)
                ? pick(rows)
                : COLUMNS.stream().map(column -> value(column, tame)).toList());
      }
      tables.put(
          "t" + table, MemoryTable.of(columns, rows.size(), id -> heldRow(id, rows.get(id))));
    }
    return tables;
  }

  private String value(Column column, boolean tame) {
    boolean cut = tame && "hibwrg".contains(column.name());
    return oneIn(8) ? null : pick(cut ? column.values().subList(0, 4) : column.values());
  }

  private static Object[] heldRow(int id, List<String> row) {
    Object[] held = new Object[1 + row.size()];
    held[0] = id;
    for (int i = 0; i < row.size(); i++) {
      held[1 + i] = row.get(i) == null ? null : held(COLUMNS.get(i).type(), row.get(i));
    }
    return held;
  }

  private static Object held(String type, String text) {
    return switch (type.replaceFirst(" .*", "")) {
      case "SMALLINT" -> Short.valueOf(text);
      case "INTEGER" -> Integer.valueOf(text);
      case "BIGINT" -> Long.valueOf(text);
      case "DECIMAL" -> new BigDecimal(text);
      case "REAL" -> Float.valueOf(text);
      case "DOUBLE" -> Double.valueOf(text);
      case "BOOLEAN" -> Boolean.valueOf(text);
      case "DATE" -> Integer.valueOf((int) LocalDate.parse(text).toEpochDay());
      case "TIMESTAMP" ->
          Long.valueOf(
              LocalDateTime.parse(text.replace(' ', 'T')).toInstant(ZoneOffset.UTC).toEpochMilli());
      default -> text;
    };
  }
}
