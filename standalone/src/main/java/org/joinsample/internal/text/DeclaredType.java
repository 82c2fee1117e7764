package org.joinsample.internal.text;

import com.google.common.base.Preconditions;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A type that the user gave a column, by its name in SQL. */
record DeclaredType(String name, int precision, int scale) {
  static final String NAMES =
      "VARCHAR, BOOLEAN, INTEGER, BIGINT, DOUBLE, DECIMAL(p,s), DATE, TIME and TIMESTAMP";

  private static final Pattern DECIMAL = Pattern.compile("DECIMAL\\((\\d+),(\\d+)\\)");

  static DeclaredType parse(String text) {
    String name = text.toUpperCase(Locale.ROOT).replace(" ", "");
    Matcher decimal = DECIMAL.matcher(name);
    if (!decimal.matches()) {
      Preconditions.checkArgument(
          name.matches("VARCHAR|BOOLEAN|INTEGER|BIGINT|DOUBLE|DATE|TIME|TIMESTAMP"));
      return new DeclaredType(name, 0, 0);
    }
    int precision = Integer.parseInt(decimal.group(1));
    int scale = Integer.parseInt(decimal.group(2));
    Preconditions.checkArgument(
        precision >= 1 && precision <= Shape.MAX_DIGITS && scale <= precision);
    return new DeclaredType(name, precision, scale);
  }

  /** Returns the ways in which a value of this type may be written, as bits. */
  int notations() {
    return switch (name) {
      case "VARCHAR" -> 0;
      case "BOOLEAN" -> Notation.BOOLEAN.bit();
      case "TIME" -> Notation.CLOCK.bit();
      case "DATE", "TIMESTAMP" -> Notation.DATES | Notation.PATTERN.bit();
      default -> Notation.NUMBERS;
    };
  }

  /** Returns a canonical value as this type holds it, or null if it does not fit. */
  @Nullable String fit(String value) {
    try {
      return switch (name) {
        case "INTEGER" -> String.valueOf(new BigDecimal(value).intValueExact());
        case "BIGINT" -> String.valueOf(new BigDecimal(value).longValueExact());
        case "DATE" -> value.matches(".{10}( [0:.]+)?") ? value.substring(0, 10) : null;
        case "TIMESTAMP" -> value.endsWith("Z") ? value.substring(0, value.length() - 1) : value;
        case "BOOLEAN", "DOUBLE", "TIME" -> value;
        default -> {
          BigDecimal scaled = new BigDecimal(value).setScale(scale, RoundingMode.UNNECESSARY);
          yield scaled.precision() <= precision ? scaled.toPlainString() : null;
        }
      };
    } catch (ArithmeticException | NumberFormatException e) {
      return null;
    }
  }
}
