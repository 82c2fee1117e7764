package org.joinsample.internal.runtime.count;

import java.util.List;
import java.util.function.Supplier;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.columnar.BatchSource;
import org.joinsample.internal.columnar.RowFunction;
import org.jspecify.annotations.Nullable;

/**
 * An input that filters and projects a columnar table. A field is an index into {@code columns}.
 *
 * @param columns the table's columns that the input uses at all
 * @param plainKeys for each key column its field, or -1 if it is computed
 * @param computedFields the fields that the filter and the computed keys read
 * @param payloadFields the fields that the input's other columns read
 * @param digest equal for inputs with the same filter and keys; null if those vary by execution
 */
public record ColumnarInput(
    Supplier<BatchSource> table,
    List<Integer> columns,
    List<KeyType> keyTypes,
    List<Integer> plainKeys,
    List<Integer> computedFields,
    List<Integer> payloadFields,
    @Nullable String digest) {
  /**
   * The generated expressions, each over an array of the input's fields.
   *
   * @param keys gives the key columns that are computed
   */
  public record Functions(
      @Nullable RowFunction filter, @Nullable RowFunction keys, RowFunction payload) {}

  /** Returns the table's column for each of some fields. */
  public int[] tableColumns(List<Integer> fields) {
    return fields.stream().mapToInt(columns::get).toArray();
  }
}
