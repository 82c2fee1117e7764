package org.joinsample.internal.algorithm.keys;

import com.google.common.collect.Lists;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import org.joinsample.internal.algorithm.util.Guard;
import org.jspecify.annotations.Nullable;

/** Dense ids for the keys of two inputs, equal exactly where the keys match; -1 matches nothing. */
public final class KeyMatch {
  private final int[] left;
  private final int[] right;
  private final int idCount;

  /** Wraps ids that were made elsewhere. */
  public KeyMatch(int[] left, int[] right, int idCount) {
    this.left = left;
    this.right = right;
    this.idCount = idCount;
  }

  /** Two columns that must be equal, and whether NULL matches NULL. */
  public record Pair(KeyColumn left, KeyColumn right, boolean nullsMatch) {}

  /** Matches on all pairs at once. With no pairs, every key matches every other. */
  public static KeyMatch of(int leftSize, int rightSize, List<Pair> pairs, Guard guard) {
    int[] left = new int[leftSize];
    int[] right = new int[rightSize];
    if (pairs.isEmpty()) {
      return new KeyMatch(left, right, 1);
    }
    long[][] leftValues = new long[pairs.size()][];
    long[][] rightValues = new long[pairs.size()][];
    long[] leftNulls = nullMasks(Lists.transform(pairs, Pair::left));
    long[] rightNulls = nullMasks(Lists.transform(pairs, Pair::right));
    long strict = 0;
    for (int i = 0; i < pairs.size(); i++) {
      Pair pair = pairs.get(i);
      ValueDictionary shared = new ValueDictionary(pair.right().type());
      rightValues[i] = recode(pair.right(), shared::code);
      leftValues[i] = recode(pair.left(), shared::find);

      strict |= pair.nullsMatch() ? 0 : 1L << i;
    }
    TupleTable table = new TupleTable(pairs.size(), rightSize, guard);
    table.lookUp(rightValues, rightNulls, rightSize, true, right);
    guard.checkpoint();
    table.rewind();
    table.lookUp(leftValues, leftNulls, leftSize, false, left);
    guard.release(table.bytes());
    for (int key = 0; leftNulls != null && key < leftSize; key++) {
      if ((leftNulls[key] & strict) != 0) {
        left[key] = -1;
      }
    }
    return new KeyMatch(left, right, table.size());
  }

  /** Returns one side's ids, by key. The array is shared, and may be changed to unmatch keys. */
  public int[] ids(boolean ofLeft) {
    return ofLeft ? left : right;
  }

  /** Returns a bound on the ids. */
  public int idCount() {
    return idCount;
  }

  private static long[] recode(KeyColumn column, ToIntFunction<Object> coder) {
    if (!column.type().isCoded()) {
      return column.bits();
    }
    int[] codes = Arrays.stream(column.dictionary()).mapToInt(coder).toArray();
    long[] values = new long[column.size()];
    Arrays.setAll(values, key -> column.isNull(key) ? 0 : codes[(int) column.bits()[key]]);
    return values;
  }

  private static long @Nullable [] nullMasks(List<KeyColumn> columns) {
    if (columns.stream().allMatch(column -> column.nulls().isEmpty())) {
      return null;
    }
    long[] masks = new long[columns.get(0).size()];
    for (int i = 0; i < columns.size(); i++) {
      long bit = 1L << i;
      columns.get(i).nulls().stream().forEach(key -> masks[key] |= bit);
    }
    return masks;
  }
}
