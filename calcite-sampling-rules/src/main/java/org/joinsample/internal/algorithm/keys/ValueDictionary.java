package org.joinsample.internal.algorithm.keys;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.joinsample.internal.algorithm.util.RadixSort;

/** Gives each distinct value of a coded column a dense code, in order of appearance. */
final class ValueDictionary {

  private final KeyType type;
  private final Object2IntOpenHashMap<Object> codes = new Object2IntOpenHashMap<>();
  private final List<Object> values = new ArrayList<>();
  private long bytes;

  ValueDictionary(KeyType type) {
    this.type = type;
    codes.defaultReturnValue(-1);
  }

  int code(Object value) {
    Object normal = type.normalize(value);
    int code = codes.getInt(normal);
    if (code < 0) {
      code = values.size();
      codes.put(normal, code);
      values.add(normal);
      bytes += KeyType.bytesOf(normal);
    }
    return code;
  }

  /** Returns the value's code, or -1 if it has none. */
  int find(Object value) {
    return codes.getInt(type.normalize(value));
  }

  Object[] values() {
    return values.toArray();
  }

  long bytes() {
    return bytes;
  }

  /**
   * Returns each code's place in an order that depends on the values alone, so that it is the same
   * whether they came from a scan or from statistics. Sorting by hash code is much faster than
   * comparing text. Opaque values have no such order, and stay as they appeared.
   */
  long[] canonicalPlaces() {
    int[] order = RadixSort.identity(values.size());
    if (type != KeyType.OPAQUE) {
      long[] hashes = new long[order.length];
      Arrays.setAll(hashes, code -> values.get(code).hashCode());
      RadixSort.sort(hashes, order);
      for (int from = 0, to = 1; to <= order.length; to++) {
        if (to == order.length || hashes[to] != hashes[from]) {
          if (to - from > 1) {
            IntArrays.quickSort(
                order, from, to, (a, b) -> KeyType.compare(values.get(a), values.get(b)));
          }
          from = to;
        }
      }
    }
    long[] places = new long[order.length];
    for (int place = 0; place < order.length; place++) {
      places[order[place]] = place;
    }
    return places;
  }

  /**
   * Estimates the memory of the values that so many keys can use. A reader may have added others.
   */
  double bytesOf(int keys) {
    return keys >= values.size() ? (double) bytes : (double) bytes * keys / values.size();
  }
}
