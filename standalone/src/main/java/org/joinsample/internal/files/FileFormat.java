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
  PARQUET;

  static final String EXTENSIONS = ".csv, .tsv, .csv.gz, .tsv.gz or .parquet";

  private static final Pattern EXTENSION =
      Pattern.compile("(?i)\\.(?:(csv|tsv|txt)(?:\\.gz)?|parquet)\\z");

  static @Nullable FileFormat of(Path file) {
    Matcher extension = EXTENSION.matcher(String.valueOf(file.getFileName()));
    if (!extension.find()) {
      return null;
    }
    return extension.group(1) == null
        ? PARQUET
        : valueOf(extension.group(1).toUpperCase(Locale.ROOT));
  }

  /** Returns a file's name without its extensions. */
  static String tableName(Path file) {
    return EXTENSION.matcher(String.valueOf(file.getFileName())).replaceFirst("");
  }
}
