package org.joinsample.internal.terminal;

import com.google.common.base.CharMatcher;
import org.jline.utils.WCWidth;

/** Text as a terminal shows it. */
public final class ScreenText {
  private ScreenText() {}

  /** Replaces line breaks, which would tear a line, and escapes, which a terminal would obey. */
  public static String printable(String text) {
    return CharMatcher.javaIsoControl().replaceFrom(text, ' ');
  }

  /** Returns the columns that text takes up: two for a Chinese character, none for an accent. */
  public static int width(String text) {
    return text.codePoints().map(code -> Math.max(0, WCWidth.wcwidth(code))).sum();
  }
}
