package org.joinsample.internal.values;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;

/** Conversions between numeric types, and to and from text. None wraps or drops whole digits. */
public final class NumberCasts {
  /** The most digits that a NUMERIC holds on either side of its point. */
  public static final int MAX_DIGITS = 500;

  private static final Pattern INTEGER = Pattern.compile("[+-]?[0-9]+");
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(?:[0-9]++\\.?[0-9]*+|\\.[0-9]++)(?:[eE][+-]?[0-9]{1,9})?");
  private static final int MAX_NUMBER_LENGTH = 4 * MAX_DIGITS;

  /** The digits that survive any trip through a DOUBLE, and through a REAL. */
  private static final MathContext DOUBLE_DIGITS = new MathContext(15, RoundingMode.HALF_EVEN);

  private static final MathContext REAL_DIGITS = new MathContext(6, RoundingMode.HALF_EVEN);

  private NumberCasts() {}

  /** Returns the error for a value that a type cannot hold. */
  public static JoinSampleException overflow(Object value, String type) {
    return ErrorCode.NUMERIC_OVERFLOW.exception(value, type + "; cast to a wider type first");
  }

  /** Widens any integer. A call can be evaluated without compiling it, which a cast cannot. */
  public static long asLong(long value) {
    return value;
  }

  /** Widens any number. */
  public static double asDouble(double value) {
    return value;
  }

  public static byte toTinyint(long value) {
    if ((byte) value != value) {
      throw overflow(value, "TINYINT");
    }
    return (byte) value;
  }

  public static short toSmallint(long value) {
    if ((short) value != value) {
      throw overflow(value, "SMALLINT");
    }
    return (short) value;
  }

  public static int toInteger(long value) {
    if ((int) value != value) {
      throw overflow(value, "INTEGER");
    }
    return (int) value;
  }

  public static long decimalToBigint(BigDecimal value, RoundingMode rounding) {
    BigInteger whole = value.setScale(0, rounding).toBigInteger();
    if (whole.bitLength() >= Long.SIZE) {
      throw overflow(whole, "BIGINT");
    }
    return whole.longValue();
  }

  public static long doubleToBigint(double value, RoundingMode rounding) {
    if (!(value >= -0x1p63 && value < 0x1p63)) {
      throw overflow(value, "BIGINT");
    }
    return rounding == RoundingMode.HALF_EVEN
        ? (long) Math.rint(value)
        : decimalToBigint(new BigDecimal(value), rounding);
  }

  public static float toReal(double value) {
    float real = (float) value;
    if ((Float.isInfinite(real) && !Double.isInfinite(value)) || (real == 0 && value != 0)) {
      throw overflow(value, "REAL");
    }
    return real;
  }

  public static double decimalToDouble(BigDecimal value) {
    double result = value.doubleValue();
    if (Double.isInfinite(result)) {
      throw overflow(value, "DOUBLE");
    }
    return result;
  }

  /** Rounds to a scale, and checks the digits before the point. */
  public static BigDecimal toDecimal(
      BigDecimal value, int precision, int scale, RoundingMode rounding) {
    BigDecimal rounded = value.setScale(scale, rounding);
    if (rounded.precision() > precision) {
      throw overflow(value.toPlainString(), "DECIMAL(" + precision + ", " + scale + ")");
    }
    return rounded;
  }

  /** Keeps a value's own scale, within the limits of NUMERIC. */
  public static BigDecimal toNumeric(BigDecimal value) {
    long wholeDigits = (long) value.precision() - value.scale();
    if (value.signum() != 0 && Math.abs(wholeDigits) > MAX_DIGITS) {
      throw ErrorCode.NUMERIC_OVERFLOW.exception(value.round(DOUBLE_DIGITS), "NUMERIC");
    }
    return value.setScale(Math.max(0, Math.min(value.scale(), MAX_DIGITS)), RoundingMode.HALF_UP);
  }

  /** Drops the zeros that end a fraction. */
  public static BigDecimal trimmed(BigDecimal value) {
    BigDecimal stripped = value.stripTrailingZeros();
    return stripped.scale() < 0 ? stripped.setScale(0) : stripped;
  }

  /** Keeps 15 digits, so that the DOUBLE nearest to 0.1 becomes 0.1. */
  public static BigDecimal doubleToDecimal(double value) {
    return rounded(value, DOUBLE_DIGITS);
  }

  /** Keeps 6 digits. */
  public static BigDecimal realToDecimal(float value) {
    return rounded(value, REAL_DIGITS);
  }

  private static BigDecimal rounded(double value, MathContext digits) {
    if (!Double.isFinite(value)) {
      throw ErrorCode.NUMERIC_OVERFLOW.exception(value, "DECIMAL");
    }
    return trimmed(new BigDecimal(value).round(digits));
  }

  /** Returns an integer or a decimal as a decimal. */
  public static BigDecimal exact(Object number) {
    return number instanceof BigDecimal decimal
        ? decimal
        : BigDecimal.valueOf(((Number) number).longValue());
  }

  public static long parseInteger(String text) {
    if (!INTEGER.matcher(text.strip()).matches()) {
      throw ErrorCode.INVALID_TEXT.exception(text, "integer");
    }
    return decimalToBigint(parseDecimal(text), RoundingMode.UNNECESSARY);
  }

  public static BigDecimal parseDecimal(String text) {
    String number = text.strip();
    if (number.length() > MAX_NUMBER_LENGTH || !NUMBER.matcher(number).matches()) {
      throw ErrorCode.INVALID_TEXT.exception(text, "number");
    }
    return toNumeric(new BigDecimal(number));
  }

  public static double parseDouble(String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "nan" -> Double.NaN;
      case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      default -> decimalToDouble(parseDecimal(text));
    };
  }

  public static String decimalText(BigDecimal value) {
    return value.toPlainString();
  }

  /** Writes the fewest digits that read back as the same value, as in 1, 0.25 and 1e+20. */
  public static String doubleText(double value) {
    return shortest(value, DOUBLE_DIGITS, digits -> digits.doubleValue() == value);
  }

  /** See {@link #doubleText}. */
  public static String realText(float value) {
    return shortest(value, REAL_DIGITS, digits -> digits.floatValue() == value);
  }

  private static String shortest(double value, MathContext safe, Predicate<BigDecimal> readsBack) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal exact = new BigDecimal(value);
    BigDecimal digits = exact.round(safe);
    for (int count = safe.getPrecision() + 1; !readsBack.test(digits); count++) {
      digits = exact.round(new MathContext(count, RoundingMode.HALF_EVEN));
    }
    digits = digits.stripTrailingZeros();
    int exponent = digits.precision() - digits.scale() - 1;
    return exponent >= -4 && exponent < safe.getPrecision()
        ? digits.toPlainString()
        : String.format(
            Locale.ROOT, "%se%+03d", digits.movePointLeft(exponent).toPlainString(), exponent);
  }
}
