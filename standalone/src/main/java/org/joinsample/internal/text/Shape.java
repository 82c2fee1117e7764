package org.joinsample.internal.text;

import com.google.common.base.CharMatcher;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Month;
import java.time.Year;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.time.FineTime;
import org.jspecify.annotations.Nullable;

/** What a type must be able to hold, to hold all of a column's values unchanged. */
final class Shape {
  static final int MAX_DIGITS = 38;
  static final String TEXT = "VARCHAR";

  private static final CharMatcher EXPONENT = CharMatcher.anyOf("eE");
  private static final int LONG_DIGITS = 18;

  /** Any number of up to this many digits survives as a double. */
  private static final int SAFE_DIGITS = 15;

  /** Programs print doubles with up to this many digits. */
  private static final int PRINTED_DIGITS = 17;

  /** With a longer whole part, 17 digits are more likely an amount or a time than a double. */
  private static final int PRINTED_WHOLE_DIGITS = 9;

  /** Once so many long fractions are doubles as a program prints them, the rest are taken to be. */
  private static final int MAX_CHECKED_FRACTIONS = 10_000;

  private static final int DATE_LENGTH = "2024-01-31".length();
  private static final int TIMESTAMP_LENGTH = "2024-01-31 12:00:00".length();

  private final Spellings spellings;
  private int checkedFractions;

  /** A number whose digits a double would change, if there is one. */
  private @Nullable String rounded;

  private boolean roundsLargeNumber;
  private int wholeDigits;
  private int scale;
  private boolean pastLong;
  private boolean pastDouble;
  private boolean pastPrinted;
  private boolean floating;
  private boolean timed;
  private boolean zoned;
  private boolean local;
  private int secondDigits;

  /** Whether a day is too far from 1970 for a long to count its nanoseconds. */
  private boolean far;

  Shape(Spellings spellings) {
    this.spellings = spellings;
  }

  /**
   * Takes a value if it is a short number or an ISO date, as nearly all are, without making a
   * string of it.
   *
   * @param commaOpen whether 1.234 might still mean 1234
   * @return the notations in which the value means just what it says, or 0 if it was not taken
   */
  int addPlain(char[] text, int start, int end, boolean commaOpen) {
    int first = text[start] == '-' ? start + 1 : start;
    int point = skipDigits(text, first, end);
    int whole = point - first;
    if (whole == 4 && first == start && point < end && text[point] == '-') {
      return addIsoDate(text, start, end) ? Notation.DATES : 0;
    } else if (whole == 0 || whole > LONG_DIGITS || (whole > 1 && text[first] == '0')) {
      return 0;
    }
    int fraction = Math.max(0, end - point - 1);
    if (point < end
        && (fraction == 0
            || text[point] != '.'
            || skipDigits(text, point + 1, end) < end
            || whole + fraction > PRINTED_DIGITS
            || (commaOpen && fraction == 3))) {
      return 0;
    }
    addDigits(whole, fraction, whole + fraction);
    spellings.addStyle(fraction, text[end - 1]);
    // A double holds every whole number below 9e15.
    boolean safe = fraction == 0 && whole == SAFE_DIGITS + 1 && text[first] < '9';
    if (whole + fraction > SAFE_DIGITS && !safe && needsCheck(fraction > 0)) {
      checkSurvives(new String(text, start, end - start));
    }
    return fraction == 0 ? Notation.NUMBERS : Notation.DECIMAL_POINT.bit();
  }

  private static int skipDigits(char[] text, int start, int end) {
    int i = start;
    while (i < end && text[i] >= '0' && text[i] <= '9') {
      i++;
    }
    return i;
  }

  private boolean addIsoDate(char[] text, int start, int end) {
    int length = end - start;
    int fraction = length - TIMESTAMP_LENGTH - 1;
    boolean fine =
        fraction >= 1
            && fraction <= FineTime.MAX_DIGITS
            && text[start + TIMESTAMP_LENGTH] == '.'
            && skipDigits(text, end - fraction, end) == end;
    if (length != DATE_LENGTH && length != TIMESTAMP_LENGTH && !fine) {
      return false;
    }
    int year = 100 * pair(text, start) + pair(text, start + 2);
    int month = pair(text, start + 5);
    int day = pair(text, start + 8);
    boolean valid =
        year > 0
            && text[start + 7] == '-'
            && month >= 1
            && month <= 12
            && day >= 1
            && (day <= 28 || day <= Month.of(month).length(Year.isLeap(year)))
            && (length == DATE_LENGTH
                || ((text[start + 10] == ' ' || text[start + 10] == 'T')
                    && text[start + 13] == ':'
                    && text[start + 16] == ':'
                    && pair(text, start + 11) < 24
                    && pair(text, start + 14) < 60
                    && pair(text, start + 17) < 60));
    local |= valid;
    far |= valid && (year < 1688 || year >= 2252);
    timed |= valid && length > DATE_LENGTH;
    if (valid && fine && fraction > secondDigits) {
      secondDigits = Math.max(secondDigits, TimeTypes.digits(new String(text, start, length)));
    }
    return valid;
  }

  /** Returns the number that two digits make, or one too large for any field. */
  private static int pair(char[] text, int at) {
    return skipDigits(text, at, at + 2) == at + 2
        ? 10 * (text[at] - '0') + text[at + 1] - '0'
        : 100;
  }

  private void addDigits(int whole, int fraction, int significant) {
    wholeDigits = Math.max(wholeDigits, whole);
    scale = Math.max(scale, fraction);
    pastPrinted |= significant > PRINTED_DIGITS;
    pastDouble |= significant > (whole > PRINTED_WHOLE_DIGITS ? SAFE_DIGITS : PRINTED_DIGITS);
  }

  private boolean needsCheck(boolean fraction) {
    return !roundsLargeNumber && (!fraction || checkedFractions < MAX_CHECKED_FRACTIONS);
  }

  /** Notes a number that is not the nearest double, printed to the same length. */
  private void checkSurvives(String value) {
    BigDecimal number = new BigDecimal(value).stripTrailingZeros();
    checkedFractions += number.scale() > 0 ? 1 : 0;
    double nearest = Double.parseDouble(value);
    if (number.precision() > SAFE_DIGITS
        && new BigDecimal(nearest).round(new MathContext(number.precision())).compareTo(number) != 0
        && BigDecimal.valueOf(nearest).compareTo(number) != 0) {
      roundsLargeNumber =
          number.precision() - number.scale() > PRINTED_WHOLE_DIGITS
              && !EXPONENT.matchesAnyOf(value);
      rounded = rounded == null || roundsLargeNumber ? value : rounded;
    }
  }

  /** Takes a value in its canonical form. */
  void add(Notation notation, String value) {
    int point = value.indexOf('.');
    if ((notation.bit() & Notation.NUMBERS) == 0) {
      boolean utc = value.endsWith("Z");
      zoned |= utc;
      local |= !utc;
      timed |= value.length() > DATE_LENGTH;
      secondDigits = Math.max(secondDigits, TimeTypes.digits(value));
      far |=
          notation != Notation.CLOCK
              && (value.compareTo("1688") < 0 || value.compareTo("2252") > 0);
    } else if (CharMatcher.anyOf("eEnN").matchesAnyOf(value)) {
      floating = true;
      spellings.addStyle(value);
      if (value.length() > SAFE_DIGITS && needsCheck(true)) {
        checkSurvives(value);
      }
    } else {
      spellings.addStyle(value);
      if (value.length() > SAFE_DIGITS && needsCheck(point >= 0)) {
        checkSurvives(value);
      }
      BigDecimal number = new BigDecimal(value);
      int whole = Math.max(1, number.precision() - number.scale());
      pastLong |= number.toBigInteger().bitLength() >= Long.SIZE;
      addDigits(whole, number.scale(), Math.max(whole, number.stripTrailingZeros().precision()));
    }
  }

  void addAll(Shape other) {
    wholeDigits = Math.max(wholeDigits, other.wholeDigits);
    scale = Math.max(scale, other.scale);
    rounded = rounded == null || other.roundsLargeNumber ? other.rounded : rounded;
    roundsLargeNumber |= other.roundsLargeNumber;
    pastLong |= other.pastLong;
    pastDouble |= other.pastDouble;
    pastPrinted |= other.pastPrinted;
    floating |= other.floating;
    timed |= other.timed;
    zoned |= other.zoned;
    local |= other.local;
    far |= other.far;
    secondDigits = Math.max(secondDigits, other.secondDigits);
  }

  /** Returns the name of the type. It is text where no other would keep every value. */
  String type(Notation notation) {
    if (notation == Notation.BOOLEAN) {
      return "BOOLEAN";
    } else if ((notation.bit() & Notation.NUMBERS) != 0) {
      return numberType();
    } else if (isTooFine() || (zoned && local)) {
      return TEXT;
    } else if (notation == Notation.CLOCK) {
      return withDigits("TIME");
    }
    return zoned
        ? withDigits("TIMESTAMP") + " WITH TIME ZONE"
        : timed ? withDigits("TIMESTAMP") : "DATE";
  }

  private String withDigits(String type) {
    return secondDigits > TimeTypes.MILLIS ? type + "(" + secondDigits + ")" : type;
  }

  private boolean isTooFine() {
    return secondDigits > TimeTypes.MICROS && far;
  }

  private String numberType() {
    if (!floating && scale == 0 && !pastLong) {
      return "BIGINT";
    } else if (!floating && (pastDouble || rounded != null) && wholeDigits + scale <= MAX_DIGITS) {
      return "DECIMAL(" + (wholeDigits + scale) + "," + scale + ")";
    }
    return pastPrinted || roundsLargeNumber ? TEXT : "DOUBLE";
  }

  /**
   * Returns what to say after a column's name if no type of number or time holds all of its digits.
   */
  @Nullable String digitsNote() {
    if (isTooFine()) {
      return " is text, since it has nanoseconds and a year outside 1688 to 2251";
    } else if (rounded == null) {
      return null;
    }
    return switch (numberType()) {
      case TEXT ->
          " is text, since a DOUBLE would round "
              + TextSource.quote(rounded)
              + " and no other type holds all of its numbers";
      case "DOUBLE" -> " is a DOUBLE, which rounds " + TextSource.quote(rounded);
      default -> null;
    };
  }
}
