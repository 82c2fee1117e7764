package org.joinsample.internal.values;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;

/**
 * The arithmetic operators on longs, doubles and decimals. An overflow or a division by zero is an
 * error. Narrower types are computed in these, and then checked by {@link NumberCasts}.
 */
public final class Arithmetic {
  /** The least number of significant digits in a decimal quotient. */
  private static final int QUOTIENT_DIGITS = 16;

  private Arithmetic() {}

  public static long plus(long a, long b) {
    long sum = a + b;
    if (((a ^ sum) & (b ^ sum)) < 0) {
      throw NumberCasts.overflow(a + " + " + b, "BIGINT");
    }
    return sum;
  }

  public static double plus(double a, double b) {
    return finite(a + b, a, " + ", b);
  }

  public static BigDecimal plus(BigDecimal a, BigDecimal b) {
    return a.add(b);
  }

  public static long minus(long a, long b) {
    long difference = a - b;
    if (((a ^ b) & (a ^ difference)) < 0) {
      throw NumberCasts.overflow(a + " - " + b, "BIGINT");
    }
    return difference;
  }

  public static double minus(double a, double b) {
    return finite(a - b, a, " - ", b);
  }

  public static BigDecimal minus(BigDecimal a, BigDecimal b) {
    return a.subtract(b);
  }

  public static long times(long a, long b) {
    long product = a * b;
    if (Math.multiplyHigh(a, b) != product >> (Long.SIZE - 1)) {
      throw NumberCasts.overflow(a + " * " + b, "BIGINT");
    }
    return product;
  }

  public static double times(double a, double b) {
    return finite(a * b, a, " * ", b);
  }

  public static BigDecimal times(BigDecimal a, BigDecimal b) {
    return a.multiply(b);
  }

  /** Drops the remainder. */
  public static long divide(long a, long b) {
    if (b == 0) {
      throw byZero(a);
    }
    return b == -1 ? negate(a) : a / b;
  }

  public static double divide(double a, double b) {
    if (b == 0 && !Double.isNaN(a)) {
      throw byZero(a);
    }
    return finite(a / b, a, " / ", b);
  }

  /** Rounds where PostgreSQL does, and drops the zeros that it would append. */
  public static BigDecimal divide(BigDecimal a, BigDecimal b) {
    if (b.signum() == 0) {
      throw byZero(a.toPlainString());
    }
    return NumberCasts.trimmed(a.divide(b, quotientScale(a, b), RoundingMode.HALF_UP));
  }

  /** PostgreSQL guesses a quotient's size from the operands' first groups of four digits. */
  private static int quotientScale(BigDecimal a, BigDecimal b) {
    int groups = firstGroup(a) - firstGroup(b) - (leadingDigits(a) <= leadingDigits(b) ? 1 : 0);
    return Math.max(Math.max(QUOTIENT_DIGITS - 4 * groups, 0), Math.max(a.scale(), b.scale()));
  }

  private static int firstGroup(BigDecimal value) {
    return value.signum() == 0 ? 0 : Math.floorDiv(value.precision() - value.scale() - 1, 4);
  }

  private static int leadingDigits(BigDecimal value) {
    return value.abs().movePointLeft(4 * firstGroup(value)).intValue();
  }

  public static long mod(long a, long b) {
    if (b == 0) {
      throw byZero(a);
    }
    return a % b;
  }

  public static double mod(double a, double b) {
    if (b == 0) {
      throw byZero(a);
    }
    return a % b;
  }

  public static BigDecimal mod(BigDecimal a, BigDecimal b) {
    if (b.signum() == 0) {
      throw byZero(a.toPlainString());
    }
    return a.remainder(b);
  }

  public static long negate(long a) {
    return minus(0, a);
  }

  public static double negate(double a) {
    return -a;
  }

  public static BigDecimal negate(BigDecimal a) {
    return a.negate();
  }

  public static long abs(long a) {
    return a < 0 ? negate(a) : a;
  }

  public static double abs(double a) {
    return Math.abs(a);
  }

  public static BigDecimal abs(BigDecimal a) {
    return a.abs();
  }

  private static double finite(double result, double a, String operator, double b) {
    if (Double.isInfinite(result) && !Double.isInfinite(a) && !Double.isInfinite(b)) {
      throw NumberCasts.overflow(a + operator + b, "DOUBLE");
    }
    return result;
  }

  private static JoinSampleException byZero(Object dividend) {
    return ErrorCode.DIVISION_BY_ZERO.exception(dividend + " / 0");
  }
}
