package org.joinsample.internal.operators;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.plan.RelOptCluster;
import org.joinsample.internal.values.ValueOrder;
import org.jspecify.annotations.Nullable;

/**
 * Reads its input once in each execution, and keeps the rows. With n arguments, it gives only the
 * rows whose last n columns equal them. Nodes with the same spool share its rows.
 */
public final class Spool implements RowOperation {
  private final int id;
  private final PerExecution<Map<List<@Nullable Object>, List<@Nullable Object[]>>> kept =
      new PerExecution<>();

  /** Creates a spool that no other node has. */
  public Spool(RelOptCluster cluster) {
    this.id = cluster.createCorrel().getId();
  }

  @Override
  public Enumerable<@Nullable Object[]> run(Invocation invocation) {
    List<@Nullable Object> key =
        ValueOrder.hashKey(invocation.arguments().toArray(), 0, invocation.arguments().size());
    return RowOperation.lazily(
        () ->
            key.contains(null)
                ? List.of()
                : kept.get(invocation.execution(), () -> index(invocation))
                    .getOrDefault(key, List.of()));
  }

  private static Map<List<@Nullable Object>, List<@Nullable Object[]>> index(
      Invocation invocation) {
    int keys = invocation.arguments().size();
    return invocation.hold(0).stream()
        .collect(
            Collectors.groupingBy(row -> ValueOrder.hashKey(row, row.length - keys, row.length)));
  }

  @Override
  public String toString() {
    return "SPOOL " + id;
  }
}
