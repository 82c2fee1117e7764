package org.joinsample.internal.values;

import com.google.common.base.Joiner;
import com.google.common.base.Splitter;
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.DataContexts;
import org.apache.calcite.linq4j.function.Deterministic;
import org.joinsample.internal.time.FineTime;
import org.jspecify.annotations.Nullable;

/**
 * The list after a long IN, as a hash set. Generated code can hold only constants, so the list
 * reaches it as one text.
 */
public final class ValueList {
  /** How the values of one column are compared. */
  public enum Column {
    EXACT,
    APPROXIMATE,
    TEXT
  }

  private final List<Column> columns;

  private final LoadingCache<DataContext, Rows> bound;
  private final @Nullable Rows constant;

  /** The rows without a NULL, and those with one. */
  private record Rows(Set<List<@Nullable Object>> whole, List<List<@Nullable Object>> partial) {}

  private ValueList(List<Column> columns, List<String> items) {
    this.columns = columns;

    this.bound =
        CacheBuilder.newBuilder()
            .weakKeys()
            .build(CacheLoader.from(execution -> rows(columns, items, execution)));
    this.constant =
        items.stream().anyMatch(item -> item.startsWith("?"))
            ? null
            : rows(columns, items, DataContexts.EMPTY);
  }

  /**
   * Writes the columns and the items, each after its length.
   *
   * @param items row after row: "?3" for a parameter, "=" and a literal, or nothing for NULL
   */
  public static String encode(List<Column> columns, List<String> items) {
    StringBuilder text = new StringBuilder(Joiner.on(',').join(columns)).append(';');
    items.forEach(item -> text.append(item.length()).append(':').append(item));
    return text.toString();
  }

  /** Undoes {@link #encode}. */
  @Deterministic
  public static ValueList decode(String text) {
    int at = text.indexOf(';');
    List<Column> columns =
        Splitter.on(',').splitToStream(text.substring(0, at)).map(Column::valueOf).toList();
    List<String> items = new ArrayList<>();
    for (at++; at < text.length(); ) {
      int colon = text.indexOf(':', at);
      at = colon + 1 + Integer.parseInt(text.substring(at, colon));
      items.add(text.substring(colon + 1, at));
    }
    return new ValueList(columns, items);
  }

  private static Rows rows(List<Column> columns, List<String> items, DataContext execution) {
    Rows rows = new Rows(new HashSet<>(), new ArrayList<>());
    for (List<String> written : Lists.partition(items, columns.size())) {
      @Nullable Object[] values = new Object[written.size()];
      for (int i = 0; i < values.length; i++) {
        String item = written.get(i);
        values[i] =
            item.isEmpty() ? null : item.startsWith("?") ? execution.get(item) : item.substring(1);
      }
      List<@Nullable Object> row = key(columns, values);
      (row.contains(null) ? rows.partial() : rows.whole()).add(row);
    }
    return rows;
  }

  private static List<@Nullable Object> key(List<Column> columns, @Nullable Object[] values) {
    List<@Nullable Object> key = new ArrayList<>(values.length);
    for (Object value : values) {
      key.add(value == null ? null : ValueOrder.hashKey(typed(columns.get(key.size()), value)));
    }
    return key;
  }

  private static Object typed(Column column, Object value) {
    if (value instanceof FineTime time) {
      return time.toSeconds().movePointRight(3);
    }
    return switch (column) {
      case TEXT -> value.toString();
      case APPROXIMATE ->
          value instanceof Number number
              ? number.doubleValue()
              : NumberCasts.parseDouble(value.toString());
      case EXACT ->
          value instanceof Integer || value instanceof Long || value instanceof BigDecimal
              ? NumberCasts.exact(value)
              : NumberCasts.parseDecimal(value.toString());
    };
  }

  /** Returns whether a row is in the list, or NULL if that hangs on a NULL. */
  public static @Nullable Boolean contains(
      DataContext execution, ValueList list, @Nullable Object... values) {
    Rows rows = list.constant == null ? list.bound.getUnchecked(execution) : list.constant;
    List<@Nullable Object> row = key(list.columns, values);
    if (rows.whole().contains(row)) {
      return true;
    }
    for (List<@Nullable Object> item :
        row.contains(null) ? Iterables.concat(rows.whole(), rows.partial()) : rows.partial()) {
      if (IntStream.range(0, row.size())
          .allMatch(
              i ->
                  row.get(i) == null
                      || item.get(i) == null
                      || Objects.equals(row.get(i), item.get(i)))) {
        return null;
      }
    }
    return false;
  }
}
