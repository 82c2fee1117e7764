package org.joinsample.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.io.CountingInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.jspecify.annotations.Nullable;

/** A file's characters: unpacked, and decoded so that different bytes stay different. */
final class TextSource {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final int BUFFER = 1 << 16;
  private static final int QUOTED_LENGTH = 40;

  final Path path;

  /** What notes call the file if it is one of a table's parts, and else nothing. */
  final String partName;

  final TextOptions options;
  final Compression compression;
  private final Unpacker zstd;
  private final long size;
  private Charset charset;
  private boolean hasStrayBytes;
  private @Nullable String encodingNote;

  TextSource(Path path, String partName, TextOptions options, Unpacker zstd) throws IOException {
    this.path = path;
    this.partName = partName;
    this.options = options;
    this.zstd = zstd;
    this.size = Files.size(path);
    this.compression = Compression.of(path);
    if (compression == Compression.ZSTD) {
      charset = UTF_8;
      if (options.encoding != null && !options.encoding.equals(UTF_8)) {
        throw ErrorCode.UNREADABLE_FILE.exception(
            path, "a .zst file must hold UTF-8; unpack it to read it as " + options.encoding);
      }
      return;
    }
    try (InputStream in = unpack(Files.newInputStream(path))) {
      charset = options.encoding == null ? marked(in.readNBytes(4)) : options.encoding;
    }
  }

  private Charset marked(byte[] start) {
    String bytes = HexFormat.of().formatHex(start);
    if (bytes.matches("504b0304|d0cf11e0")) {
      throw ErrorCode.UNREADABLE_FILE.exception(
          path, "it is a workbook or an archive, not text; save it as CSV");
    } else if (bytes.matches("fffe0000|0000feff")) {
      return Charset.forName("UTF-32");
    } else if (bytes.matches("fffe.*|..00..00")) {
      return StandardCharsets.UTF_16LE;
    }
    return bytes.matches("feff.*|00..00..") ? StandardCharsets.UTF_16BE : UTF_8;
  }

  private InputStream unpack(InputStream in) throws IOException {
    if (compression == Compression.ZSTD) {
      in.close();
      return zstd.open(path);
    }
    try {
      return compression == Compression.GZIP ? new GZIPInputStream(in, BUFFER) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  Charset charset() {
    return charset;
  }

  boolean isPureUtf8() {
    return charset.equals(UTF_8) && !hasStrayBytes;
  }

  /** Returns what the user should know of the encoding, if anything. */
  @Nullable String encodingNote() {
    return encodingNote;
  }

  /** Changes to another encoding if the bytes are not UTF-8 and suggest one. */
  boolean tryOtherEncoding(StopCheck stop) throws IOException {
    if (options.encoding != null || !isPureUtf8()) {
      return false;
    }
    ByteSurvey bytes;
    try (InputStream in = unpack(Files.newInputStream(path))) {
      bytes = new ByteSurvey(in, stop);
    }
    if (bytes.firstStrayLine() == 0 || !(bytes.isWestern() || bytes.isNearlyUtf8())) {
      return false;
    }
    charset = bytes.isWestern() ? WESTERN : UTF_8;
    hasStrayBytes = !bytes.isWestern();
    encodingNote =
        new Place(this, bytes.firstStrayLine())
            + (hasStrayBytes
                ? " has a byte that is not UTF-8, so such bytes are read as "
                : " is not UTF-8, so the file is read as ")
            + WESTERN
            + "; if its accents look wrong, give "
            + options.advice("encoding=NAME");
    return true;
  }

  JoinSampleException ambiguous(long line, String cause, String... settings) {
    return ErrorCode.AMBIGUOUS_FILE.exception(path, line, cause, options.advice(settings));
  }

  /** Returns a value as a message shows it. */
  static String quote(String value) {
    return "'"
        + Ascii.truncate(CharMatcher.javaIsoControl().replaceFrom(value, ' '), QUOTED_LENGTH, "...")
        + "'";
  }

  Characters open() throws IOException {
    return new Characters();
  }

  /** One pass over the characters. Unlike a Reader, it gives all that precede a bad byte. */
  final class Characters implements Closeable {
    private final CountingInputStream counted = new CountingInputStream(Files.newInputStream(path));
    private final InputStream in = unpack(counted);
    private final CharsetDecoder decoder = charset.newDecoder();
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).limit(0);
    private boolean ended;

    private Characters() throws IOException {}

    /** Fills an array from its start, and returns the count, which is 0 only at the end. */
    int read(char[] into) throws IOException {
      CharBuffer out = CharBuffer.wrap(into);
      while (true) {
        CoderResult result = decoder.decode(bytes, out, ended);
        if (out.position() == 0 && result.isError() && hasStrayBytes) {
          byte stray = bytes.get();
          char western = new String(new byte[] {stray}, WESTERN).charAt(0);
          into[0] = western == '\uFFFD' ? (char) (stray & 0xff) : western;
          return 1;
        } else if (out.position() == 0 && result.isError()) {
          result.throwException();
        } else if (out.position() > 0 || ended) {
          return out.position();
        }
        bytes.compact();
        int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
        ended = count < 0;
        bytes.position(bytes.position() + Math.max(count, 0)).flip();
      }
    }

    /** Returns how much has been read, to follow the file's name, or nothing if that is unknown. */
    String progress() {
      return counted.getCount() == 0
          ? ""
          : ", " + 100 * counted.getCount() / Math.max(size, 1) + "%";
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
