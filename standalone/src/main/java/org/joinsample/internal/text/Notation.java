package org.joinsample.internal.text;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A way of writing values. A column is read in one that fits all of its values. */
enum Notation {
  /** The user's own date format, which comes before any other. */
  PATTERN,
  BOOLEAN,
  DECIMAL_POINT,
  DECIMAL_COMMA,
  DAY_FIRST,
  MONTH_FIRST,
  CLOCK;

  static final List<Notation> ALL = List.of(values());
  static final int NUMBERS = DECIMAL_POINT.bit() | DECIMAL_COMMA.bit();
  static final int DATES = DAY_FIRST.bit() | MONTH_FIRST.bit();

  /** Returns the bit that stands for this in a set of notations. */
  @SuppressWarnings("EnumOrdinal") // The bits never leave the process.
  int bit() {
    return 1 << ordinal();
  }

  /** Returns the notations that the options leave open. */
  static int allowed(TextOptions options) {
    Character mark = options.decimalMark;
    int numbers = mark == null ? NUMBERS : (mark == ',' ? DECIMAL_COMMA : DECIMAL_POINT).bit();
    return numbers
        | BOOLEAN.bit()
        | DATES
        | CLOCK.bit()
        | (options.dateFormat == null ? 0 : PATTERN.bit());
  }

  /** Returns the notations that a value fits, as bits. */
  static int fitting(String text, TextOptions options) {
    int fits = 0;
    for (Notation notation : ALL) {
      if ((allowed(options) & notation.bit()) != 0
          && notation.canonical(text, options, false) != null) {
        fits |= notation.bit();
      }
    }
    return fits;
  }

  /**
   * Returns a value as SQL writes it, or null if it is not in this notation.
   *
   * @param declared whether the user named the type, so that 007 is a number and not a code
   */
  @Nullable String canonical(String text, TextOptions options, boolean declared) {
    return switch (this) {
      case PATTERN -> Dates.byPattern(text, requireNonNull(options.dateFormat));
      case BOOLEAN -> truth(text.toLowerCase(Locale.ROOT), declared);
      case DECIMAL_POINT -> Numbers.canonical(text, '.', declared);
      case DECIMAL_COMMA -> Numbers.canonical(text, ',', declared);
      case DAY_FIRST -> Dates.canonical(text, true);
      case MONTH_FIRST -> Dates.canonical(text, false);
      case CLOCK -> Dates.clock(text);
    };
  }

  private static @Nullable String truth(String text, boolean declared) {
    return switch (text) {
      case "true", "false" -> text;
      case "t", "y", "yes", "1" -> declared ? "true" : null;
      case "f", "n", "no", "0" -> declared ? "false" : null;
      default -> null;
    };
  }
}
