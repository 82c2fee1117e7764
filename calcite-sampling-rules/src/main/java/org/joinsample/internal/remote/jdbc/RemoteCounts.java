package org.joinsample.internal.remote.jdbc;

import static java.util.Objects.requireNonNull;

import java.util.AbstractMap;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.util.ImmutableBitSet;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.runtime.count.StoppableStatistics;
import org.joinsample.statistics.KeyCounts;
import org.jspecify.annotations.Nullable;

/**
 * An input's counts, by a GROUP BY in its database. They carry no version, so the scan that fetches
 * the rows checks them, and replaces them if the table changed in between.
 */
record RemoteCounts(RemoteDatabase database, RelNode plan) implements StoppableStatistics {
  /** Counts the leading columns of a plan. */
  static RemoteCounts of(RemoteDatabase database, RelNode input, int keys) {
    RelBuilder builder = RelFactories.LOGICAL_BUILDER.create(input.getCluster(), null).push(input);
    builder.aggregate(builder.groupKey(ImmutableBitSet.range(keys)), builder.countStar("rows"));
    return new RemoteCounts(database, builder.build());
  }

  @Override
  public KeyCounts counts(List<Integer> columns, StopCheck stop) {
    return KeyCounts.ofAllKeys(new Streamed(stop));
  }

  /** Runs the query when it is read, so that the counts go straight into the runtime's table. */
  private final class Streamed extends AbstractMap<List<@Nullable Object>, Long> {
    private final StopCheck stop;

    Streamed(StopCheck stop) {
      this.stop = stop;
    }

    @Override
    public void forEach(BiConsumer<? super List<@Nullable Object>, ? super Long> action) {
      try (Enumerator<@Nullable Object[]> rows = database.run(plan, parameter -> null, stop)) {
        while (rows.moveNext()) {
          List<@Nullable Object> row = Arrays.asList(rows.current());
          int keys = row.size() - 1;
          action.accept(row.subList(0, keys), (Long) requireNonNull(row.get(keys)));
        }
      }
    }

    @Override
    public Set<Map.Entry<List<@Nullable Object>, Long>> entrySet() {
      Map<List<@Nullable Object>, Long> all = new HashMap<>();
      forEach((key, count) -> all.merge(key, count, Long::sum));
      return all.entrySet();
    }
  }
}
