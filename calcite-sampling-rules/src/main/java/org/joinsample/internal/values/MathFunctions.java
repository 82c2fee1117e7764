package org.joinsample.internal.values;

import com.google.common.primitives.Ints;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.function.DoubleUnaryOperator;
import org.joinsample.ErrorCode;

/** Rounding, powers and logarithms. An argument outside a function's domain is an error. */
public final class MathFunctions {
  private MathFunctions() {}

  /** Rounds a half to the even neighbour, as PostgreSQL does for a DOUBLE. */
  public static double round(double x) {
    return Math.rint(x);
  }

  /** PostgreSQL lacks this form, so it rounds as DuckDB does: halves away from zero. */
  public static double round(double x, long digits) {
    return scaled(
        x, digits, y -> Math.abs(y % 1) == 0.5 ? y + Math.copySign(0.5, y) : Math.rint(y));
  }

  public static BigDecimal round(BigDecimal x) {
    return round(x, 0);
  }

  public static BigDecimal round(BigDecimal x, long digits) {
    return x.setScale(scale(digits), RoundingMode.HALF_UP);
  }

  public static double truncate(double x) {
    return x < 0 ? Math.ceil(x) : Math.floor(x);
  }

  public static double truncate(double x, long digits) {
    return scaled(x, digits, MathFunctions::truncate);
  }

  public static BigDecimal truncate(BigDecimal x) {
    return truncate(x, 0);
  }

  public static BigDecimal truncate(BigDecimal x, long digits) {
    return x.setScale(scale(digits), RoundingMode.DOWN);
  }

  private static int scale(long digits) {
    return Ints.constrainToRange(
        Ints.saturatedCast(digits), -NumberCasts.MAX_DIGITS, NumberCasts.MAX_DIGITS);
  }

  private static double scaled(double x, long digits, DoubleUnaryOperator toWhole) {
    double factor = Math.pow(10, Math.abs(scale(digits)));
    double result =
        digits < 0
            ? toWhole.applyAsDouble(x / factor) * factor
            : toWhole.applyAsDouble(x * factor) / factor;
    return Double.isFinite(result) ? result : digits < 0 && Double.isFinite(x) ? 0 : x;
  }

  public static double sqrt(double x) {
    if (x < 0) {
      throw ErrorCode.INVALID_VALUE.exception("SQRT", x, "a number that is not negative");
    }
    return Math.sqrt(x);
  }

  public static double power(double base, double exponent) {
    if (base == 1) {
      return 1;
    } else if (base == 0 && exponent < 0) {
      throw ErrorCode.DIVISION_BY_ZERO.exception("POWER(0, " + exponent + ")");
    } else if (base < 0 && Double.isFinite(exponent) && exponent != Math.rint(exponent)) {
      throw ErrorCode.INVALID_VALUE.exception(
          "POWER", "the exponent " + exponent, "a whole exponent for the negative base " + base);
    }
    double result = Math.pow(base, exponent);
    if (Double.isInfinite(result) && Double.isFinite(base) && Double.isFinite(exponent)) {
      throw ErrorCode.NUMERIC_OVERFLOW.exception("POWER(" + base + ", " + exponent + ")", "DOUBLE");
    }
    return result;
  }

  public static double exp(double x) {
    double result = Math.exp(x);
    if (Double.isInfinite(result) && Double.isFinite(x)) {
      throw ErrorCode.NUMERIC_OVERFLOW.exception("EXP(" + x + ")", "DOUBLE");
    }
    return result;
  }

  public static double ln(double x) {
    return Math.log(positive(x));
  }

  public static double log10(double x) {
    return Math.log10(positive(x));
  }

  public static double log2(double x) {
    return log(2, x);
  }

  /** Is exact where x is a whole power of the base, so that FLOOR of the result is right. */
  public static double log(double base, double x) {
    double result = Arithmetic.divide(ln(x), ln(base));
    return Math.pow(base, Math.rint(result)) == x ? Math.rint(result) : result;
  }

  public static boolean isNan(double x) {
    return Double.isNaN(x);
  }

  private static double positive(double x) {
    if (x <= 0) {
      throw ErrorCode.INVALID_VALUE.exception("A logarithm", x, "a positive number");
    }
    return x;
  }
}
