package org.joinsample.examples.embedding;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.statistics.KeyCounts;
import org.joinsample.statistics.KeyIndex;
import org.joinsample.statistics.TableStatistics;
import org.jspecify.annotations.Nullable;

/** A host's own table (id, page) that keeps its rows by page, and so has counts and an index. */
final class VisitsTable extends AbstractTable implements ScannableTable, TableStatistics {
  private static final List<Integer> PAGE = List.of(1);

  private final List<@Nullable Object[]> rows = new ArrayList<>();
  private final Map<List<Object>, List<@Nullable Object[]>> byPage = new HashMap<>();
  private int scans;

  void add(String page) {
    Object[] row = {rows.size(), page};
    rows.add(row);
    byPage.computeIfAbsent(List.of(page), key -> new ArrayList<>()).add(row);
  }

  int scans() {
    return scans;
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory factory) {
    return factory
        .builder()
        .add("ID", SqlTypeName.INTEGER)
        .add("PAGE", SqlTypeName.VARCHAR)
        .build();
  }

  @Override
  public Enumerable<@Nullable Object[]> scan(DataContext context) {
    scans++;
    return Linq4j.asEnumerable(rows);
  }

  /** Rows are only ever added, so their number tells the versions apart. */
  @Override
  public Object version() {
    return rows.size();
  }

  @Override
  public @Nullable KeyCounts counts(List<Integer> columns) {
    return columns.equals(PAGE)
        ? KeyCounts.ofAllKeys(Maps.transformValues(byPage, List::size)).withVersion(version())
        : null;
  }

  @Override
  public @Nullable KeyIndex index(List<Integer> columns) {
    return columns.equals(PAGE) ? new PageIndex() : null;
  }

  private final class PageIndex implements KeyIndex {
    @Override
    public Object version() {
      return VisitsTable.this.version();
    }

    @Override
    public @Nullable Object @Nullable [] row(List<@Nullable Object> key, long rank) {
      List<@Nullable Object[]> visits = byPage.getOrDefault(key, List.of());
      return rank < visits.size() ? visits.get((int) rank) : null;
    }
  }
}
