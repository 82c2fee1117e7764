package org.joinsample.internal.runtime;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.apache.datasketches.frequencies.ErrorType;
import org.apache.datasketches.frequencies.LongsSketch;
import org.apache.datasketches.hll.HllSketch;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.algorithm.util.RadixSort;
import org.jspecify.annotations.Nullable;

/** A small summary of one input's keys: about how many there are, and which are frequent. */
final class KeySketch implements Predicate<@Nullable Object[]> {
  private static final int DISTINCT_LOG_BUCKETS = 14;
  private static final int FREQUENT_SLOTS = 1 << 10;

  private final List<KeyType> types;
  private final int[] allColumns;
  private final HllSketch distinct = new HllSketch(DISTINCT_LOG_BUCKETS);
  private final List<int[]> edgeColumns;
  private final List<LongsSketch> frequent = new ArrayList<>();
  private final Map<Integer, HllSketch> codedValues = new HashMap<>();
  private final Map<Integer, LongSummaryStatistics> codedBytes = new HashMap<>();

  /** Creates a sketch that looks for frequent values of each of the given lists of columns. */
  KeySketch(List<KeyType> types, List<int[]> edgeColumns) {
    this.types = types;
    this.allColumns = RadixSort.identity(types.size());
    this.edgeColumns = edgeColumns;
    edgeColumns.forEach(columns -> frequent.add(new LongsSketch(FREQUENT_SLOTS)));
    for (int column : allColumns) {
      if (types.get(column).isCoded()) {
        codedValues.put(column, new HllSketch(DISTINCT_LOG_BUCKETS));
        codedBytes.put(column, new LongSummaryStatistics());
      }
    }
  }

  /** Returns a hash of some key columns. Keys that match across an edge have the same one. */
  static long hash(@Nullable Object[] key, int[] columns, List<KeyType> types) {
    long hash = 0;
    for (int column : columns) {
      Object value = key[column];
      hash =
          HashCommon.murmurHash3(
              hash + (value == null ? Long.MIN_VALUE : types.get(column).hash(value)));
    }
    return hash;
  }

  /** Takes note of a row, and leaves it out of the count. */
  @Override
  public boolean test(@Nullable Object[] key) {

    distinct.update(hash(key, allColumns, types));
    for (int edge = 0; edge < frequent.size(); edge++) {
      if (edgeColumns.get(edge).length > 0) {
        frequent.get(edge).update(hash(key, edgeColumns.get(edge), types));
      }
    }
    codedValues.forEach(
        (column, sketch) -> {
          Object value = key[column];
          if (value != null) {
            sketch.update(types.get(column).hash(value));
            requireNonNull(codedBytes.get(column)).accept(KeyType.bytesOf(value));
          }
        });
    return false;
  }

  /** Estimates what counting the input would take, as {@link KeyTable#countingBytes} does. */
  double countingBytes() {
    double bytes = KeyTable.countingBytes(distinct.getEstimate(), types.size());
    for (Map.Entry<Integer, HllSketch> coded : codedValues.entrySet()) {
      bytes +=
          coded.getValue().getEstimate()
              * requireNonNull(codedBytes.get(coded.getKey())).getAverage();
    }
    return bytes;
  }

  /** Returns the hashes of the values that are surely frequent on an edge. */
  LongStream frequentHashes(int edge) {
    return Arrays.stream(frequent.get(edge).getFrequentItems(ErrorType.NO_FALSE_POSITIVES))
        .mapToLong(row -> row.getItem());
  }
}
