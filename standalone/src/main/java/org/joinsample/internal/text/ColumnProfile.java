package org.joinsample.internal.text;

import com.google.common.base.CharMatcher;
import java.text.Normalizer;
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
  private final TextSource source;
  private final TextOptions options;
  private final @Nullable DeclaredType declared;
  private final Shape plainShape = new Shape();
  private final Map<Notation, Shape> shapes = new EnumMap<>(Notation.class);
  private final Map<Notation, Tally> rewritten = new EnumMap<>(Notation.class);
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

  ColumnProfile(String name, TextSource source) {
    this.name = name;
    this.source = source;
    this.options = source.options;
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
        decomposed.add(record.line);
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
      addWritten(record.field(index), record.line);
    } else {
      open = fitting;
      fits++;
    }
  }

  private void addWritten(String written, long line) {
    String text = written.strip();
    int fitting = 0;
    String earlier = null;
    for (Notation candidate : Notation.ALL) {
      String value = (open & candidate.bit()) == 0 ? null : canonical(candidate, text);
      if (value != null) {
        fitting |= candidate.bit();
        shapes.computeIfAbsent(candidate, key -> new Shape()).add(candidate, value);
        if (!value.equals(written)
            && !(candidate == Notation.BOOLEAN && value.equalsIgnoreCase(written))) {
          rewritten.computeIfAbsent(candidate, key -> new Tally()).add(line, written);
        }
        if (earlier != null && !earlier.equals(value)) {
          twoWays.add(line, text);
        }
        earlier = value;
      }
    }
    if (fitting != 0 && hasOneCurrency(text)) {
      open = fitting;
      hasComma |= text.indexOf(',') >= 0;
      fits++;
    } else if (isMissing(text, options)) {
      missing.add(line, text);
    } else if (declared != null) {
      throw source.ambiguous(
          line,
          TextSource.quote(text) + " in column " + name + " does not fit " + declared.name(),
          "nullText=" + text,
          "types=" + name + ":VARCHAR");
    } else {
      misfits.add(line, text);
      hasCode |= text.matches("[0+]\\d+");
      open = misfits.count() > MAX_MISFITS ? 0 : open;
    }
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
      Shape shape = shapes.computeIfAbsent(chosen, key -> new Shape());
      shape.addAll(plainShape);
      type = shape.type(chosen);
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
        throw source.ambiguous(
            twoWays.line(),
            written + " in column " + name + " may have the day or the month first",
            "dateFormat=dd" + mark + "MM" + rest,
            "dateFormat=MM" + mark + "dd" + rest);
      } else if (open == Notation.NUMBERS && (delimiter == ';' || (hasComma && delimiter != ','))) {
        throw source.ambiguous(
            twoWays.line(),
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
    if (misfits.any() && !hasCode && (open == 0 ? fits >= MANY : fits > misfits.count())) {
      notes.add(column + " is text because of " + misfits.example() + " on line " + misfits.line());
    } else if (isText()
        && !misfits.any()
        && shapes.values().stream().anyMatch(Shape::isPastMillis)) {
      notes.add(
          column + " is text, since its times are finer than milliseconds; CAST it to cut them");
    }
    return notes;
  }
}
