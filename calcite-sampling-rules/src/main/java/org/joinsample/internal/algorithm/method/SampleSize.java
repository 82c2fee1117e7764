package org.joinsample.internal.algorithm.method;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.joinsample.ErrorCode;
import org.joinsample.SizeUnit;
import org.jspecify.annotations.Nullable;

/** A sample's size, checked. */
public record SampleSize(SizeUnit unit, BigDecimal value) {
  private static final BigDecimal HUNDRED = BigDecimal.valueOf(100);

  /** Checks a literal's or a parameter's value. */
  public static SampleSize of(SizeUnit unit, @Nullable Object given) {
    BigDecimal value = number(given);
    if (unit == SizeUnit.PERCENT) {
      if (value == null || value.signum() < 0 || value.compareTo(HUNDRED) > 0) {
        throw ErrorCode.INVALID_PERCENT.exception(describe(given));
      }
    } else if (value == null || value.signum() < 0 || !isWhole(value)) {
      throw ErrorCode.INVALID_ROW_COUNT.exception(describe(given), unit.sql());
    }
    return new SampleSize(unit, value);
  }

  /** Checks a seed. */
  public static long seed(@Nullable Object given) {
    BigDecimal value = number(given);
    if (value == null
        || !isWhole(value)
        || value.compareTo(BigDecimal.valueOf(Long.MIN_VALUE)) < 0
        || value.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
      throw ErrorCode.INVALID_SEED.exception(describe(given));
    }
    return value.longValueExact();
  }

  /** Checks that a budget of input rows is enough for so many inputs. */
  public void checkCovers(int inputs) {
    if (unit == SizeUnit.INPUT_ROWS && value.signum() > 0 && value.doubleValue() < inputs) {
      throw ErrorCode.TOO_FEW_INPUT_ROWS.exception(value.intValue(), inputs);
    }
  }

  /** Returns the number of rows asked of a join with so many. */
  public double rowsOf(double joinSize) {
    if (unit != SizeUnit.PERCENT) {
      return value.doubleValue();
    }
    BigDecimal share = value.multiply(new BigDecimal(joinSize)).scaleByPowerOfTen(-2);
    // Rounding a number such as 1e-999999999 would first write out its digits.
    return share.doubleValue() < 0.25 ? 0 : share.setScale(0, RoundingMode.HALF_UP).doubleValue();
  }

  /** Returns whether this asks for the whole join, however large it is. */
  public boolean isWhole() {
    return unit == SizeUnit.PERCENT && value.compareTo(HUNDRED) == 0;
  }

  private static boolean isWhole(BigDecimal value) {
    return value.stripTrailingZeros().scale() <= 0;
  }

  private static @Nullable BigDecimal number(@Nullable Object given) {
    if (given instanceof BigDecimal decimal) {
      return decimal;
    }
    return given instanceof Number number && Double.isFinite(number.doubleValue())
        ? new BigDecimal(number.toString())
        : null;
  }

  private static String describe(@Nullable Object given) {
    if (given == null) {
      return "NULL";
    }
    return given instanceof Number ? given.toString() : "'" + given + "'";
  }
}
