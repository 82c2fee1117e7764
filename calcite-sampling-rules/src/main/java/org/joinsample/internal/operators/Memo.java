package org.joinsample.internal.operators;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.util.List;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.plan.RelOptCluster;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the few rows that a correlated sub-query gives for its arguments, which are all that it
 * reads of the outer row. Outer rows that agree on those then cost one evaluation.
 */
public final class Memo implements RowOperation {
  private static final int MAX_ROWS_PER_RESULT = 100;
  private static final int MAX_ROWS = 100_000;

  private final int id;
  private final PerExecution<Cache<List<@Nullable Object>, List<@Nullable Object[]>>> results =
      new PerExecution<>();

  /** Creates an empty memo. */
  public Memo(RelOptCluster cluster) {
    this.id = cluster.createCorrel().getId();
  }

  @Override
  public Enumerable<@Nullable Object[]> run(Invocation invocation) {
    Cache<List<@Nullable Object>, List<@Nullable Object[]>> known =
        results.get(invocation.execution(), Memo::newCache);
    List<@Nullable Object[]> result = known.getIfPresent(invocation.arguments());
    if (result == null) {
      result = invocation.rows(0).take(MAX_ROWS_PER_RESULT + 1).toList();
      known.put(invocation.arguments(), result);
    }
    return result.size() > MAX_ROWS_PER_RESULT ? invocation.rows(0) : Linq4j.asEnumerable(result);
  }

  private static Cache<List<@Nullable Object>, List<@Nullable Object[]>> newCache() {
    return CacheBuilder.newBuilder()
        .concurrencyLevel(1)
        .maximumWeight(MAX_ROWS)
        .weigher((List<@Nullable Object> key, List<@Nullable Object[]> rows) -> 1 + rows.size())
        .build();
  }

  @Override
  public String toString() {
    return "MEMO " + id;
  }
}
