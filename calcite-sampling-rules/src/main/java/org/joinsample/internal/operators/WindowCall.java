package org.joinsample.internal.operators;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.util.List;
import org.apache.calcite.rex.RexWindowExclusion;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.internal.aggregate.AggregateKind;
import org.jspecify.annotations.Nullable;

/**
 * One window function and its frame, over the columns of a window's input.
 *
 * @param function a ranking or value function, unless there is an aggregate
 * @param type the type of the result
 * @param byRows whether the frame is ROWS, and not RANGE
 */
public record WindowCall(
    SqlKind function,
    @Nullable AggregateKind aggregate,
    List<Integer> arguments,
    boolean distinct,
    boolean ignoreNulls,
    SqlTypeName type,
    boolean byRows,
    Bound start,
    Bound end,
    RexWindowExclusion exclusion) {
  /** The window functions that are no aggregates. */
  public static final ImmutableSet<SqlKind> FUNCTIONS =
      Sets.immutableEnumSet(
          SqlKind.ROW_NUMBER,
          SqlKind.RANK,
          SqlKind.DENSE_RANK,
          SqlKind.PERCENT_RANK,
          SqlKind.CUME_DIST,
          SqlKind.NTILE,
          SqlKind.LAG,
          SqlKind.LEAD,
          SqlKind.FIRST_VALUE,
          SqlKind.LAST_VALUE,
          SqlKind.NTH_VALUE);

  /** One end of a frame. */
  public sealed interface Bound {}

  /** The bounds that have no offset. */
  public enum Fixed implements Bound {
    FIRST_ROW,
    CURRENT_ROW,
    LAST_ROW
  }

  /** A number of rows from the current one, which a column holds. */
  public record RowOffset(int column, boolean preceding) implements Bound {}

  /** The place where one column, which the rows are sorted by, reaches the current row's other. */
  public record ValueOffset(int keyColumn, int limitColumn) implements Bound {}

  @Override
  public String toString() {
    String options = (distinct ? " DISTINCT" : "") + (ignoreNulls ? " IGNORE NULLS" : "");
    String excluded = exclusion == RexWindowExclusion.EXCLUDE_NO_OTHER ? "" : " " + exclusion;
    return (aggregate == null ? function.name() : aggregate.name())
        + arguments
        + options
        + (byRows ? " ROWS " : " RANGE ")
        + start
        + " TO "
        + end
        + excluded;
  }
}
