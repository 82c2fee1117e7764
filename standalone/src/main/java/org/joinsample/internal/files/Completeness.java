package org.joinsample.internal.files;

import com.google.common.io.LittleEndianDataInputStream;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.joinsample.internal.text.Compression;

/** Finds files that were cut short. DuckDB reads what there is of them, and reports no error. */
final class Completeness {
  private static final int ZSTD_MAGIC = 0xfd2fb528;
  private static final int SKIPPABLE_MAGIC = 0x184d2a50;
  private static final int RUN_BLOCK = 1;
  private static final int TAIL_BYTES = 64;

  private Completeness() {}

  /** Checks a file that is packed, or else is JSON. */
  static void check(Path file, Compression compression) throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      if (compression == Compression.ZSTD) {
        skipFrames(new LittleEndianDataInputStream(in));
      } else if (compression == Compression.GZIP) {
        try (InputStream unpacked = new GZIPInputStream(in, 1 << 16)) {
          unpacked.transferTo(OutputStream.nullOutputStream());
        }
      } else {
        in.skipNBytes(Math.max(0, Files.size(file) - TAIL_BYTES));
        if (new String(in.readAllBytes(), StandardCharsets.ISO_8859_1).strip().endsWith(",")) {
          throw new EOFException();
        }
      }
    } catch (EOFException e) {
      throw new IOException("the file is cut short", e);
    }
  }

  /** Follows the lengths of the frames and blocks of a Zstandard file (RFC 8878). */
  private static void skipFrames(LittleEndianDataInputStream in) throws IOException {
    while (in.available() > 0) {
      int magic = in.readInt();
      if ((magic & ~0xf) == SKIPPABLE_MAGIC) {
        in.skipNBytes(Integer.toUnsignedLong(in.readInt()));
      } else if (magic == ZSTD_MAGIC) {
        skipFrame(in);
      } else {
        throw new IOException("the file is damaged");
      }
    }
  }

  private static void skipFrame(LittleEndianDataInputStream in) throws IOException {
    int flags = in.readUnsignedByte();
    int singleSegment = (flags >> 5) & 1;
    int windowBytes = 1 - singleSegment;
    int dictionaryBytes = (1 << (flags & 3)) >> 1;
    int sizeBytes = flags >> 6 == 0 ? singleSegment : 1 << (flags >> 6);
    in.skipNBytes((long) windowBytes + dictionaryBytes + sizeBytes);
    for (boolean last = false; !last; ) {
      int block = in.readUnsignedShort() | (in.readUnsignedByte() << 16);
      last = (block & 1) != 0;
      in.skipNBytes(((block >> 1) & 3) == RUN_BLOCK ? 1 : block >> 3);
    }
    boolean hasChecksum = (flags & 4) != 0;
    in.skipNBytes(hasChecksum ? Integer.BYTES : 0);
  }
}
