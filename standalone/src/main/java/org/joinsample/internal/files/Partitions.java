package org.joinsample.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Preconditions;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.joinsample.ErrorCode;
import org.jspecify.annotations.Nullable;

/** Reads the columns that Hive writes into the names of folders, as in {@code year=2024}. */
final class Partitions {
  private static final String NULL = "__HIVE_DEFAULT_PARTITION__";

  /** Some writers spell NULL so. Among text, it may be a value. */
  private static final Set<String> NULL_WORDS = Set.of("NULL", "null", "");

  private static final Pattern NOT_AN_ESCAPE = Pattern.compile("%(?!\\p{XDigit}{2})");

  private Partitions() {}

  /**
   * One such column.
   *
   * @param duckType the type that holds all of its values unchanged
   * @param texts its value for each part
   */
  record Column(String name, String duckType, List<@Nullable String> texts) {
    /** Returns whether files would spell each value as its folder does. NULLs and times vary. */
    boolean isPlainText() {
      return texts.stream()
          .allMatch(text -> text != null && !NULL_WORDS.contains(text) && !text.contains(":"));
    }

    /** Returns the values as a column of a table holds them, or null if it cannot. */
    @Nullable Object @Nullable [] valuesAs(FileColumn column) {
      @Nullable Object[] values = new Object[texts.size()];
      try {
        for (int part = 0; part < values.length; part++) {
          String text = texts.get(part);
          values[part] = text == null ? null : parse(text, column);
        }
        return values;
      } catch (IllegalArgumentException | DateTimeException e) {
        return null;
      }
    }

    private static Object parse(String text, FileColumn column) {
      return switch (column.type()) {
        case BIGINT -> Long.valueOf(text);
        case INTEGER -> Integer.valueOf(text);
        case SMALLINT -> Short.valueOf(text);
        case TINYINT -> Byte.valueOf(text);
        case DATE -> Integer.valueOf((int) LocalDate.parse(text).toEpochDay());
        case VARCHAR -> text;
        case BOOLEAN -> Boolean.valueOf(checkIsTruth(text));
        default -> throw new IllegalArgumentException("No folder names a " + column.type());
      };
    }
  }

  private static String checkIsTruth(String text) {
    Preconditions.checkArgument(typeOf(text).equals("BOOLEAN"));
    return text;
  }

  static boolean isPartition(Path folder) {
    return String.valueOf(folder.getFileName()).indexOf('=') > 0;
  }

  /** Returns the columns, from the outermost folder inwards. */
  static List<Column> of(Location.Listing listing) {
    Path root = listing.root();
    List<Path> files = listing.files().stream().map(root::relativize).toList();
    List<Map<String, String>> values = files.stream().map(file -> values(root, file)).toList();
    Set<String> names = values.get(0).keySet();
    for (int part = 0; part < files.size(); part++) {
      if (!values.get(part).keySet().equals(names)) {
        throw ErrorCode.UNREADABLE_FILE.exception(
            root,
            "its parts "
                + files.get(0)
                + " and "
                + files.get(part)
                + " have different partition columns");
      }
    }
    return names.stream()
        .map(
            name ->
                column(
                    name,
                    values.stream().map(part -> Objects.requireNonNull(part.get(name))).toList()))
        .toList();
  }

  private static Map<String, String> values(Path root, Path file) {
    Map<String, String> values = new LinkedHashMap<>();
    for (int i = 0; i < file.getNameCount() - 1; i++) {
      String folder = file.getName(i).toString();
      if (isPartition(file.getName(i))) {
        String name = decode(folder.substring(0, folder.indexOf('=')));
        if (values.keySet().stream().anyMatch(name::equalsIgnoreCase)) {
          throw ErrorCode.UNREADABLE_FILE.exception(
              root, "its part " + file + " has the partition column " + name + " twice");
        }
        values.put(name, decode(folder.substring(folder.indexOf('=') + 1)));
      }
    }
    return values;
  }

  private static String decode(String text) {
    String escaped = NOT_AN_ESCAPE.matcher(text).replaceAll("%25").replace("+", "%2B");
    String decoded = URLDecoder.decode(escaped, UTF_8);
    // Escapes that are not UTF-8 would all become the same character.
    return decoded.indexOf('\uFFFD') < 0 ? decoded : text;
  }

  private static Column column(String name, List<String> written) {
    List<String> types =
        written.stream()
            .filter(text -> !text.equals(NULL) && !NULL_WORDS.contains(text))
            .map(Partitions::typeOf)
            .distinct()
            .toList();
    String type = types.size() == 1 ? types.get(0) : "VARCHAR";
    List<@Nullable String> texts = new ArrayList<>();
    for (String text : written) {
      boolean missing = text.equals(NULL) || (!type.equals("VARCHAR") && NULL_WORDS.contains(text));
      texts.add(missing ? null : text);
    }
    return new Column(name, type, texts);
  }

  private static String typeOf(String text) {
    try {
      if (text.matches("(?i)true|false")) {
        return "BOOLEAN";
      } else if (text.matches("[1-9]\\d{3}-\\d\\d-\\d\\d")) {
        return LocalDate.parse(text).toString().equals(text) ? "DATE" : "VARCHAR";
      }
      return String.valueOf(Long.parseLong(text)).equals(text) ? "BIGINT" : "VARCHAR";
    } catch (NumberFormatException | DateTimeException e) {
      return "VARCHAR";
    }
  }
}
