package org.joinsample.internal.text;

import com.google.common.base.Preconditions;
import com.google.common.base.Splitter;
import java.nio.charset.Charset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.joinsample.ErrorCode;
import org.jspecify.annotations.Nullable;

/** The user's overrides of what would be guessed about one table's file. */
public final class TextOptions {
  /** Stands for a delimiter, quote or escape that the file does not have. */
  static final char NONE = '\uFFFF';

  private static final List<String> NAMES =
      List.of(
          "encoding",
          "delimiter",
          "quote",
          "escape",
          "header",
          "skipLines",
          "nullText",
          "decimalMark",
          "dateFormat",
          "types",
          "verbatim");
  private static final Pattern TYPE =
      Pattern.compile("\\G\\s*(.+?)\\s*:\\s*(\\w+(?:\\(\\d+, ?\\d+\\))?)\\s*(?:,|$)");

  private final String table;
  private final Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private final Set<String> own = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  final @Nullable Charset encoding;
  final @Nullable Character delimiter;
  final char quote;
  final char escape;

  /** The line that holds the names, or 0 if none does. */
  final @Nullable Long header;

  final @Nullable Set<Long> skipLines;
  final @Nullable Set<String> nullText;
  final @Nullable Character decimalMark;
  final @Nullable DateTimeFormatter dateFormat;
  final Map<String, DeclaredType> types = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  final boolean verbatim;

  /**
   * Picks a table's options, or fails on one that is not valid.
   *
   * @param all options named NAME for all tables, and TABLE.NAME for one
   */
  public TextOptions(String table, Map<String, String> all) {
    this.table = table;
    all.forEach(
        (key, value) -> {
          String name = key.substring(key.lastIndexOf('.') + 1);
          if (NAMES.stream().noneMatch(name::equalsIgnoreCase)) {
            throw ErrorCode.INVALID_PROPERTY.exception(
                "csv." + key, value, "one of the options " + String.join(", ", NAMES));
          } else if (tableOf(key).isEmpty()) {
            values.putIfAbsent(name, value);
          } else if (tableOf(key).equalsIgnoreCase(table)) {
            values.put(name, value);
            own.add(name);
          }
        });
    encoding = read("encoding", "an encoding such as UTF-8 or windows-1252", Charset::forName);
    delimiter = read("delimiter", "one character, tab, or none", TextOptions::character);
    quote =
        Objects.requireNonNullElse(
            read("quote", "one character, or none", TextOptions::character), '"');
    escape =
        Objects.requireNonNullElse(
            read("escape", "one character, or none", TextOptions::character), NONE);
    header = read("header", "a line number, or none", text -> isNone(text) ? 0 : line(text));
    skipLines =
        read(
            "skipLines",
            "line numbers such as 2,40, or none",
            text ->
                isNone(text)
                    ? Set.of()
                    : items(text).map(TextOptions::line).collect(Collectors.toSet()));
    nullText =
        read("nullText", "texts such as NA,-", text -> items(text).collect(Collectors.toSet()));
    decimalMark =
        read(
            "decimalMark",
            "point or comma",
            text -> Map.of("point", '.', ".", '.', "comma", ',', ",", ',').get(text));
    dateFormat = read("dateFormat", "a pattern such as dd/MM/yyyy", Dates::formatter);
    verbatim =
        Boolean.TRUE.equals(
            read("verbatim", "true or false", Map.of("true", true, "false", false)::get));
    Map<String, DeclaredType> declared =
        read(
            "types",
            "a list such as zip:VARCHAR,price:DECIMAL(9,2), of " + DeclaredType.NAMES,
            TextOptions::types);
    types.putAll(declared == null ? Map.of() : declared);
  }

  /** Reads one option, or fails if it is not valid. */
  public static TextOptions parse(String key, String value) {
    return new TextOptions(tableOf(key), Map.of(key, value));
  }

  /** Returns the table that an option's name is for, or nothing if it is for all. */
  public static String tableOf(String key) {
    return key.substring(0, Math.max(0, key.lastIndexOf('.')));
  }

  /** Returns the columns that were given types for this table alone, and so must be in it. */
  Set<String> ownTypes() {
    return own.contains("types") ? types.keySet() : Set.of();
  }

  /** Returns how to give this table one of some settings, each of them NAME=VALUE. */
  String advice(String... settings) {
    return Arrays.stream(settings)
        .map(setting -> table + "." + setting)
        .map(
            text ->
                "--csv "
                    + (text.matches("[\\w.=/:,-]+")
                        ? text
                        : "'" + text.replace("'", "'\\''") + "'"))
        .collect(Collectors.joining(" or "));
  }

  private <T> @Nullable T read(String name, String expected, Function<String, @Nullable T> parser) {
    String text = values.get(name);
    try {
      T value = text == null ? null : parser.apply(text);
      Preconditions.checkArgument(text == null || value != null);
      return value;
    } catch (IllegalArgumentException e) {
      throw ErrorCode.INVALID_PROPERTY
          .exception("csv." + name, String.valueOf(text), expected)
          .causedBy(e);
    }
  }

  private static boolean isNone(String text) {
    return text.equalsIgnoreCase("none");
  }

  private static char character(String text) {
    if (text.equalsIgnoreCase("tab") || text.equals("\\t")) {
      return '\t';
    }
    Preconditions.checkArgument(isNone(text) || text.matches("[^\\r\\n]"));
    return isNone(text) ? NONE : text.charAt(0);
  }

  private static long line(String text) {
    long line = Long.parseLong(text);
    Preconditions.checkArgument(line > 0);
    return line;
  }

  private static Stream<String> items(String text) {
    return Splitter.on(',').trimResults().omitEmptyStrings().splitToStream(text);
  }

  private static @Nullable Map<String, DeclaredType> types(String text) {
    Map<String, DeclaredType> types = new HashMap<>();
    int end = 0;
    for (Matcher item = TYPE.matcher(text); item.find(); end = item.end()) {
      types.put(item.group(1), DeclaredType.parse(item.group(2)));
    }
    return end == text.length() ? types : null;
  }
}
