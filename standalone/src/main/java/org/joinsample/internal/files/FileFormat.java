package org.joinsample.internal.files;

import com.google.common.base.Enums;
import com.google.common.io.MoreFiles;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The kinds of file that can be tables, known by their extensions. */
enum FileFormat {
  CSV,
  TSV,
  PARQUET;

  static final String EXTENSIONS = ".csv, .tsv or .parquet";

  static @Nullable FileFormat of(Path file) {
    return Enums.getIfPresent(
            FileFormat.class, MoreFiles.getFileExtension(file).toUpperCase(Locale.ROOT))
        .orNull();
  }

  /** Returns the DuckDB table function call that reads a file. */
  String reader(Path file) {
    // DuckDB takes these characters for wildcards, and folders such as year=2001 for columns.
    String path = DuckDb.literal(file.toAbsolutePath().toString().replaceAll("[*?\\[]", "[$0]"));
    String options = ", hive_partitioning = false";
    // Types are chosen from the whole file: a late value must not fail the read, or be rounded.
    String csv = "read_csv(" + path + options + ", header = true, sample_size = -1, comment = ''";
    return switch (this) {
      case CSV -> csv + ")";
      case TSV -> csv + ", delim = '\t')";
      case PARQUET -> "read_parquet(" + path + options + ")";
    };
  }
}
