package org.joinsample.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;

/** How a file is packed. Its first bytes tell, whatever its name says. */
public enum Compression {
  NONE,
  GZIP,
  ZSTD;

  /** Looks at a file. */
  public static Compression of(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      String start = HexFormat.of().formatHex(in.readNBytes(4));
      // A Zstandard file may start with a frame that is to be skipped.
      return start.startsWith("1f8b") ? GZIP : start.matches("28b52ffd|5.2a4d18") ? ZSTD : NONE;
    }
  }
}
