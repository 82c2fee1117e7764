package org.joinsample.internal.runtime;

import com.google.common.base.Equivalence;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.function.Function0;
import org.joinsample.ErrorCode;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.statistics.KeyCounts;
import org.joinsample.statistics.KeyIndex;
import org.jspecify.annotations.Nullable;

/**
 * Any Calcite input, read row by row.
 *
 * <p>One scan counts, and a second picks out the drawn rows while it counts again. The two need not
 * agree on the rows' order, only on the counts. Counts from the table or the cache save the first
 * scan, and a current index the second. So does keeping the rows: all of them if they are few or
 * may change, and those of the rare keys if the table names its frequent ones.
 */
public final class RowInput implements SampleInput {
  /**
   * How to read it.
   *
   * @param keepBytes how large an input is worth keeping instead of reading it again, if memory
   *     allows
   * @param mustKeep whether two scans are known to differ
   * @param sorted whether rows with one key are said to be adjacent
   */
  public record Plan(
      String name,
      List<KeyType> keyTypes,
      int payloadWidth,
      long keepBytes,
      boolean mustKeep,
      boolean sorted,
      @Nullable OfferedStatistics offered)
      implements InputPlan {
    @Override
    public boolean isRepeatable() {
      return !mustKeep;
    }

    @Override
    @SuppressWarnings("unchecked") // The generated code passes the input's rows as arrays.
    public SampleInput open(
        Object generated, Execution execution, @Nullable Predicate<@Nullable Object[]> keyFilter) {
      return new RowInput(
          this, (Function0<Enumerable<@Nullable Object[]>>) generated, execution, keyFilter);
    }
  }

  /** Where the counts came from. */
  private enum Source {
    CLAIMED,
    VERSIONED,
    SCANNED
  }

  /** Keys that take so many times the spare memory may need it, to be joined. */
  private static final double MANY_KEYS = 1.5;

  private final Plan plan;
  private final Function0<Enumerable<@Nullable Object[]>> rows;
  private final Execution execution;
  private final Guard guard;
  private final @Nullable OfferedStatistics offered;
  private final @Nullable Object version;
  private final @Nullable Object cacheKey;
  private final RowScanner scanner;
  private @Nullable KeyTable table;
  private Source source = Source.SCANNED;
  private @Nullable KeptRows kept;
  private boolean mustKeep;
  private boolean indexFailed;

  private RowInput(
      Plan plan,
      Function0<Enumerable<@Nullable Object[]>> rows,
      Execution execution,
      @Nullable Predicate<@Nullable Object[]> keyFilter) {
    this.plan = plan;
    this.rows = rows;
    this.execution = execution;
    this.guard = execution.guard();
    this.mustKeep = plan.mustKeep();
    this.offered = keyFilter == null ? plan.offered() : null;
    this.version = offered == null ? null : offered.table().version();
    this.cacheKey =
        offered == null || version == null
            ? null
            : List.of(
                Equivalence.identity().wrap(offered.table()),
                version,
                offered.keyColumns(),
                plan.keyTypes());
    this.scanner = new RowScanner(plan, keyFilter, guard);
  }

  @Override
  public boolean isThreadSafe() {
    return false;
  }

  @Override
  public boolean isCacheable() {
    return cacheKey != null && source != Source.CLAIMED;
  }

  @Override
  public KeyTable count() {
    if (table == null && !mustKeep) {
      table = execution.cached(cacheKey, KeyTable.class);
      source = Source.VERSIONED;
    }
    if (table == null) {
      table = countAnew();
      remember(table);
    }
    return table;
  }

  private KeyTable countAnew() {
    KeyCounts counts = offered == null || mustKeep ? null : offered.counts(guard);
    KeyTable claimed =
        offered == null || counts == null ? null : offered.read(counts, plan.keyTypes(), guard);
    if (counts != null && claimed != null && counts.isComplete()) {
      source =
          version != null && version.equals(counts.version()) ? Source.VERSIONED : Source.CLAIMED;
      return claimed;
    }
    long spare = execution.spareBytes();
    long keepBytes = claimed == null ? Math.min(plan.keepBytes(), spare) : spare;
    kept =
        new KeptRows(
            guard, keepBytes, mustKeep ? plan.name() + ", which differs from scan to scan," : null);
    source = Source.SCANNED;
    KeyTable counted = scanner.count(rows.apply().enumerator(), claimed, kept);
    if (!mustKeep && counted.countingBytes() > MANY_KEYS * (double) spare) {
      kept.drop();
    }
    return counted;
  }

  @Override
  public @Nullable Object @Nullable [][] fetch(long[] ranks) {
    KeyTable counts = count();
    if (source != Source.CLAIMED && (ranks.length == 0 || plan.payloadWidth() == 0)) {
      return new Object[ranks.length][0];
    }
    if (kept != null && !kept.overflowed()) {
      @Nullable Object[][] picked = scanner.pick(kept, counts, ranks);
      if (kept.isComplete()) {
        return picked;
      }
      // What is still missing belongs to frequent keys.
      int[] missing = IntStream.range(0, ranks.length).filter(i -> picked[i] == null).toArray();
      @Nullable Object[][] rest =
          missing.length == 0
              ? picked
              : read(counts, Arrays.stream(missing).mapToLong(i -> ranks[i]).toArray());
      for (int i = 0; rest != null && i < missing.length; i++) {
        picked[missing[i]] = rest[i];
      }
      return rest == null ? null : picked;
    }
    return read(counts, ranks);
  }

  private @Nullable Object @Nullable [][] read(KeyTable counts, long[] ranks) {
    KeyIndex index =
        source == Source.CLAIMED || indexFailed || offered == null
            ? null
            : offered.currentIndex(version);
    if (offered != null && index != null) {
      @Nullable Object[][] found = offered.fetch(index, counts, ranks, guard);
      indexFailed = found == null || !isVersionCurrent();
      if (!indexFailed) {
        return found;
      }
    }
    RowScanner.Picked picked =
        scanner.pick(
            rows.apply().enumerator(),
            counts,
            ranks,
            source == Source.VERSIONED && isVersionCurrent());
    KeyTable actual = picked.corrected();
    if (actual != null && source == Source.SCANNED) {
      // A source that can be read only once would now look empty, and give a wrong sample.
      if (actual.rows() == 0) {
        throw ErrorCode.INPUT_CHANGED.exception(plan.name());
      }
      mustKeep = true;
      table = null;
      return null;
    }
    if (actual != null || source == Source.CLAIMED) {
      table = actual == null ? counts : actual;
      source = Source.SCANNED;
      remember(table);
    }
    return actual == null ? picked.rows() : null;
  }

  private boolean isVersionCurrent() {
    return offered != null && version != null && version.equals(offered.table().version());
  }

  private void remember(KeyTable counts) {
    if (isCacheable() && isVersionCurrent()) {
      execution.cache(cacheKey, counts, counts.bytes());
    }
  }
}
