package org.joinsample.internal.text;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds two values of a column that differ as written but are one number, as the codes 250.1 and
 * 250.10 are. The first pass only watches the style of the numbers. Where one style fits them all,
 * no two can be equal, and there is no need for a second pass that compares them.
 */
final class Spellings {
  private static final int MAX_REMEMBERED = 50_000;

  private boolean shortest = true;
  private boolean shortestWithPoint = true;
  private boolean fixedScale = true;
  private int scale = -1;
  private final Map<BigDecimal, String> seen = new HashMap<>();
  private @Nullable String finding;

  /** Takes the style of a number without an exponent. */
  void addStyle(int fractionDigits, char lastDigit) {
    boolean padded = fractionDigits > 0 && lastDigit == '0';
    shortest &= !padded;
    shortestWithPoint &= fractionDigits == 1 || (fractionDigits > 1 && !padded);
    fixedScale &= scale < 0 || scale == fractionDigits;
    scale = fractionDigits;
  }

  /** Takes the style of a number in its canonical form. */
  void addStyle(String number) {
    char last = number.charAt(number.length() - 1);
    int point = number.indexOf('.');
    int exponent = Math.max(number.indexOf('e'), number.indexOf('E'));
    if (exponent < 0 && Character.isDigit(last)) {
      addStyle(point < 0 ? 0 : number.length() - point - 1, last);
    } else if (exponent > 0 && point < 0 && Character.isDigit(number.charAt(exponent + 1))) {
      // Programs print 1.2E4 or 1e+04, so 12E3 may be a code.
      shortest = false;
      shortestWithPoint = false;
      fixedScale = false;
    }
  }

  /** Returns whether more values must be compared. */
  boolean isOpen() {
    return finding == null && !shortest && !shortestWithPoint && !fixedScale;
  }

  /** Compares a number in its canonical form with those before it. */
  void compare(String number, Records at) {
    if (!Character.isDigit(number.charAt(number.length() - 1))) {
      return;
    }
    String other = seen.putIfAbsent(new BigDecimal(number).stripTrailingZeros(), number);
    if (other != null && !other.equals(number)) {
      finding =
          TextSource.quote(other)
              + " and, on "
              + at.place()
              + ", "
              + TextSource.quote(number)
              + ", which are one number";
    } else if (seen.size() > MAX_REMEMBERED) {
      finding = "numbers in several styles, and those such as 1.5 and 1.50 are one number";
    }
  }

  /** Ends the comparing, and returns what the column has that the user should know, if anything. */
  @Nullable String finish() {
    seen.clear();
    return finding;
  }
}
