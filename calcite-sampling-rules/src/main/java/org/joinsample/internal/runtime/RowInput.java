package org.joinsample.internal.runtime;

import com.google.common.base.Equivalence;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.function.Function0;
import org.joinsample.ErrorCode;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.limits.ByteSizes;
import org.joinsample.statistics.KeyCounts;
import org.joinsample.statistics.KeyIndex;
import org.jspecify.annotations.Nullable;

/**
 * Any Calcite input, read row by row.
 *
 * <p>One scan counts, and a second picks out the drawn rows while it counts again. The two need not
 * agree on the rows' order, only on the counts. Counts from the table or the cache save the first
 * scan, and a current index the second. A small input is kept, and so is one that may change.
 */
public final class RowInput implements SampleInput {
  /**
   * How to read it.
   *
   * @param keepBytes how large an input to keep instead of reading it again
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
    @SuppressWarnings("unchecked") // The generated code passes the input's rows as arrays.
    public SampleInput open(Object generated, Execution execution) {
      return new RowInput(this, (Function0<Enumerable<@Nullable Object[]>>) generated, execution);
    }
  }

  /** Where the counts came from. */
  private enum Source {
    CLAIMED,
    VERSIONED,
    SCANNED
  }

  private final Plan plan;
  private final Function0<Enumerable<@Nullable Object[]>> rows;
  private final Execution execution;
  private final Guard guard;
  private final @Nullable Object version;
  private final RowScanner scanner;
  private @Nullable KeyTable table;
  private Source source = Source.SCANNED;
  private @Nullable List<@Nullable Object[]> kept;
  private boolean mustKeep;
  private boolean indexFailed;

  private RowInput(Plan plan, Function0<Enumerable<@Nullable Object[]>> rows, Execution execution) {
    this.plan = plan;
    this.rows = rows;
    this.execution = execution;
    this.guard = execution.guard();
    this.mustKeep = plan.mustKeep();
    this.version = plan.offered() == null ? null : plan.offered().table().version();
    this.scanner = new RowScanner(plan.keyTypes(), guard);
  }

  @Override
  public boolean isThreadSafe() {
    return false;
  }

  @Override
  public KeyTable count() {
    if (table == null) {
      table = mustKeep ? null : knownCounts();
    }
    if (table == null) {
      table = scan();
      source = Source.SCANNED;
      remember(table);
    }
    return table;
  }

  private @Nullable KeyTable knownCounts() {
    KeyTable known = execution.cached(cacheKey(), KeyTable.class);
    source = Source.VERSIONED;
    OfferedStatistics offered = plan.offered();
    if (known != null || offered == null) {
      return known;
    }
    KeyCounts counts = offered.table().counts(offered.keyColumns());
    known =
        counts == null || !counts.isComplete()
            ? null
            : offered.read(counts, plan.keyTypes(), guard);
    if (counts != null && known != null && version != null && version.equals(counts.version())) {
      remember(known);
    } else {
      source = Source.CLAIMED;
    }
    return known;
  }

  private KeyTable scan() {
    List<@Nullable Object[]> keeping = new ArrayList<>();
    long[] keptBytes = {0};
    boolean[] fits = {true};
    KeyTable counted =
        scanner.count(
            rows.apply().enumerator(),
            (batch, size) -> {
              long bytes = 0;
              for (int row = 0; fits[0] && row < size; row++) {
                bytes += ByteSizes.of(batch[row]);
                keeping.add(batch[row]);
              }
              if (mustKeep) {
                guard.reserve(bytes, plan.name() + ", which differs from scan to scan,");
              } else if (fits[0]
                  && (keptBytes[0] + bytes > plan.keepBytes() || !guard.tryReserve(bytes))) {
                fits[0] = false;
                keeping.clear();
                guard.release(keptBytes[0]);
              }
              keptBytes[0] += bytes;
            });
    kept = fits[0] ? keeping : null;
    return counted;
  }

  @Override
  public @Nullable Object @Nullable [][] fetch(long[] ranks) {
    KeyTable counts = count();
    boolean trusted = source != Source.CLAIMED;
    if (trusted && (ranks.length == 0 || (plan.payloadWidth() == 0 && source == Source.SCANNED))) {
      return new Object[ranks.length][0];
    }
    OfferedStatistics offered = plan.offered();
    if (trusted && kept == null && !indexFailed && offered != null && version != null) {
      KeyIndex index = offered.currentIndex(version);
      if (index != null) {
        @Nullable Object[][] found = offered.fetch(index, counts, ranks, guard);
        indexFailed = found == null || !version.equals(offered.table().version());
        if (!indexFailed) {
          return found;
        }
      }
    }
    Enumerator<@Nullable Object[]> again =
        kept == null ? rows.apply().enumerator() : Linq4j.enumerator(kept);
    RowScanner.Picked picked =
        scanner.pick(again, counts, ranks, plan.payloadWidth(), plan.sorted());
    KeyTable actual = picked.corrected();
    if (actual != null && source == Source.SCANNED) {
      // A source that can be read only once would now look empty, and give a wrong sample.
      if (kept != null || actual.rows() == 0) {
        throw ErrorCode.INPUT_CHANGED.exception(plan.name());
      }
      mustKeep = true;
      table = null;
      return null;
    }
    table = actual == null ? counts : actual;
    source = Source.SCANNED;
    remember(table);
    return actual == null ? picked.rows() : null;
  }

  private void remember(KeyTable counts) {
    OfferedStatistics offered = plan.offered();
    if (offered != null && version != null && version.equals(offered.table().version())) {
      execution.cache(cacheKey(), counts, counts.bytes());
    }
  }

  private @Nullable Object cacheKey() {
    OfferedStatistics offered = plan.offered();
    return offered == null || version == null
        ? null
        : List.of(
            Equivalence.identity().wrap(offered.table()),
            version,
            offered.keyColumns(),
            plan.keyTypes());
  }
}
