package org.joinsample.internal.operators;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.sql.SqlKind;
import org.joinsample.internal.values.ValueOrder;
import org.jspecify.annotations.Nullable;

/**
 * An ASOF join. Each input ends in the columns of the equalities, and then the column that is
 * matched. The right rows of each key are sorted, and each left row finds its partner by bisection.
 *
 * @param comparison how the left row's value must stand to its partner's
 * @param keepsUnmatched whether a left row without a partner is padded
 * @param rightWidth the right input's own columns
 */
public record NearestMatch(int keys, SqlKind comparison, boolean keepsUnmatched, int rightWidth)
    implements RowOperation {
  @Override
  public Enumerable<@Nullable Object[]> run(Invocation invocation) {
    Supplier<Map<List<@Nullable Object>, List<@Nullable Object[]>>> index =
        Suppliers.memoize(
            () ->
                invocation.hold(1).stream()
                    .filter(this::canMatch)
                    .sorted(this::compare)
                    .collect(Collectors.groupingBy(this::key)));
    return invocation
        .rows(0)
        .selectMany(
            left -> {
              @Nullable Object[] right =
                  canMatch(left)
                      ? nearest(left, index.get().getOrDefault(key(left), List.of()))
                      : null;
              return right == null && !keepsUnmatched
                  ? Linq4j.emptyEnumerable()
                  : Linq4j.singletonEnumerable(joined(left, right));
            });
  }

  private boolean canMatch(@Nullable Object[] row) {
    return !Arrays.asList(row).subList(row.length - keys - 1, row.length).contains(null);
  }

  private List<@Nullable Object> key(@Nullable Object[] row) {
    return ValueOrder.hashKey(row, row.length - keys - 1, row.length - 1);
  }

  /**
   * Orders rows so that a left row's candidates come first, and the nearest is the last of them.
   */
  private int compare(@Nullable Object[] a, @Nullable Object[] b) {
    int order = ValueOrder.compare(a[a.length - 1], b[b.length - 1]);
    return comparison == SqlKind.GREATER_THAN || comparison == SqlKind.GREATER_THAN_OR_EQUAL
        ? order
        : -order;
  }

  private @Nullable Object @Nullable [] nearest(
      @Nullable Object[] left, List<@Nullable Object[]> rights) {
    boolean strict = comparison == SqlKind.GREATER_THAN || comparison == SqlKind.LESS_THAN;
    int candidates =
        Bisection.first(0, rights.size(), i -> compare(rights.get(i), left) >= (strict ? 0 : 1));
    return candidates == 0 ? null : rights.get(candidates - 1);
  }

  private @Nullable Object[] joined(@Nullable Object[] left, @Nullable Object @Nullable [] right) {
    int leftWidth = left.length - keys - 1;
    @Nullable Object[] row = new Object[leftWidth + rightWidth];
    System.arraycopy(left, 0, row, 0, leftWidth);
    if (right != null) {
      System.arraycopy(right, 0, row, leftWidth, rightWidth);
    }
    return row;
  }

  @Override
  public String toString() {
    return (keepsUnmatched ? "LEFT " : "")
        + "ASOF JOIN "
        + comparison.sql
        + " on "
        + keys
        + " keys";
  }
}
