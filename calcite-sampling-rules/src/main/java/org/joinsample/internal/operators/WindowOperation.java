package org.joinsample.internal.operators;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.rel.RelFieldCollation;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.runtime.memory.ExecutionStop;
import org.joinsample.internal.values.ValueOrder;
import org.jspecify.annotations.Nullable;

/** Appends the values of window functions that share their partitions and their order. */
public record WindowOperation(
    List<Integer> partitionBy, List<RelFieldCollation> orderBy, List<WindowCall> calls)
    implements RowOperation {
  @Override
  public Enumerable<@Nullable Object[]> run(Invocation invocation) {
    StopCheck stop = new ExecutionStop(invocation.execution());
    return RowOperation.lazily(
        () -> {
          Map<List<@Nullable Object>, List<@Nullable Object[]>> partitions = new LinkedHashMap<>();
          for (@Nullable Object[] row : invocation.hold(0)) {
            List<@Nullable Object> key = new ArrayList<>();
            partitionBy.forEach(column -> key.add(ValueOrder.hashKey(row[column])));
            partitions
                .computeIfAbsent(key, unused -> new ArrayList<>())
                .add(Arrays.copyOf(row, row.length + calls.size()));
          }
          return Iterables.concat(
              Iterables.transform(partitions.values(), rows -> complete(rows, stop)));
        });
  }

  private List<@Nullable Object[]> complete(List<@Nullable Object[]> rows, StopCheck stop) {
    WindowPartition partition = new WindowPartition(rows, orderBy);
    int column = rows.get(0).length - calls.size();
    for (WindowCall call : calls) {
      IntFunction<@Nullable Object> values = new WindowValues(call, partition, stop)::at;
      for (int row = 0; row < rows.size(); row++) {
        stop.checkpoint(row);
        rows.get(row)[column] = values.apply(row);
      }
      column++;
    }
    return rows;
  }

  @Override
  public String toString() {
    return "WINDOW partition " + partitionBy + " order " + orderBy + " " + calls;
  }
}
