package org.joinsample.internal.cli;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.UUID;

/** Writes a file completely or not at all. */
final class WholeFile {
  private WholeFile() {}

  /** Writes the content. */
  interface Content {
    void writeTo(Writer writer) throws SQLException, IOException;
  }

  static void write(Path file, Content content) throws SQLException, IOException {
    Path partial = file.resolveSibling("." + UUID.randomUUID() + ".partial");
    partial.toFile().deleteOnExit();
    try {
      try (Writer writer = Files.newBufferedWriter(partial, StandardOpenOption.CREATE_NEW)) {
        content.writeTo(writer);
      }
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }
}
