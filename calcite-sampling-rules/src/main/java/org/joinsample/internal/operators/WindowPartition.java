package org.joinsample.internal.operators;

import com.google.common.primitives.Longs;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rex.RexWindowExclusion;
import org.joinsample.ErrorCode;
import org.joinsample.internal.values.ValueOrder;
import org.jspecify.annotations.Nullable;

/** The rows of one partition, in order. Rows that the order cannot tell apart are peers. */
final class WindowPartition {
  private final List<@Nullable Object[]> rows;
  private final List<RelFieldCollation> order;

  /** The index of each row's group of peers. */
  private final int[] groups;

  /** Where each group starts, and then the number of rows. */
  private final IntArrayList starts = new IntArrayList();

  /** Sorts the rows in place. */
  WindowPartition(List<@Nullable Object[]> rows, List<RelFieldCollation> order) {
    this.rows = rows;
    this.order = order;
    this.groups = new int[rows.size()];
    rows.sort(this::compareRows);
    for (int row = 0; row < groups.length; row++) {
      if (row == 0 || compareRows(rows.get(row - 1), rows.get(row)) != 0) {
        starts.add(row);
      }
      groups[row] = starts.size() - 1;
    }
    starts.add(groups.length);
  }

  private int compareRows(@Nullable Object[] a, @Nullable Object[] b) {
    for (RelFieldCollation key : order) {
      int result = compare(key, a[key.getFieldIndex()], b[key.getFieldIndex()]);
      if (result != 0) {
        return result;
      }
    }
    return 0;
  }

  private static int compare(RelFieldCollation key, @Nullable Object a, @Nullable Object b) {
    boolean reversed =
        (a == null || b == null)
            ? key.nullDirection == RelFieldCollation.NullDirection.FIRST
            : key.direction.isDescending();
    return reversed ? ValueOrder.compare(b, a) : ValueOrder.compare(a, b);
  }

  int size() {
    return groups.length;
  }

  @Nullable Object get(int row, int column) {
    return rows.get(row)[column];
  }

  int group(int row) {
    return groups[row];
  }

  int firstPeer(int row) {
    return starts.getInt(groups[row]);
  }

  int afterPeers(int row) {
    return starts.getInt(groups[row] + 1);
  }

  /** Returns the index of the first row of a row's frame, or of the row after its last. */
  int edge(WindowCall call, int row, boolean end) {
    WindowCall.Bound bound = end ? call.end() : call.start();
    if (bound instanceof WindowCall.RowOffset offset) {
      if (!(get(row, offset.column()) instanceof Number count) || count.longValue() < 0) {
        throw ErrorCode.INVALID_VALUE.exception(
            "A window's frame", "the offset " + get(row, offset.column()), "0 or more");
      }
      long distance = Math.min(count.longValue(), size());
      return (int)
          Longs.constrainToRange(
              row + (offset.preceding() ? -distance : distance) + (end ? 1 : 0), 0, size());
    } else if (bound instanceof WindowCall.ValueOffset offset) {
      Object limit = get(row, offset.limitColumn());
      return Bisection.first(
          0,
          size(),
          i -> compare(order.get(0), get(i, offset.keyColumn()), limit) >= (end ? 1 : 0));
    } else if (bound != WindowCall.Fixed.CURRENT_ROW) {
      return bound == WindowCall.Fixed.FIRST_ROW ? 0 : size();
    } else if (call.byRows()) {
      return end ? row + 1 : row;
    }
    return end ? afterPeers(row) : firstPeer(row);
  }

  /** Returns whether EXCLUDE takes a row out of another's frame. */
  boolean isExcluded(RexWindowExclusion exclusion, int current, int row) {
    return switch (exclusion) {
      case EXCLUDE_NO_OTHER -> false;
      case EXCLUDE_CURRENT_ROW -> row == current;
      case EXCLUDE_GROUP -> groups[row] == groups[current];
      case EXCLUDE_TIES -> row != current && groups[row] == groups[current];
    };
  }
}
