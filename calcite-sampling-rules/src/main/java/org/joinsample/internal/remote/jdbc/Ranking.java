package org.joinsample.internal.remote.jdbc;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Strings;
import com.google.common.base.Suppliers;
import com.google.common.collect.Maps;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.rel.RelNode;
import org.joinsample.ErrorCode;
import org.joinsample.internal.operators.RowOperation;
import org.joinsample.internal.remote.catalog.DatabaseKey;
import org.joinsample.internal.runtime.memory.ExecutionStop;
import org.joinsample.internal.runtime.memory.QueryGuard;
import org.jspecify.annotations.Nullable;

/**
 * Replaces the last columns of its first input by keys that compare as a database compares their
 * values. A key is the value's rank among all that are compared, and then the least text with that
 * rank. The database ranks them once, before the first row.
 *
 * @param inDatabase the plans of the values, if the database has them; else they are the other
 *     inputs
 */
record Ranking(RemoteDatabase database, DatabaseKey key, int columns, List<RelNode> inDatabase)
    implements RowOperation {
  /** The length of the rank at the start of a key. */
  static final int RANK_DIGITS = 10;

  private static final long ENTRY_BYTES = 64;

  @Override
  public Enumerable<@Nullable Object[]> run(Invocation invocation) {
    Supplier<Map<String, String>> keys = Suppliers.memoize(() -> keys(invocation));
    return invocation
        .rows(0)
        .select(
            row -> {
              @Nullable Object[] keyed = row.clone();
              for (int i = keyed.length - columns; i < keyed.length; i++) {
                if (keyed[i] instanceof String text) {
                  keyed[i] = keys.get().get(text);
                  if (keyed[i] == null) {
                    throw ErrorCode.INPUT_CHANGED.exception("A text that the database compares");
                  }
                }
              }
              return keyed;
            });
  }

  private Map<String, String> keys(Invocation invocation) {
    try (QueryGuard guard =
        new QueryGuard(new ExecutionStop(invocation.execution()), invocation.resources())) {
      Map<String, Long> ranks = new HashMap<>();
      BiConsumer<String, Long> add =
          (text, rank) -> {
            if (ranks.put(text, rank) == null) {
              guard.reserve(
                  2 * (ENTRY_BYTES + 2L * text.length()), "the texts that the database compares");
            }
          };
      for (int input = 1; input < invocation.inputs().size(); input++) {
        try (Enumerator<@Nullable Object[]> values = invocation.rows(input).enumerator()) {
          while (values.moveNext()) {
            if (values.current()[0] instanceof String text) {
              add.accept(text, 0L);
            }
          }
        }
      }
      database.rank(
          key.order(), inDatabase, List.copyOf(ranks.keySet()), invocation.execution(), guard, add);
      Map<Long, String> least = new HashMap<>();
      ranks.forEach((text, rank) -> least.merge(rank, text, (a, b) -> a.compareTo(b) < 0 ? a : b));
      least.replaceAll((rank, text) -> Strings.padStart(rank.toString(), RANK_DIGITS, '0') + text);
      return Maps.transformValues(ranks, rank -> requireNonNull(least.get(rank)));
    }
  }

  @Override
  public String toString() {
    return key.getName() + ": the database compares as " + key.order().name();
  }
}
