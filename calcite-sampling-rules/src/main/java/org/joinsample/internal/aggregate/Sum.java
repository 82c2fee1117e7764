package org.joinsample.internal.aggregate;

import java.math.BigDecimal;
import org.joinsample.internal.values.Arithmetic;
import org.jspecify.annotations.Nullable;

/** A sum, or a mean. Integers and decimals are summed exactly, however many digits that takes. */
final class Sum implements Accumulator {
  private final boolean mean;
  private long count;
  private long integers;
  private BigDecimal decimals = BigDecimal.ZERO;
  private double doubles;
  private boolean approximate;

  Sum(boolean mean) {
    this.mean = mean;
  }

  @Override
  public void add(Object value, Object second) {
    count++;
    if (value instanceof BigDecimal decimal) {
      decimals = decimals.add(decimal);
    } else if (value instanceof Double || value instanceof Float) {
      approximate = true;
      doubles = Arithmetic.plus(doubles, ((Number) value).doubleValue());
    } else {
      long integer = ((Number) value).longValue();
      long sum = integers + integer;
      if (((integers ^ sum) & (integer ^ sum)) < 0) {
        decimals = decimals.add(BigDecimal.valueOf(integers));
        sum = integer;
      }
      integers = sum;
    }
  }

  @Override
  public @Nullable Object result() {
    if (count == 0) {
      return null;
    } else if (approximate) {
      return mean ? doubles / count : doubles;
    }
    BigDecimal sum = decimals.add(BigDecimal.valueOf(integers));
    return mean ? Arithmetic.divide(sum, BigDecimal.valueOf(count)) : sum;
  }
}
