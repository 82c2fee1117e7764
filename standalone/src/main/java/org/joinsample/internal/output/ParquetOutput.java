package org.joinsample.internal.output;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.joinsample.internal.files.ParquetWriter;

/** Parquet, with the result's own types. */
final class ParquetOutput {
  private ParquetOutput() {}

  static void write(Cells cells, Path file) throws SQLException, IOException {
    List<String> types = new ArrayList<>();
    for (int i = 0; i < cells.count(); i++) {
      types.add(cells.duckType(i));
    }
    try (ParquetWriter writer = new ParquetWriter(cells.distinctNames(), types)) {
      while (cells.next()) {
        writer.add(cells.result(), cells::text);
      }
      writer.writeTo(file);
    }
  }
}
