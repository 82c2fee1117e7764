package org.joinsample.internal.text;

import com.google.common.base.CharMatcher;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads numbers as people write them: grouped, with a currency sign, or in brackets. */
final class Numbers {
  private static final String CURRENCIES = "$€£¥₹₩₽₺";
  private static final CharMatcher CURRENCY = CharMatcher.anyOf(CURRENCIES);
  private static final CharMatcher DIGIT = CharMatcher.inRange('0', '9');
  private static final Pattern SPECIAL = Pattern.compile("(?i)nan|[-+]?inf(inity)?");
  private static final Pattern WITH_POINT = pattern('.', ',');
  private static final Pattern WITH_COMMA = pattern(',', '.');
  private static final int MAX_LENGTH = 400;

  /** A plus before this many digits starts a telephone number. */
  private static final int TELEPHONE_DIGITS = 7;

  private Numbers() {}

  private static Pattern pattern(char mark, char group) {
    // Groups are of three digits, or of two in the Indian style.
    String grouped =
        "[1-9]\\d{0,2}(?<group>["
            + group
            + " '’])(?:\\d{3}\\k<group>)*\\d{3}|[1-9]\\d?(?:,\\d\\d)+,\\d{3}";
    return Pattern.compile(
        "(?<sign>[-+]?)(?<whole>\\d*|"
            + (mark == '.' ? grouped : grouped.substring(0, grouped.indexOf('|')))
            + ")(?:["
            + mark
            + "](?<fraction>\\d+))?(?<exponent>[eE][-+]?\\d{1,3})?");
  }

  /** Returns a value's currency sign, or nothing. */
  static String currency(String text) {
    return CURRENCY.retainFrom(text);
  }

  /** Returns a number with a decimal point and nothing else, or null if the text is none. */
  static @Nullable String canonical(String written, char mark, boolean declared) {
    if (SPECIAL.matcher(written).matches()) {
      return written;
    } else if (written.length() > MAX_LENGTH) {
      return null;
    }
    Matcher number = (mark == '.' ? WITH_POINT : WITH_COMMA).matcher(plainSigns(written));
    if (!number.matches()) {
      return null;
    }
    String whole = DIGIT.retainFrom(number.group("whole"));
    String fraction = number.group("fraction");
    String exponent = number.group("exponent");
    boolean code =
        (whole.length() > 1 && whole.charAt(0) == '0')
            || (number.group("sign").equals("+")
                && fraction == null
                && whole.length() >= TELEPHONE_DIGITS);
    if ((whole.isEmpty() && fraction == null) || (code && !declared)) {
      return null;
    }
    String value =
        (number.group("sign").equals("-") ? "-" : "")
            + (whole.isEmpty() ? "0" : whole)
            + (fraction == null ? "" : "." + fraction)
            + (exponent == null ? "" : exponent);
    return exponent == null || isInRange(value) ? value : null;
  }

  private static boolean isInRange(String value) {
    double nearest = Double.parseDouble(value);
    return Double.isFinite(nearest) && (nearest != 0 || new BigDecimal(value).signum() == 0);
  }

  private static String plainSigns(String written) {
    StringBuilder plain = new StringBuilder(written.length());
    for (int i = 0; i < written.length(); i++) {
      char c = written.charAt(i);
      if (c >= '\uFF01' && c <= '\uFF5E') {
        plain.append((char) (c - '\uFF01' + '!'));
      } else {
        plain.append(c == '\u2212' ? '-' : Character.isSpaceChar(c) ? ' ' : c);
      }
    }
    String text = plain.toString();
    if (CURRENCY.countIn(text) == 1) {
      text =
          text.replaceFirst("^([-(]?)[" + CURRENCIES + "] ?| ?[" + CURRENCIES + "](?=\\)?$)", "$1");
    }
    if (text.startsWith("(") && text.endsWith(")")) {
      return "-" + text.substring(1, text.length() - 1);
    }
    return text.endsWith("-") ? "-" + text.substring(0, text.length() - 1) : text;
  }
}
