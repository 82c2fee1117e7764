package org.joinsample.internal.algorithm.count;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.joinsample.internal.algorithm.graph.Edge;
import org.joinsample.internal.algorithm.keys.KeyColumn;
import org.joinsample.internal.algorithm.keys.KeyMatch;
import org.joinsample.internal.algorithm.keys.SortKeys;
import org.joinsample.internal.algorithm.util.Buckets;
import org.joinsample.internal.algorithm.util.RadixSort;
import org.joinsample.internal.algorithm.util.Ranks;
import org.joinsample.internal.algorithm.util.StopCheck;

/**
 * Partners under comparisons with one of their columns. They are sorted by that column within each
 * equality bucket, so that bounds give one range, and {@code <>} the two beside the equal values.
 */
final class SortedPartners implements Partners {
  private final int[] order;
  private final int[] ids;
  private final Buckets buckets;
  private final int[] from;
  private final int[] to;
  private final boolean complement;

  /** A condition on the partner's value: {@code value operator column}. */
  record Bound(Edge.Operator operator, KeyColumn column) {}

  SortedPartners(
      KeyMatch match, boolean fromLeft, KeyColumn values, List<Bound> bounds, StopCheck stop) {
    complement = bounds.get(0).operator() == Edge.Operator.UNEQUAL;
    List<KeyColumn> columns = new ArrayList<>(List.of(values));
    bounds.forEach(bound -> columns.add(bound.column()));
    long[][] sortKeys = SortKeys.of(columns, stop);

    int[] partnerIds = comparable(match.ids(!fromLeft), List.of(values));
    int[] byValue = RadixSort.identity(values.size());
    if (!isSortedWithinIds(partnerIds, sortKeys[0], match.idCount())) {
      RadixSort.sortBy(byValue, sortKeys[0], stop);
    }
    buckets =
        new Buckets(Arrays.stream(byValue).map(k -> partnerIds[k]).toArray(), match.idCount());
    stop.checkpoint();
    order = Arrays.stream(buckets.items()).map(i -> byValue[i]).toArray();
    long[] sorted = Arrays.stream(order).mapToLong(key -> sortKeys[0][key]).toArray();

    ids = comparable(match.ids(fromLeft), columns.subList(1, columns.size()));
    from = new int[ids.length];
    to = new int[ids.length];
    for (int key = 0; key < ids.length; key++) {
      stop.checkpoint(key);
      if (ids[key] < 0) {
        continue;
      }
      int low = buckets.start(ids[key]);
      int high = buckets.start(ids[key] + 1);
      for (int i = 0; i < bounds.size(); i++) {
        long limit = sortKeys[i + 1][key];
        switch (bounds.get(i).operator()) {
          case LESS -> high = Ranks.lowerBound(sorted, low, high, limit);
          case AT_MOST -> high = Ranks.upperBound(sorted, low, high, limit);
          case GREATER -> low = Ranks.upperBound(sorted, low, high, limit);
          case AT_LEAST -> low = Ranks.lowerBound(sorted, low, high, limit);
          case UNEQUAL -> {
            low = Ranks.lowerBound(sorted, low, high, limit);
            high = Ranks.upperBound(sorted, low, high, limit);
          }
        }
      }
      from[key] = low;
      to[key] = high;
    }
  }

  /** Returns the ids, with -1 for each key whose values make every comparison fail. */
  private int[] comparable(int[] keyIds, List<KeyColumn> columns) {
    int[] result = keyIds.clone();
    for (KeyColumn column : columns) {
      for (int key = 0; key < result.length; key++) {
        if (column.isNull(key)) {
          result[key] = -1;
        }
      }
    }
    return result;
  }

  private static boolean isSortedWithinIds(int[] ids, long[] values, int idCount) {
    long[] last = new long[idCount];
    Arrays.fill(last, Long.MIN_VALUE);
    for (int key = 0; key < ids.length; key++) {
      if (ids[key] >= 0) {
        if (values[key] < last[ids[key]]) {
          return false;
        }
        last[ids[key]] = values[key];
      }
    }
    return true;
  }

  @Override
  public int[] order() {
    return order;
  }

  @Override
  public int ranges(int key, int[] bounds) {
    if (ids[key] < 0) {
      return 0;
    }
    if (!complement) {
      bounds[0] = from[key];
      bounds[1] = to[key];
      return 2;
    }
    bounds[0] = buckets.start(ids[key]);
    bounds[1] = from[key];
    bounds[2] = to[key];
    bounds[3] = buckets.start(ids[key] + 1);
    return 4;
  }
}
