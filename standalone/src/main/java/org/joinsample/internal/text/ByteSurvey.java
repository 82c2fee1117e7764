package org.joinsample.internal.text;

import java.io.IOException;
import java.io.InputStream;
import org.joinsample.internal.algorithm.util.StopCheck;

/** What the bytes of a file that may not be UTF-8 say about its encoding. */
final class ByteSurvey {
  /** Western words have an accent here and there; in other scripts, every letter is past ASCII. */
  private static final int MAX_ACCENT_RUN = 3;

  private static final int FEW_STRAYS = 3;
  private static final int SEQUENCES_PER_STRAY = 100;
  private static final String NOT_IN_WESTERN = "\u0081\u008d\u008f\u0090\u009d";

  private boolean western = true;
  private int run;
  private int last;
  private int beforeLast;
  private long line = 1;

  /** The bytes that the current UTF-8 sequence still lacks. */
  private int lacking;

  private long sequences;
  private long strays;
  private long firstStrayLine;
  private boolean afterStray;
  private boolean straysTouch;
  private boolean strayMayBeLetter;

  ByteSurvey(InputStream in, StopCheck stop) throws IOException {
    byte[] bytes = new byte[1 << 16];
    for (int count = in.read(bytes); count >= 0; count = in.read(bytes)) {
      stop.checkpoint();
      for (int i = 0; i < count; i++) {
        add(bytes[i] & 0xff);
      }
    }
    add('\n');
  }

  private void add(int next) {
    run = next < 0x80 ? 0 : run + 1;
    boolean utf8 = (last == 0xc2 || last == 0xc3 || last == 0xe2) && (next & 0xc0) == 0x80;
    western &=
        run <= MAX_ACCENT_RUN
            && !utf8
            && (next < 0x80 || NOT_IN_WESTERN.indexOf(next) < 0)
            && !(isSign(last) && isLetter(beforeLast) && isLetter(next));
    addAsUtf8(next);
    line += next == '\r' || (next == '\n' && last != '\r') ? 1 : 0;
    beforeLast = last;
    last = next;
  }

  private void addAsUtf8(int next) {
    if (lacking > 0 && (next & 0xc0) == 0x80) {
      sequences += --lacking == 0 ? 1 : 0;
      return;
    } else if (lacking > 0) {
      addStray(last);
    }
    lacking = next < 0xc2 || next > 0xf4 ? 0 : next < 0xe0 ? 1 : next < 0xf0 ? 2 : 3;
    if (next < 0x80) {
      afterStray = false;
    } else if (lacking == 0) {
      addStray(next);
    }
  }

  private void addStray(int code) {
    firstStrayLine = strays++ == 0 ? line : firstStrayLine;
    straysTouch |= afterStray;
    afterStray = true;
    strayMayBeLetter |= code >= 0xa0;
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

  /** Returns the first line that is not UTF-8, or 0. */
  long firstStrayLine() {
    return firstStrayLine;
  }

  /**
   * Returns whether nothing speaks against windows-1252: no UTF-8 sequences, no runs as in other
   * scripts, and no signs where other code pages have letters.
   */
  boolean isWestern() {
    return western;
  }

  /** Returns whether this is UTF-8 but for a few bytes, which do not suggest another code page. */
  boolean isNearlyUtf8() {
    return !straysTouch
        && strays <= Math.max(FEW_STRAYS, sequences / SEQUENCES_PER_STRAY)
        && (sequences >= strays || !strayMayBeLetter);
  }
}
