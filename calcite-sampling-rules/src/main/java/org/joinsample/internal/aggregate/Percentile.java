package org.joinsample.internal.aggregate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.joinsample.ErrorCode;
import org.joinsample.internal.values.ValueOrder;
import org.jspecify.annotations.Nullable;

/** An exact percentile, which holds all its values. The second argument is the fraction. */
final class Percentile implements Accumulator {
  private final boolean interpolates;
  private final Comparator<Object> order;
  private final List<Object> values = new ArrayList<>();
  private double fraction;

  Percentile(boolean interpolates, boolean descending) {
    Comparator<Object> ascending = ValueOrder::compare;
    this.interpolates = interpolates;
    this.order = descending ? ascending.reversed() : ascending;
  }

  /** Returns the percentile at one half, which needs no second argument. */
  static Accumulator median() {
    Percentile half = new Percentile(true, false);
    return new Accumulator() {
      @Override
      public void add(Object value, Object second) {
        half.add(value, 0.5);
      }

      @Override
      public @Nullable Object result() {
        return half.result();
      }
    };
  }

  @Override
  public void add(Object value, Object second) {
    fraction = ((Number) second).doubleValue();
    if (!(fraction >= 0 && fraction <= 1)) {
      throw ErrorCode.INVALID_VALUE.exception("A percentile", fraction, "a number from 0 to 1");
    }
    values.add(value);
  }

  @Override
  public @Nullable Object result() {
    if (values.isEmpty()) {
      return null;
    }
    values.sort(order);
    if (!interpolates) {
      return values.get(Math.max(0, (int) Math.ceil(fraction * values.size()) - 1));
    }
    double place = fraction * (values.size() - 1);
    double before = ((Number) values.get((int) Math.floor(place))).doubleValue();
    double after = ((Number) values.get((int) Math.ceil(place))).doubleValue();
    return before == after ? before : before + (after - before) * (place - Math.floor(place));
  }
}
