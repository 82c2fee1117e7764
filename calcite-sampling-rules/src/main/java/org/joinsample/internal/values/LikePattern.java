package org.joinsample.internal.values;

import java.util.stream.IntStream;
import org.apache.calcite.linq4j.function.Deterministic;
import org.joinsample.ErrorCode;

/** A pattern of LIKE or ILIKE. Matching takes at most the text's length times the pattern's. */
public final class LikePattern {
  private static final int ANY_TEXT = -1;
  private static final int ANY_CHARACTER = -2;

  /** Code points, and the two wildcards. */
  private final int[] parts;

  private final boolean anyCase;

  private LikePattern(int[] parts, boolean anyCase) {
    this.parts = parts;
    this.anyCase = anyCase;
  }

  /** Reads a pattern. An empty escape means that there is none. */
  @Deterministic
  public static LikePattern of(String pattern, String escape, boolean anyCase) {
    if (TextFunctions.length(escape) > 1) {
      throw ErrorCode.INVALID_VALUE.exception("ESCAPE", "'" + escape + "'", "one character");
    }
    IntStream.Builder parts = IntStream.builder();
    boolean escaped = false;
    for (int character : pattern.codePoints().toArray()) {
      if (escaped) {
        parts.add(fold(character, anyCase));
        escaped = false;
      } else if (!escape.isEmpty() && character == escape.codePointAt(0)) {
        escaped = true;
      } else {
        parts.add(
            character == '%'
                ? ANY_TEXT
                : character == '_' ? ANY_CHARACTER : fold(character, anyCase));
      }
    }
    if (escaped) {
      throw ErrorCode.INVALID_VALUE.exception(
          "LIKE", "the pattern '" + pattern + "'", "a character after the last " + escape);
    }
    return new LikePattern(parts.build().toArray(), anyCase);
  }

  private static int fold(int character, boolean anyCase) {
    return anyCase ? Character.toLowerCase(character) : character;
  }

  /** Only the latest % ever has to take more text, since it can stand in for the earlier ones. */
  public static boolean matches(String text, LikePattern pattern) {
    int[] parts = pattern.parts;
    int part = 0;
    int resumePart = -1;
    int resumeAt = 0;
    for (int at = 0; at < text.length(); ) {
      int character = text.codePointAt(at);
      if (part < parts.length && parts[part] == ANY_TEXT) {
        resumePart = ++part;
        resumeAt = at;
      } else if (part < parts.length
          && (parts[part] == ANY_CHARACTER || parts[part] == fold(character, pattern.anyCase))) {
        part++;
        at += Character.charCount(character);
      } else if (resumePart < 0) {
        return false;
      } else {
        part = resumePart;
        resumeAt = text.offsetByCodePoints(resumeAt, 1);
        at = resumeAt;
      }
    }
    while (part < parts.length && parts[part] == ANY_TEXT) {
      part++;
    }
    return part == parts.length;
  }
}
