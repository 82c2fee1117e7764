package org.joinsample.testing;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;

/** A scannable table over a list, which counts its scans. */
public class MemoryTable extends AbstractTable implements ScannableTable {
  private final String columns;
  protected final List<Object[]> rows;
  private final AtomicInteger scans = new AtomicInteger();

  /** Creates a table with nullable columns such as {@code "id INTEGER, price DECIMAL 5 2"}. */
  public MemoryTable(String columns, List<Object[]> rows) {
    this.columns = columns;
    this.rows = rows;
  }

  /** Creates a table whose rows are a function of 0, 1, 2, ... */
  public static MemoryTable of(String columns, int size, IntFunction<Object[]> row) {
    return new MemoryTable(columns, IntStream.range(0, size).mapToObj(row).toList());
  }

  /** Creates a table (id, k) with so many rows of the keys 0, 1, 2, ... */
  public static MemoryTable withKeyCounts(int... counts) {
    List<Object[]> rows = new ArrayList<>();
    for (int key = 0; key < counts.length; key++) {
      for (int i = 0; i < counts[key]; i++) {
        rows.add(new Object[] {rows.size(), key});
      }
    }
    return new MemoryTable("id INTEGER, k INTEGER", rows);
  }

  /** Returns the number of scans since this was last asked. */
  public int takeScans() {
    return scans.getAndSet(0);
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory factory) {
    RelDataTypeFactory.Builder type = factory.builder();
    for (String column : columns.split(", ")) {
      String[] words = column.split(" ");
      SqlTypeName name = SqlTypeName.valueOf(words[1]);
      switch (words.length) {
        case 2 -> type.add(words[0], name);
        case 3 -> type.add(words[0], name, Integer.parseInt(words[2]));
        default -> type.add(words[0], name, Integer.parseInt(words[2]), Integer.parseInt(words[3]));
      }
      type.nullable(true);
    }
    return type.build();
  }

  @Override
  public Enumerable<Object[]> scan(DataContext context) {
    scans.incrementAndGet();
    return Linq4j.asEnumerable(rows);
  }

  /** Returns the statements that make this table in PostgreSQL or DuckDB. */
  public String script(String name) {
    List<String> types =
        Stream.of(columns.split(", ")).map(column -> column.split(" ")[1]).toList();
    String definition =
        columns
            .replaceAll("(^|, )(\\w+)", "$1\"$2\"")
            .replaceAll("DECIMAL (\\d+) (\\d+)", "DECIMAL($1, $2)")
            .replaceAll("CHAR (\\d+)", "CHAR($1)")
            .replace("TIMESTAMP 3", "TIMESTAMP")
            .replace("DOUBLE", "DOUBLE PRECISION")
            .replace("VARBINARY", "BYTEA")
            .replace("TIMESTAMP_WITH_LOCAL_TIME_ZONE", "TIMESTAMPTZ");
    String values =
        rows.stream()
            .map(
                row ->
                    IntStream.range(0, row.length)
                        .mapToObj(
                            i -> row[i] == null ? "NULL" : "'" + text(types.get(i), row[i]) + "'")
                        .collect(Collectors.joining(", ", "(", ")")))
            .collect(Collectors.joining(", "));
    return "DROP TABLE IF EXISTS %1$s; CREATE TABLE %1$s (%2$s);".formatted(name, definition)
        + (rows.isEmpty() ? "" : " INSERT INTO " + name + " VALUES " + values + ";");
  }

  private static String text(String type, Object value) {
    return switch (type) {
      case "DATE" -> LocalDate.ofEpochDay((Integer) value).toString();
      case "TIME" ->
          DateTimeFormatter.ISO_LOCAL_TIME.format(
              LocalTime.ofNanoOfDay(1_000_000L * (Integer) value));
      case "TIMESTAMP", "TIMESTAMP_WITH_LOCAL_TIME_ZONE" ->
          Instant.ofEpochMilli((Long) value).toString();
      case "VARBINARY" -> value.toString().replaceAll("..", "\\\\x$0");
      case "CHAR" -> value.toString().stripTrailing();
      default -> value.toString().replace("'", "''");
    };
  }

  @Override
  public String toString() {
    return columns + ": " + Arrays.deepToString(rows.toArray());
  }
}
