package org.joinsample.internal.operators;

import com.google.common.primitives.Ints;
import java.util.function.IntPredicate;
import org.apache.calcite.rex.RexWindowExclusion;
import org.joinsample.ErrorCode;
import org.joinsample.internal.aggregate.AggregateKind;
import org.joinsample.internal.aggregate.Aggregation;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.jspecify.annotations.Nullable;

/**
 * The values of one window function in one partition, asked for row after row. An aggregate goes on
 * from the last row's frame if the new one only adds to its end, and else starts again.
 */
final class WindowValues {
  private final WindowCall call;
  private final WindowPartition rows;
  private final StopCheck stop;
  private long steps;

  /** The aggregate of the rows in [from, to), and its value. */
  private @Nullable Aggregation running;

  private int from;
  private int to;
  private @Nullable Object value;

  WindowValues(WindowCall call, WindowPartition rows, StopCheck stop) {
    this.call = call;
    this.rows = rows;
    this.stop = stop;
  }

  @Nullable Object at(int row) {
    if (call.aggregate() != null) {
      return aggregate(call.aggregate(), row);
    }
    return switch (call.function()) {
      case ROW_NUMBER -> count(row + 1L);
      case RANK -> count(rows.firstPeer(row) + 1L);
      case DENSE_RANK -> count(rows.group(row) + 1L);
      case PERCENT_RANK -> Double.valueOf(rows.firstPeer(row) / Math.max(1.0, rows.size() - 1));
      case CUME_DIST -> Double.valueOf(rows.afterPeers(row) / (double) rows.size());
      case NTILE -> tile(row);
      case LAG -> shifted(row, -1);
      case LEAD -> shifted(row, 1);
      case FIRST_VALUE -> inFrame(row, 1);
      case LAST_VALUE -> inFrame(row, -1);
      default -> argument(row, 1) instanceof Number n ? inFrame(row, positive(n)) : null;
    };
  }

  private @Nullable Object count(long count) {
    return Aggregation.held(count, call.type());
  }

  private @Nullable Object argument(int row, int index) {
    return index < call.arguments().size() ? rows.get(row, call.arguments().get(index)) : null;
  }

  private long positive(Number number) {
    if (number.longValue() <= 0) {
      throw ErrorCode.INVALID_VALUE.exception(call.function(), number, "1 or more");
    }
    return number.longValue();
  }

  /** The first tiles are one row larger than the others. */
  private @Nullable Object tile(int row) {
    if (!(argument(row, 0) instanceof Number number)) {
      return null;
    }
    long tiles = positive(number);
    long small = rows.size() / tiles;
    long larger = rows.size() % tiles;
    return count(1 + (row < larger * (small + 1) ? row / (small + 1) : (row - larger) / small));
  }

  private @Nullable Object shifted(int row, int direction) {
    Object offset = call.arguments().size() > 1 ? argument(row, 1) : Integer.valueOf(1);
    if (!(offset instanceof Number number)) {
      return null;
    }
    long distance = direction * (long) Ints.saturatedCast(number.longValue());
    int step = Long.signum(distance);
    int found =
        step == 0
            ? row
            : find(row + step, step, Math.abs(distance), 0, rows.size(), other -> false);
    return found < 0 ? argument(row, 2) : argument(found, 0);
  }

  /** Returns the value of the frame's nth row, counted from its end if n is negative. */
  private @Nullable Object inFrame(int row, long n) {
    int start = rows.edge(call, row, false);
    int end = rows.edge(call, row, true);
    int found =
        find(
            n > 0 ? start : end - 1,
            Long.signum(n),
            Math.abs(n),
            start,
            end,
            other -> rows.isExcluded(call.exclusion(), row, other));
    return found < 0 ? null : argument(found, 0);
  }

  /** Walks from a row, and returns the nth that counts within [start, end), or -1. */
  private int find(int first, int step, long n, int start, int end, IntPredicate excluded) {
    long left = n;
    for (int row = first; row >= start && row < end; row += step) {
      stop.checkpoint(steps++);
      if (!excluded.test(row) && !(call.ignoreNulls() && argument(row, 0) == null) && --left == 0) {
        return row;
      }
    }
    return -1;
  }

  private @Nullable Object aggregate(AggregateKind kind, int row) {
    int start = rows.edge(call, row, false);
    int end = Math.max(start, rows.edge(call, row, true));
    if (running == null
        || start != from
        || end < to
        || call.exclusion() != RexWindowExclusion.EXCLUDE_NO_OTHER) {
      running = new Aggregation(kind, call.distinct(), call.type());
      from = start;
      to = start;
    } else if (end == to) {
      return value;
    }
    for (; to < end; to++) {
      stop.checkpoint(steps++);
      if (rows.isExcluded(call.exclusion(), row, to)) {
        continue;
      }
      if (call.arguments().size() == 2) {
        running.add(argument(to, 0), argument(to, 1));
      } else {
        running.add(call.arguments().isEmpty() ? "*" : argument(to, 0));
      }
    }
    value = running.result();
    return value;
  }
}
