package org.joinsample.internal.runtime.count;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.joinsample.internal.algorithm.keys.KeyBudget;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.keys.RowLocator;
import org.joinsample.internal.columnar.BatchSource;
import org.jspecify.annotations.Nullable;

/**
 * Counts a {@link ColumnarInput} from the columns that its keys and filter use, and notes where
 * each rank is.
 */
public final class ColumnCounter implements InputCounter {
  private final ColumnarInput input;
  private final CountContext context;
  private final BatchSource source;
  private final ColumnarKeyScan keys;
  private final @Nullable Object cacheKey;
  private @Nullable RowLocator locator;

  /**
   * Opens the table.
   *
   * @param keyFilter which keys count; null for all
   */
  public ColumnCounter(
      ColumnarInput input,
      ColumnarInput.Functions functions,
      CountContext context,
      @Nullable Predicate<@Nullable Object[]> keyFilter) {
    this.input = input;
    this.context = context;
    this.source = context.once(input.table(), input.table());
    this.keys = new ColumnarKeyScan(input, functions, keyFilter, source, context.guard());
    this.cacheKey =
        input.digest() == null || keyFilter != null
            ? null
            : List.of(source, input.digest(), input.keyTypes());
  }

  /** Returns the version of the table that is counted. */
  public BatchSource source() {
    return source;
  }

  /** Returns the way from ranks to positions, once the input is counted. */
  public RowLocator locator() {
    return requireNonNull(locator);
  }

  @Override
  public Optional<KeyTable> count(KeyBudget budget) {
    if (locator == null) {
      locator =
          (cacheKey == null
                  ? scan(budget)
                  : context.once(List.of(cacheKey, budget), () -> recall(budget)))
              .orElse(null);
    }
    return Optional.ofNullable(locator).map(RowLocator::table);
  }

  private Optional<RowLocator> recall(KeyBudget budget) {
    RowLocator cached = context.cached(cacheKey, RowLocator.class);
    // An index costs more than one search of the noted keys, so it is built on their second use.
    Optional<RowLocator> found =
        cached == null ? scan(budget) : Optional.of(cached.indexed(context.guard()));
    found
        .filter(RowLocator::isSelfContained)
        .ifPresent(known -> context.cache(cacheKey, known, known.bytes()));
    return found;
  }

  private Optional<RowLocator> scan(KeyBudget budget) {
    return RowLocator.count(keys, input.keyTypes(), context.guard(), context.spareBytes(), budget);
  }

  @Override
  public boolean confirm() {
    return true;
  }

  @Override
  public void forEachKey(Consumer<@Nullable Object[]> action) {
    keys.forEachKey(action);
  }

  @Override
  public boolean isThreadSafe() {
    return true;
  }

  @Override
  public boolean isCacheable() {
    return cacheKey != null && locator().isSelfContained();
  }
}
