package org.joinsample.laws;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.schema.Statistic;
import org.apache.calcite.schema.Statistics;
import org.joinsample.statistics.KeyCounts;
import org.joinsample.statistics.KeyIndex;
import org.joinsample.statistics.TableStatistics;
import org.joinsample.testing.MemoryTable;

/** A table (id, k) that offers whatever statistics a test gives it, true or not. */
final class StatisticsTable extends MemoryTable implements TableStatistics {
  private static final List<Integer> KEY = List.of(1);

  Object version;
  KeyCounts counts;
  KeyIndex index;
  boolean sorted;
  int rowsRead;
  int lookUps;

  StatisticsTable(int size, IntUnaryOperator keyOf) {
    super("id INTEGER, k INTEGER", new ArrayList<>());
    IntStream.range(0, size).forEach(id -> rows.add(new Object[] {id, keyOf.applyAsInt(id)}));
  }

  void add(int key) {
    rows.add(new Object[] {rows.size(), key});
  }

  /** Returns the true counts, in an order unlike the rows'. */
  Map<List<Object>, Long> trueCounts() {
    Map<List<Object>, Long> result = new LinkedHashMap<>();
    Lists.reverse(rows).forEach(row -> result.merge(List.of(row[1]), 1L, Long::sum));
    return result;
  }

  /** Builds an index of the rows as they are now. */
  void index(Object indexVersion, UnaryOperator<List<Object[]>> damage) {
    Map<Object, List<Object[]>> byKey =
        damage.apply(rows).stream().collect(Collectors.groupingBy(row -> row[1]));
    index =
        new KeyIndex() {
          @Override
          public Object version() {
            return indexVersion;
          }

          @Override
          public Object[] row(List<Object> key, long rank) {
            lookUps++;
            return Iterables.get(byKey.getOrDefault(key.get(0), List.of()), (int) rank, null);
          }
        };
  }

  @Override
  public Enumerable<Object[]> scan(DataContext context) {
    return super.scan(context).where(row -> ++rowsRead > 0);
  }

  @Override
  public Statistic getStatistic() {
    return Statistics.of(rows.size(), List.of(), sorted ? List.of(RelCollations.of(1)) : List.of());
  }

  @Override
  public Object version() {
    return version;
  }

  @Override
  public KeyCounts counts(List<Integer> columns) {
    return columns.equals(KEY) ? counts : null;
  }

  @Override
  public KeyIndex index(List<Integer> columns) {
    return columns.equals(KEY) ? index : null;
  }
}
