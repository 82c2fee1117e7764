package org.joinsample.internal.algorithm.keys;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Arrays;
import java.util.List;
import org.joinsample.internal.algorithm.util.StopCheck;

/** Longs that compare as the values of several columns compare in SQL. */
public final class SortKeys {
  private SortKeys() {}

  /** Returns, for each column, a long for each key. NaN is the greatest; NULL's is arbitrary. */
  public static long[][] of(List<KeyColumn> columns, StopCheck stop) {
    long[][] result = new long[columns.size()][];
    Object[] sorted =
        columns.stream().flatMap(column -> Arrays.stream(column.dictionary())).distinct().toArray();
    long[] steps = {0};
    Arrays.sort(
        sorted,
        (a, b) -> {
          stop.checkpoint(steps[0]++);
          return KeyType.compare(a, b);
        });
    Object2IntOpenHashMap<Object> places = new Object2IntOpenHashMap<>(sorted.length);
    for (int place = 0; place < sorted.length; place++) {
      places.put(sorted[place], place);
    }
    for (int i = 0; i < result.length; i++) {
      KeyColumn column = columns.get(i);
      long[] bits = column.bits();
      if (column.type().isCoded()) {
        int[] placeOf = Arrays.stream(column.dictionary()).mapToInt(places::getInt).toArray();
        result[i] = new long[bits.length];
        Arrays.setAll(result[i], key -> column.isNull(key) ? 0 : placeOf[(int) bits[key]]);
      } else if (column.type().isFloating()) {
        // A double is a sign and a magnitude; this also makes -0.0 equal 0.0.
        result[i] = Arrays.stream(bits).map(b -> b < 0 ? -(b & Long.MAX_VALUE) : b).toArray();
      } else {
        result[i] = bits;
      }
    }
    return result;
  }
}
