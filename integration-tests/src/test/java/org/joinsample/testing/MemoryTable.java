package org.joinsample.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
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

  @Override
  public String toString() {
    return columns + ": " + Arrays.deepToString(rows.toArray());
  }
}
