package org.joinsample.internal.text;

import com.fasterxml.jackson.core.JsonToken;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Learns the type of one key from all of its values. Of strings, only ISO dates are not text. */
final class JsonColumn {
  private static final Pattern ISO_DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d([T ].*)?");

  private enum Kind {
    BOOLEANS,
    NUMBERS,
    STRINGS,
    STRUCTURES
  }

  private final Set<Kind> kinds = EnumSet.noneOf(Kind.class);
  private final Shape shape = new Shape(new Spellings());
  private boolean fitsShape = true;

  /** Takes a value that is not null. */
  void add(JsonToken token, String text) {
    if (token.isNumeric()) {
      kinds.add(Kind.NUMBERS);
      addNumber(text);
    } else if (token == JsonToken.VALUE_STRING) {
      kinds.add(Kind.STRINGS);
      String date = fitsShape && ISO_DATE.matcher(text).matches() ? date(text) : null;
      fitsShape = date != null;
      if (date != null) {
        shape.add(Notation.DAY_FIRST, date);
      }
    } else {
      kinds.add(token.isBoolean() ? Kind.BOOLEANS : Kind.STRUCTURES);
    }
  }

  private void addNumber(String text) {
    if (fitsShape && shape.addPlain(text.toCharArray(), 0, text.length(), false) == 0) {
      String number = Numbers.canonical(text, '.', false);
      fitsShape = number != null;
      if (number != null) {
        shape.add(Notation.DECIMAL_POINT, number);
      }
    }
  }

  private static @Nullable String date(String text) {
    return Dates.canonical(text, true);
  }

  /** Returns the type, as DuckDB names it. */
  String type() {
    if (kinds.size() != 1 || !fitsShape) {
      return Shape.TEXT;
    }
    return switch (kinds.iterator().next()) {
      case BOOLEANS -> shape.type(Notation.BOOLEAN);
      case NUMBERS -> shape.type(Notation.DECIMAL_POINT);
      case STRINGS -> shape.type(Notation.DAY_FIRST);
      case STRUCTURES -> Shape.TEXT;
    };
  }

  /** Returns a value as SQL writes it in the column's type. */
  @Nullable String rewrite(String text, String type) {
    return kinds.contains(Kind.STRINGS) && !type.equals(Shape.TEXT) ? date(text) : text;
  }

  /** Returns what to say after the column's name, if anything. */
  @Nullable String note() {
    if (kinds.size() > 1) {
      return kinds.stream()
          .map(kind -> kind.name().toLowerCase(Locale.ROOT))
          .collect(
              Collectors.joining(
                  " and ",
                  " is text, since it has ",
                  "; values such as 1 and \"1\" are equal in it"));
    } else if (!fitsShape) {
      return null;
    }
    return shape.digitsNote();
  }
}
