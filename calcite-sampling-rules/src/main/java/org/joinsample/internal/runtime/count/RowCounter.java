package org.joinsample.internal.runtime.count;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Equivalence;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.calcite.linq4j.Enumerator;
import org.joinsample.ErrorCode;
import org.joinsample.internal.algorithm.keys.KeyBudget;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.statistics.KeyCounts;
import org.jspecify.annotations.Nullable;

/**
 * Counts a {@link RowInput}: from the cache, from what its table offers, or by a scan.
 *
 * <p>A later scan that picks rows counts again. The two need not agree on the rows' order, only on
 * the counts. If they do not, the counts are replaced. An input that differs between two scans is
 * read a third time and kept.
 */
public final class RowCounter implements InputCounter {
  /** What the counting scan keeps, and what may replace it. Each way to fetch has its own needs. */
  public enum Mode {
    /** Any counts that the table offers will do. A scan keeps a small input. */
    FOR_SCAN,
    /** Only counts of the current version will do, since no later scan checks them. */
    FOR_INDEX,
    /** A scan keeps the rows of all keys but those that the table calls frequent. */
    FOR_FREQUENT_KEYS
  }

  /** Where the counts came from. */
  private enum Source {
    CLAIMED,
    VERSIONED,
    SCANNED
  }

  /** Keys that take so many times the spare memory may need it, to be joined. */
  private static final double MANY_KEYS = 1.5;

  private final RowInput input;
  private final Mode mode;
  private final Supplier<Enumerator<@Nullable Object[]>> rows;
  private final CountContext context;
  private final @Nullable Object version;
  private final @Nullable Object cacheKey;
  private final RowScanner scanner;
  private @Nullable KeyTable table;
  private Source source = Source.SCANNED;
  private @Nullable KeptRows kept;
  private boolean mustKeep;

  /**
   * Prepares to count.
   *
   * @param rows starts a scan
   * @param keyFilter which keys count; null for all
   */
  public RowCounter(
      RowInput input,
      Mode mode,
      Supplier<Enumerator<@Nullable Object[]>> rows,
      CountContext context,
      @Nullable Predicate<@Nullable Object[]> keyFilter) {
    OfferedStatistics offered = input.offered();
    this.input = input;
    this.mode = mode;
    this.rows = rows;
    this.context = context;
    this.mustKeep = input.mustKeep();
    this.version = offered == null ? null : offered.table().version();
    this.cacheKey =
        offered == null || version == null
            ? null
            : List.of(
                Equivalence.identity().wrap(offered.table()),
                version,
                offered.keyColumns(),
                input.keyTypes());
    this.scanner = new RowScanner(input, keyFilter, context.guard());
  }

  /** Returns what is counted. */
  public RowInput input() {
    return input;
  }

  /** Returns the counts that {@link #count} gave. */
  public KeyTable table() {
    return requireNonNull(table);
  }

  /** Returns whether the counts are a table's claim that no scan has checked. */
  public boolean isClaim() {
    return source == Source.CLAIMED;
  }

  /** Returns the table's version as counting began, if the table still has it; or else null. */
  public @Nullable Object currentVersion() {
    OfferedStatistics offered = input.offered();
    return offered != null && version != null && version.equals(offered.table().version())
        ? version
        : null;
  }

  @Override
  public Optional<KeyTable> count(KeyBudget budget) {
    if (table == null && !mustKeep) {
      table = context.cached(cacheKey, KeyTable.class);
      source = Source.VERSIONED;
    }
    if (table == null) {
      countAnew(budget).ifPresent(this::adopt);
    }
    return Optional.ofNullable(table);
  }

  private Optional<KeyTable> countAnew(KeyBudget budget) {
    OfferedStatistics offered = mustKeep ? null : input.offered();
    KeyCounts counts = offered == null ? null : offered.counts(context.guard());
    KeyTable frequent = null;
    if (offered != null && counts != null) {
      boolean current = version != null && version.equals(counts.version());
      boolean wanted =
          counts.isComplete() ? current || mode != Mode.FOR_INDEX : mode == Mode.FOR_FREQUENT_KEYS;
      KeyTable given =
          wanted ? offered.read(counts, input.keyTypes(), context.guard(), budget.renewed()) : null;
      if (given != null && counts.isComplete()) {
        source = current ? Source.VERSIONED : Source.CLAIMED;
        return Optional.of(given);
      }
      frequent = given;
    }
    return scan(frequent, budget);
  }

  private Optional<KeyTable> scan(@Nullable KeyTable frequent, KeyBudget budget) {
    long spare = context.spareBytes();
    long keepBytes =
        frequent != null ? spare : mode == Mode.FOR_INDEX ? 0 : Math.min(input.keepBytes(), spare);
    KeptRows store =
        new KeptRows(
            context.guard(),
            keepBytes,
            MANY_KEYS * (double) spare,
            mustKeep ? input.name() + ", which differs from scan to scan," : null);
    source = Source.SCANNED;
    Optional<KeyTable> counted = scanner.count(rows.get(), frequent, store, budget);
    store.makeRoomFor(counted.map(KeyTable::countingBytes).orElse(Double.POSITIVE_INFINITY));
    kept = store.overflowed() ? null : store;
    if (mode == Mode.FOR_FREQUENT_KEYS
        && counted.isPresent()
        && (frequent == null || kept == null)) {
      context.warn(
          input.name()
              + " is not sampled by its frequent keys, since "
              + (frequent == null
                  ? "its table no longer names them"
                  : "its other rows do not fit in memory"));
    }
    return counted;
  }

  private void adopt(KeyTable counts) {
    table = counts;
    if (isCacheable() && currentVersion() != null) {
      context.cache(cacheKey, counts, counts.bytes());
    }
  }

  /** Returns whether the counting scan kept every row. */
  public boolean keptAll() {
    return kept != null && kept.isComplete();
  }

  /**
   * Returns the other columns of the kept rows among some distinct, ascending ranks. The rest are
   * null.
   */
  public @Nullable Object[][] pickKept(long[] ranks, Guard forRows) {
    return kept == null ? new Object[ranks.length][] : scanner.pick(kept, table(), ranks, forRows);
  }

  /**
   * Scans for the other columns of the rows with some distinct, ascending ranks. Returns nothing if
   * the counts prove wrong; {@link #count} then has better ones.
   */
  public Optional<@Nullable Object[][]> pickByScan(long[] ranks, Guard forRows) {
    RowScanner.Picked picked =
        scanner.pick(
            rows.get(),
            table(),
            ranks,
            source == Source.VERSIONED && currentVersion() != null,
            forRows);
    if (picked instanceof RowScanner.Picked.Rows found) {
      if (isClaim()) {
        source = Source.SCANNED;
        adopt(table());
      }
      return Optional.of(found.rows());
    }
    KeyTable actual = ((RowScanner.Picked.OtherCounts) picked).actual();
    if (source != Source.SCANNED) {
      context.warn(
          "The counts that the table of "
              + input.name()
              + " offers are wrong, so it was counted again");
      source = Source.SCANNED;
      adopt(actual);
    } else if (actual.rows() == 0) {
      // A source that can be read only once would now look empty, and give a wrong sample.
      throw ErrorCode.INPUT_CHANGED.exception(input.name());
    } else {
      mustKeep = true;
      table = null;
    }
    return Optional.empty();
  }

  @Override
  public boolean confirm() {
    return table == null || !isClaim() || pickByScan(new long[0], context.guard()).isPresent();
  }

  @Override
  public void forEachKey(Consumer<@Nullable Object[]> action) {
    try (Enumerator<@Nullable Object[]> scan = rows.get()) {
      for (long row = 0; scan.moveNext(); row += 64) {
        context.guard().checkpoint(row);
        action.accept(scan.current());
      }
    }
  }

  @Override
  public boolean isThreadSafe() {
    return false;
  }

  @Override
  public boolean isCacheable() {
    return cacheKey != null && !isClaim();
  }
}
