package org.joinsample.internal.text;

import com.google.common.base.CharMatcher;
import java.text.Normalizer;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Learns from all of a column's values how they are written, and then rewrites them as SQL does.
 */
final class ColumnProfile {
  /** These mean NULL among numbers and dates. Among text, NA may be Namibia. */
  private static final Pattern MISSING =
      Pattern.compile(
          "(?i)n/?a|n\\.a\\.|null|none|nil|nat|\\\\N|[-–—?.]|--|#(N/A|DIV/0!|VALUE!|REF!|NAME\\?|NUM!|NULL!)");

  private static final CharMatcher ACCENT =
      CharMatcher.inRange('\u0300', '\u036F').or(CharMatcher.anyOf("\u3099\u309A"));

  /** After this many values that fit no notation, the rest are not looked at. */
  private static final int MAX_MISFITS = 3;

  private static final int MANY = 100;

  final String name;
  private final TextOptions options;
  private final @Nullable DeclaredType declared;
  private final Spellings spellings = new Spellings();
  private final Shape plainShape = new Shape(spellings);
  private final Map<Notation, Shape> shapes = new EnumMap<>(Notation.class);
  private final Map<Notation, Tally> rewritten = new EnumMap<>(Notation.class);
  private final Map<Notation, Tally> future = new EnumMap<>(Notation.class);
  private final String today = LocalDate.now(ZoneOffset.UTC).toString();
  private final Tally missing = new Tally();
  private final Tally misfits = new Tally();
  private final Tally twoWays = new Tally();
  private final Tally decomposed = new Tally();
  private int open;
  private long fits;
  private String currency = "";
  private boolean hasQuotedEmpty;
  private boolean hasNullText;
  private boolean hasComma;
  private boolean hasCode;
  private @Nullable Notation notation;
  private String type = Shape.TEXT;
  private @Nullable String digitsNote;

  ColumnProfile(String name, TextOptions options) {
    this.name = name;
    this.options = options;
    this.declared = options.types.get(name);
    this.open = Notation.allowed(options) & (declared == null ? -1 : declared.notations());
  }

  static boolean isMissing(String cell, TextOptions options) {
    return cell.isEmpty()
        || (options.nullText == null
            ? MISSING.matcher(cell).matches()
            : options.nullText.contains(cell));
  }

  /** Joins letters to the accents that follow them, so that equal words are equal keys. */
  static String compose(String text) {
    return ACCENT.matchesAnyOf(text) ? Normalizer.normalize(text, Normalizer.Form.NFC) : text;
  }

  void add(Records record, int index) {
    int start = record.starts[index];
    int end = record.ends[index];
    if (start == end) {
      hasQuotedEmpty |= record.quoted[index];
      return;
    } else if (options.nullText != null && options.nullText.contains(record.field(index))) {
      hasNullText = true;
      return;
    } else if (record.characterBits >= '\u0300' && !options.verbatim) {
      String text = record.field(index);
      if (!compose(text).equals(text)) {
        decomposed.add(record);
      }
    }
    if (open == 0) {
      return;
    }
    boolean quick = declared == null && (open & Notation.PATTERN.bit()) == 0;
    int fitting =
        quick
            ? plainShape.addPlain(
                    record.text, start, end, (open & Notation.DECIMAL_COMMA.bit()) != 0)
                & open
            : 0;
    if (fitting == 0) {
      addWritten(record.field(index), record);
    } else {
      open = fitting;
      fits++;
    }
  }

  private void addWritten(String written, Records at) {
    String text = written.strip();
    int fitting = 0;
    String earlier = null;
    for (Notation candidate : Notation.ALL) {
      String value = (open & candidate.bit()) == 0 ? null : canonical(candidate, text);
      if (value != null) {
        fitting |= candidate.bit();
        shapes.computeIfAbsent(candidate, key -> new Shape(spellings)).add(candidate, value);
        if (!value.equals(written)
            && !(candidate == Notation.BOOLEAN && value.equalsIgnoreCase(written))) {
          rewritten.computeIfAbsent(candidate, key -> new Tally()).add(at, written);
          if (hasGuessedFutureYear(candidate, value, text)) {
            future.computeIfAbsent(candidate, key -> new Tally()).add(at, written);
          }
        }
        if (earlier != null && !earlier.equals(value)) {
          twoWays.add(at, text);
        }
        earlier = value;
      }
    }
    if (fitting != 0 && hasOneCurrency(text)) {
      open = fitting;
      hasComma |= text.indexOf(',') >= 0;
      fits++;
    } else if (isMissing(text, options)) {
      missing.add(at, text);
    } else if (declared != null) {
      throw at.place()
          .ambiguous(
              TextSource.quote(text) + " in column " + name + " does not fit " + declared.name(),
              "nullText=" + text,
              "types=" + name + ":VARCHAR");
    } else {
      misfits.add(at, text);
      hasCode |= text.matches("[0+]\\d+");
      open = misfits.count() > MAX_MISFITS ? 0 : open;
    }
  }

  /** Returns whether a year of two digits was given a century that puts it in the future. */
  private boolean hasGuessedFutureYear(Notation candidate, String value, String written) {
    return (candidate.bit() & (Notation.DATES | Notation.PATTERN.bit())) != 0
        && value.substring(0, today.length()).compareTo(today) > 0
        && !written.contains(value.substring(0, 4));
  }

  private @Nullable String canonical(Notation candidate, String text) {
    String value = candidate.canonical(text, options, declared != null);
    return value == null || declared == null ? value : declared.fit(value);
  }

  /** Dropping the signs of two currencies would make unlike amounts look alike. */
  private boolean hasOneCurrency(String text) {
    String sign = Numbers.currency(text);
    currency = currency.isEmpty() ? sign : currency;
    return sign.isEmpty() || sign.equals(currency);
  }

  boolean isEmpty() {
    return fits == 0 && !misfits.any() && !missing.any() && !hasNullText;
  }

  /** Returns the notation that this column proves the file to use, as a bit, or 0. */
  int evidence() {
    boolean proven = fits > 0 && !misfits.any() && Integer.bitCount(open) == 1;
    return proven && (open != Notation.DECIMAL_COMMA.bit() || hasComma) ? open : 0;
  }

  /** Chooses the notation and the type, given what the file's other columns prove. */
  void settle(int evidence, char delimiter) {
    Notation chosen = fits == 0 || misfits.any() ? null : choose(evidence, delimiter);
    if (declared != null) {
      type = declared.name();
    } else if (chosen != null) {
      Shape shape = shapes.computeIfAbsent(chosen, key -> new Shape(spellings));
      shape.addAll(plainShape);
      type = shape.type(chosen);
      digitsNote = shape.digitsNote();
    }
    notation = isText() ? null : chosen;
  }

  private @Nullable Notation choose(int evidence, char delimiter) {
    int choice = Integer.lowestOneBit(open);
    if (open == Notation.DECIMAL_COMMA.bit()) {
      // With nothing else to show for a decimal comma, 192.168.100.200 is an address.
      boolean likely =
          hasComma
              || delimiter == ';'
              || (evidence & open) != 0
              || options.decimalMark != null
              || declared != null;
      choice = likely ? open : 0;
    } else if (twoWays.any() && choice != Notation.PATTERN.bit()) {
      if (Integer.bitCount(open & evidence) == 1) {
        choice = open & evidence;
      } else if (open == Notation.DATES) {
        String written = twoWays.example();
        String mark = written.contains("/") ? "/" : "-";
        String rest =
            mark
                + (written.matches("'\\d+.\\d+.\\d{4}.*") ? "yyyy" : "yy")
                + (written.contains(":") ? " H:mm[:ss]" : "");
        throw twoWays
            .first()
            .ambiguous(
                written + " in column " + name + " may have the day or the month first",
                "dateFormat=dd" + mark + "MM" + rest,
                "dateFormat=MM" + mark + "dd" + rest);
      } else if (open == Notation.NUMBERS && (delimiter == ';' || (hasComma && delimiter != ','))) {
        throw twoWays
            .first()
            .ambiguous(
                twoWays.example()
                    + " in column "
                    + name
                    + " may have a decimal mark or a thousands separator",
                "decimalMark=point",
                "decimalMark=comma");
      }
    }
    return choice == 0 ? null : Notation.ALL.get(Integer.numberOfTrailingZeros(choice));
  }

  /** Returns whether, once settled, the column needs to see its values in {@link #compare}. */
  boolean needsComparing() {
    return declared == null && isNumber() && spellings.isOpen();
  }

  private boolean isNumber() {
    return notation != null && (notation.bit() & Notation.NUMBERS) != 0;
  }

  void compare(Records record, int index) {
    String number = needsComparing() ? rewrite(record.field(index), false) : null;
    if (number != null) {
      spellings.compare(number, record);
    }
  }

  String type() {
    return type;
  }

  private boolean isText() {
    return type.equals(Shape.TEXT);
  }

  /** Returns whether DuckDB would read the values as they stand to the same result. */
  boolean isPlain(boolean quotedEmptyIsNull) {
    return !hasNullText
        && !decomposed.any()
        && (isText()
            || (!missing.any()
                && !rewritten.containsKey(notation)
                && (quotedEmptyIsNull || !hasQuotedEmpty)));
  }

  /** Returns a field as SQL writes it, or null for NULL. */
  @Nullable String rewrite(String written, boolean emptyIsText) {
    if (written.isEmpty()) {
      return emptyIsText && isText() ? "" : null;
    } else if (options.nullText != null && options.nullText.contains(written)) {
      return null;
    } else if (isText()) {
      return decomposed.any() ? compose(written) : written;
    } else if (notation == null) {
      return null;
    }
    return missing.any() || rewritten.containsKey(notation)
        ? canonical(notation, written.strip())
        : written;
  }

  /** Returns what the user should know of how the column was read. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    String column = "column " + name;
    if (decomposed.any()) {
      notes.add(
          column + " has accents apart from their letters " + decomposed + "; they are joined");
    }
    if (!isText() && missing.any()) {
      notes.add(
          column + " has " + missing.example() + " or the like " + missing + ", read as NULL");
    }
    Tally changed = rewritten.get(notation);
    if (changed != null
        && declared == null
        && notation != Notation.PATTERN
        && !changed.example().matches("'\\d{4}-.*|'\\d+:.*")) {
      notes.add(
          column
              + " has values such as "
              + changed.example()
              + ", read as "
              + type
              + " "
              + rewrite(changed.value(), false));
    }
    Tally late = future.get(notation);
    if (late != null) {
      notes.add(
          column
              + " has years of two digits, and "
              + late.example()
              + " "
              + late
              + " is read as "
              + rewrite(late.value(), false)
              + ", in the future");
    }
    String merged = spellings.finish();
    if (merged != null) {
      notes.add(
          column
              + " has "
              + merged
              + "; if they are codes, give "
              + options.advice("types=" + name + ":VARCHAR"));
    }
    if (digitsNote != null) {
      notes.add(column + digitsNote);
    }
    if (misfits.any() && !hasCode && (open == 0 ? fits >= MANY : fits > misfits.count())) {
      notes.add(column + " is text because of " + misfits.example() + " on " + misfits.first());
    }
    return notes;
  }
}
