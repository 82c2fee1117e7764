package org.joinsample.internal.values;

import com.google.common.base.CharMatcher;
import com.google.common.base.Joiner;
import com.google.common.base.Splitter;
import com.google.common.math.LongMath;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.calcite.linq4j.function.Deterministic;
import org.joinsample.ErrorCode;
import org.jspecify.annotations.Nullable;

/** Functions on text. They count characters, where Java counts two for one past U+FFFF. */
public final class TextFunctions {
  /** The longest text that padding or repeating may make. */
  private static final int MAX_LENGTH = 10_000_000;

  private static final Pattern CLASS_OR_DOT = Pattern.compile("\\[[^]]*]|\\.");

  private TextFunctions() {}

  /** Puts each dot of a pattern in brackets, unless it is in brackets already. */
  @Deterministic
  public static String withPlainDots(String pattern) {
    return CLASS_OR_DOT
        .matcher(pattern)
        .replaceAll(part -> part.group().equals(".") ? "[.]" : "$0");
  }

  public static long length(String text) {
    return text.codePointCount(0, text.length());
  }

  /** Returns the characters in [from, to), counted from 0, as far as the text has them. */
  private static String slice(String text, long from, long to) {
    long length = length(text);
    int start = (int) Math.max(0, Math.min(from, length));
    int end = (int) Math.max(start, Math.min(to, length));
    return length == text.length()
        ? text.substring(start, end)
        : text.substring(text.offsetByCodePoints(0, start), text.offsetByCodePoints(0, end));
  }

  public static String substring(String text, long start) {
    return slice(text, LongMath.saturatedSubtract(start, 1), Long.MAX_VALUE);
  }

  public static String substring(String text, long start, long count) {
    if (count < 0) {
      throw ErrorCode.INVALID_VALUE.exception("SUBSTRING", "the length " + count, "0 or more");
    }
    long from = LongMath.saturatedSubtract(start, 1);
    return slice(text, from, LongMath.saturatedAdd(from, count));
  }

  /** A negative count leaves out so many characters at the other end. */
  public static String left(String text, long count) {
    return slice(text, 0, count < 0 ? length(text) + count : count);
  }

  /** A negative count leaves out so many characters at the other end. */
  public static String right(String text, long count) {
    long from = count < 0 ? LongMath.saturatedSubtract(0, count) : length(text) - count;
    return slice(text, from, Long.MAX_VALUE);
  }

  /** Returns where a part first stands, from 1, or 0. */
  public static long position(String part, String text) {
    int index = text.indexOf(part);
    return index < 0 ? 0 : text.codePointCount(0, index) + 1L;
  }

  public static String lpad(String text, long length, String fill) {
    return padding("LPAD", length - length(text), fill) + slice(text, 0, length);
  }

  public static String rpad(String text, long length, String fill) {
    return slice(text, 0, length) + padding("RPAD", length - length(text), fill);
  }

  private static String padding(String function, long length, String fill) {
    return length <= 0 || fill.isEmpty()
        ? ""
        : slice(repeated(function, fill, (length - 1) / length(fill) + 1), 0, length);
  }

  public static String repeat(String text, long times) {
    return times <= 0 || text.isEmpty() ? "" : repeated("REPEAT", text, times);
  }

  private static String repeated(String function, String text, long times) {
    if (times > MAX_LENGTH / text.length()) {
      throw ErrorCode.INVALID_VALUE.exception(
          function, "so great a length", "a result of at most " + MAX_LENGTH + " characters");
    }
    return text.repeat((int) times);
  }

  /** Counts the parts from 1, or from the end if the index is negative. */
  public static String splitPart(String text, String separator, long index) {
    if (index == 0) {
      throw ErrorCode.INVALID_VALUE.exception("SPLIT_PART", "the position 0", "1 for the first");
    }
    List<String> parts =
        separator.isEmpty() ? List.of(text) : Splitter.on(separator).splitToList(text);
    long at = index < 0 ? parts.size() + index : index - 1;
    return at < 0 || at >= parts.size() ? "" : parts.get((int) at);
  }

  /** Joins all texts but the first, which stands between them, and passes over NULLs. */
  public static @Nullable String join(@Nullable Object... texts) {
    return texts[0] instanceof String separator
        ? Joiner.on(separator).skipNulls().join(Arrays.asList(texts).subList(1, texts.length))
        : null;
  }

  /** Drops the spaces with which CHAR(n) pads its values. */
  public static String unpadded(String text) {
    return CharMatcher.is(' ').trimTrailingFrom(text);
  }

  public static String booleanText(boolean value) {
    return String.valueOf(value);
  }

  public static boolean parseBoolean(String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "true", "t", "yes", "y", "on", "1" -> true;
      case "false", "f", "no", "n", "off", "0" -> false;
      default -> throw ErrorCode.INVALID_TEXT.exception(text, "BOOLEAN");
    };
  }
}
