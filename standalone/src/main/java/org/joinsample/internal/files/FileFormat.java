package org.joinsample.internal.files;

import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The kinds of file that can be tables, known by their extensions. */
enum FileFormat {
  CSV,
  TSV,
  /** Text that is a table only if the user names it, since folders hold other such files. */
  TXT,
  JSON,
  PARQUET;

  static final String EXTENSIONS =
      ".csv, .tsv, .json, .jsonl or .ndjson (each also with .gz or .zst) or .parquet";

  private static final Pattern EXTENSION =
      Pattern.compile(
          "(?i)\\.(?:(?:(csv|tsv|txt)|(jsonl?|ndjson))(?:\\.gz|(\\.zstd?))?|parquet)\\z");

  static @Nullable FileFormat of(Path file) {
    Matcher extension = extension(file);
    if (!extension.find()) {
      return null;
    } else if (extension.group(1) != null) {
      return valueOf(extension.group(1).toUpperCase(Locale.ROOT));
    }
    return extension.group(2) == null ? PARQUET : JSON;
  }

  /** Returns whether a file counts as data when it is found in a folder. */
  static boolean isData(Path file) {
    return of(file) != null && of(file) != TXT;
  }

  /** Returns whether a file is JSON or Zstandard, and so leaves its name to any other file. */
  static boolean yieldsName(Path file) {
    Matcher extension = extension(file);
    return extension.find() && (extension.group(2) != null || extension.group(3) != null);
  }

  /** Returns a file's name without its extensions. */
  static String tableName(Path file) {
    return extension(file).replaceFirst("");
  }

  private static Matcher extension(Path file) {
    return EXTENSION.matcher(String.valueOf(file.getFileName()));
  }
}
