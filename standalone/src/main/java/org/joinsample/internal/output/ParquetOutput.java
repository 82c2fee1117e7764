package org.joinsample.internal.output;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.joinsample.internal.files.ParquetWriter;
import org.jspecify.annotations.Nullable;

/** Parquet, with the result's own types. */
final class ParquetOutput {
  private ParquetOutput() {}

  static void write(Cells cells, Path file) throws SQLException, IOException {
    List<String> types = new ArrayList<>();
    for (int i = 0; i < cells.count(); i++) {
      types.add(cells.duckType(i));
    }
    try (ParquetWriter writer = new ParquetWriter(cells.distinctNames(), types)) {
      @Nullable String[] row = new String[cells.count()];
      while (cells.next()) {
        for (int i = 0; i < row.length; i++) {
          row[i] = cells.text(i);
        }
        writer.add(row);
      }
      writer.writeTo(file);
    }
  }
}
