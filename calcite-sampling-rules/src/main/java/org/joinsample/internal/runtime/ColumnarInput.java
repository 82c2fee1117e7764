package org.joinsample.internal.runtime;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.joinsample.internal.algorithm.keys.KeyScan;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.algorithm.keys.RowLocator;
import org.joinsample.internal.columnar.ColumnSource;
import org.joinsample.internal.runtime.memory.ByteSizes;
import org.jspecify.annotations.Nullable;

/**
 * An input that filters and projects a columnar table. Counting reads only the columns that keys
 * and filter use, and notes each row's key; the other columns are fetched by position.
 */
public final class ColumnarInput implements SampleInput {
  /**
   * How to read it. A field is an index into {@code columns}.
   *
   * @param columns the table's columns that the input uses at all
   * @param plainKeys for each key column its field, or -1 if it is computed
   * @param computedFields the fields that the filter and the computed keys read
   * @param payloadFields the fields that the other columns read
   * @param digest equal for inputs with the same filter and keys; null if those vary by execution
   */
  public record Plan(
      Supplier<ColumnSource> table,
      List<Integer> columns,
      List<KeyType> keyTypes,
      List<Integer> plainKeys,
      List<Integer> computedFields,
      List<Integer> payloadFields,
      int payloadWidth,
      @Nullable String digest)
      implements InputPlan {
    @Override
    public boolean isRepeatable() {
      return true;
    }

    @Override
    public SampleInput open(
        Object generated, Execution execution, @Nullable Predicate<@Nullable Object[]> keyFilter) {
      return new ColumnarInput(this, (Functions) generated, execution, keyFilter);
    }

    int[] tableColumns(List<Integer> fields) {
      return fields.stream().mapToInt(columns::get).toArray();
    }
  }

  /**
   * The generated expressions, each over an array of the plan's fields.
   *
   * @param keys gives the key columns that are computed
   */
  public record Functions(
      @Nullable RowFunction filter, @Nullable RowFunction keys, RowFunction payload) {}

  private final Plan plan;
  private final Functions functions;
  private final Execution execution;
  private final ColumnSource source;
  private final @Nullable Object cacheKey;
  private final @Nullable Predicate<@Nullable Object[]> keyFilter;
  private @Nullable RowLocator locator;

  private ColumnarInput(
      Plan plan,
      Functions functions,
      Execution execution,
      @Nullable Predicate<@Nullable Object[]> keyFilter) {
    this.keyFilter = keyFilter;
    this.plan = plan;
    this.functions = functions;
    this.execution = execution;
    this.source = execution.once(plan.table(), ColumnSource.class, plan.table());
    this.cacheKey =
        plan.digest() == null || keyFilter != null
            ? null
            : List.of(source, plan.digest(), plan.keyTypes());
  }

  @Override
  public boolean isThreadSafe() {
    return true;
  }

  @Override
  public boolean isCacheable() {
    return cacheKey != null && locator().isSelfContained();
  }

  @Override
  public KeyTable count() {
    return locator().table();
  }

  private RowLocator locator() {
    if (locator == null) {
      locator =
          cacheKey == null ? scan() : execution.once(cacheKey, RowLocator.class, this::recall);
    }
    return locator;
  }

  private RowLocator recall() {
    RowLocator cached = execution.cached(cacheKey, RowLocator.class);
    // An index costs more than one search of the noted keys, so it is built on their second use.
    RowLocator result = cached == null ? scan() : cached.indexed(execution.guard());
    if (result.isSelfContained()) {
      execution.cache(cacheKey, result, result.bytes());
    }
    return result;
  }

  private RowLocator scan() {
    KeyScan keys = new ColumnarKeyScan(plan, functions, keyFilter, source, execution.guard());
    return RowLocator.count(keys, plan.keyTypes(), execution.guard(), execution.spareBytes());
  }

  @Override
  public @Nullable Object[][] fetch(long[] ranks) {
    if (ranks.length == 0 || plan.payloadWidth() == 0) {
      return new Object[ranks.length][0];
    }
    List<Integer> fields = plan.payloadFields();
    @Nullable Object[][] rows =
        fields.isEmpty()
            ? new Object[ranks.length][0]
            : source.fetch(
                locator().positions(ranks, execution.guard()),
                plan.tableColumns(fields),
                execution.guard());
    long bytes = 0;
    @Nullable Object[] arguments = new Object[plan.columns().size()];
    for (int row = 0; row < rows.length; row++) {
      execution.guard().checkpoint(row);
      for (int i = 0; i < fields.size(); i++) {
        arguments[fields.get(i)] = rows[row][i];
      }
      rows[row] = functions.payload().apply(arguments);
      bytes += ByteSizes.of(rows[row]);
      if ((row & 0xff) == 0xff) {
        execution.guard().reserve(bytes, "the sampled rows");
        bytes = 0;
      }
    }
    return rows;
  }
}
