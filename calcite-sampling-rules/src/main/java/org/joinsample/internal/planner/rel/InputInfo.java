package org.joinsample.internal.planner.rel;

import org.apache.calcite.util.ImmutableBitSet;
import org.joinsample.internal.runtime.count.OfferedStatistics;
import org.joinsample.internal.runtime.count.RowCounter;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link GraphSample} knows about one input.
 *
 * @param payloadWidth how many columns follow the key columns, and go into the result
 * @param offered the statistics of the table behind the input, if they apply
 * @param sorted whether the input's collation keeps rows with one key together
 * @param unique whether Calcite knows the key to be unique
 */
public record InputInfo(
    int payloadWidth,
    @Nullable OfferedStatistics offered,
    Statistics statistics,
    boolean sorted,
    boolean unique) {

  /** Where an input's counts come from, as seen when planning. */
  public enum Statistics {
    SCAN("scan"),
    FREQUENT_KEYS("table's frequent keys"),
    COUNTS("table's counts"),
    SCAN_AND_INDEX("scan, table's index"),
    COUNTS_AND_INDEX("table's counts and index");

    private final String text;

    Statistics(String text) {
      this.text = text;
    }

    /** Returns how an input with these statistics is counted and fetched. */
    public RowCounter.Mode mode() {
      return hasIndex()
          ? RowCounter.Mode.FOR_INDEX
          : this == FREQUENT_KEYS ? RowCounter.Mode.FOR_FREQUENT_KEYS : RowCounter.Mode.FOR_SCAN;
    }

    /** Returns whether rows can be fetched through an index. */
    public boolean hasIndex() {
      return this == SCAN_AND_INDEX || this == COUNTS_AND_INDEX;
    }
  }

  /** Describes an input of which nothing is known. */
  public static InputInfo unknown(int payloadWidth) {
    return new InputInfo(payloadWidth, null, Statistics.SCAN, false, false);
  }

  /** Returns this for an input that keeps only some of its payload columns. */
  public InputInfo keep(ImmutableBitSet payload) {
    OfferedStatistics narrowed =
        offered == null
            ? null
            : new OfferedStatistics(
                offered.table(),
                offered.keyColumns(),
                payload.asList().stream().map(offered.payloadColumns()::get).toList());
    return new InputInfo(payload.cardinality(), narrowed, statistics, sorted, unique);
  }

  String text() {
    return statistics.text + (sorted ? " (sorted)" : "") + (unique ? " (unique)" : "");
  }
}
