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
import org.joinsample.internal.algorithm.util.Guard;

/** A file's characters: unpacked if it is gzip, and decoded without replacing any. */
final class TextSource {
  static final Charset WESTERN = Charset.forName("windows-1252");

  private static final int BUFFER = 1 << 16;
  private static final int GZIP_MAGIC = 0x1f8b;
  private static final int QUOTED_LENGTH = 40;

  /** Western words have an accent here and there; in other scripts, every letter is past ASCII. */
  private static final int MAX_ACCENT_RUN = 3;

  final Path path;
  final TextOptions options;
  final boolean gzip;
  private final long size;
  private Charset charset;

  TextSource(Path path, TextOptions options) throws IOException {
    this.path = path;
    this.options = options;
    this.size = Files.size(path);
    try (InputStream in = Files.newInputStream(path)) {
      gzip = (in.read() << 8 | in.read()) == GZIP_MAGIC;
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
    try {
      return gzip ? new GZIPInputStream(in, BUFFER) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  Charset charset() {
    return charset;
  }

  /**
   * Changes to the Western code page, after UTF-8 has failed, unless the bytes speak against it: by
   * UTF-8 sequences, by runs as in other scripts, or by signs where other code pages have letters.
   */
  boolean tryWestern(Guard guard) throws IOException {
    if (options.encoding != null || !charset.equals(UTF_8)) {
      return false;
    }
    byte[] bytes = new byte[BUFFER];
    int run = 0;
    int last = 0;
    int beforeLast = 0;
    try (InputStream in = unpack(Files.newInputStream(path))) {
      for (int count = in.read(bytes); count >= 0; count = in.read(bytes)) {
        guard.checkpoint();
        for (int i = 0; i < count; i++) {
          int next = bytes[i] & 0xff;
          run = next < 0x80 ? 0 : run + 1;
          boolean utf8 = (last == 0xc2 || last == 0xc3 || last == 0xe2) && (next & 0xc0) == 0x80;
          if (run > MAX_ACCENT_RUN
              || utf8
              || (isSign(last) && isLetter(beforeLast) && isLetter(next))) {
            return false;
          }
          beforeLast = last;
          last = next;
        }
      }
    }
    charset = WESTERN;
    return true;
  }

  private static boolean isLetter(int code) {
    return code >= 0xc0 || (code < 0x80 && Character.isLetter(code));
  }

  /** Apostrophes, dashes and the no-break space do stand within words. */
  private static boolean isSign(int code) {
    return code >= 0x80
        && code < 0xc0
        && "\u008a\u008c\u008e\u0092\u0096\u0097\u009a\u009c\u009e\u00a0\u00b4\u00b7".indexOf(code)
            < 0;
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
        if (out.position() == 0 && result.isError()) {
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

    int percent() {
      return (int) (100 * counted.getCount() / Math.max(size, 1));
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
