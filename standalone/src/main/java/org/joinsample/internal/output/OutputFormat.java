package org.joinsample.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.MoreFiles;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The ways to write a result. */
public enum OutputFormat {
  TABLE,
  CSV,
  SPREADSHEET,
  JSON,
  PARQUET;

  /** Returns the format that a file's extension stands for, if any. */
  public static @Nullable OutputFormat of(Path file) {
    return switch (MoreFiles.getFileExtension(file).toLowerCase(Locale.ROOT)) {
      case "csv" -> CSV;
      case "json" -> JSON;
      case "parquet" -> PARQUET;
      case "txt" -> TABLE;
      default -> null;
    };
  }

  /** Writes a result in any format but Parquet, which is not text. */
  public void write(ResultSet result, Writer out) throws SQLException, IOException {
    Cells cells = new Cells(result);
    switch (this) {
      case TABLE -> TableOutput.write(cells, out);
      case CSV -> CsvOutput.write(cells, out);
      case SPREADSHEET -> CsvOutput.writeForSpreadsheet(cells, out);
      case JSON -> JsonOutput.write(cells, out);
      case PARQUET -> throw new IllegalStateException("Parquet needs a file");
    }
  }

  /** Writes a result to a file. */
  public void write(ResultSet result, Path file) throws SQLException, IOException {
    if (this == PARQUET) {
      ParquetOutput.write(new Cells(result), file);
      return;
    }
    try (Writer out =
        new BufferedWriter(new OutputStreamWriter(Files.newOutputStream(file), UTF_8))) {
      write(result, out);
    }
  }
}
