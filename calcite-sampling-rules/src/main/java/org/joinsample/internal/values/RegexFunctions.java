package org.joinsample.internal.values;

import com.google.common.base.Strings;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The REGEXP functions of PostgreSQL, and those that DuckDB adds. */
public final class RegexFunctions {
  private static final Pattern REFERENCE = Pattern.compile("\\\\([0-9&\\\\])");

  private RegexFunctions() {}

  /** Returns whether any part of a text matches. */
  public static boolean like(String text, Regex regex) {
    return regex.matcher(text).find();
  }

  public static boolean fullMatch(String text, Regex regex) {
    return regex.matcher(text).matches();
  }

  public static long count(String text, Regex regex) {
    return regex.matcher(text).results().count();
  }

  /** Returns where the first match starts, from 1, or 0. */
  public static long position(String text, Regex regex) {
    Matcher match = regex.matcher(text);
    return match.find() ? text.codePointCount(0, match.start()) + 1L : 0;
  }

  /** Returns the first match, or NULL. */
  public static @Nullable String substring(String text, Regex regex) {
    Matcher match = regex.matcher(text);
    return match.find() ? match.group() : null;
  }

  /** Returns the first match's first group if the expression has groups, and else all of it. */
  public static @Nullable String firstGroup(String text, Regex regex) {
    List<@Nullable String> groups = match(text, regex);
    return groups == null ? null : groups.get(0);
  }

  /** Returns the first match's groups, or all of it if the expression has none. */
  public static @Nullable List<@Nullable String> match(String text, Regex regex) {
    Matcher match = regex.matcher(text);
    if (!match.find()) {
      return null;
    }
    return IntStream.rangeClosed(Math.min(1, match.groupCount()), match.groupCount())
        .mapToObj(match::group)
        .toList();
  }

  /** Returns a group of the first match, or empty text. */
  public static String extract(String text, Regex regex, long group) {
    Matcher match = regex.matcher(text);
    return match.find() ? Strings.nullToEmpty(group(match, group)) : "";
  }

  public static List<@Nullable String> extractAll(String text, Regex regex, long group) {
    return regex.matcher(text).results().map(match -> group(match, group)).toList();
  }

  private static @Nullable String group(MatchResult match, long group) {
    return group < 0 || group > match.groupCount() ? null : match.group((int) group);
  }

  /** Replaces the first match, or all under the flag g. In the replacement, \1 is a group. */
  public static String replace(String text, Regex regex, String replacement) {
    StringBuilder result = new StringBuilder();
    int done = 0;
    Matcher match = regex.matcher(text);
    for (boolean more = match.find(); more; more = regex.isGlobal() && match.find()) {
      result.append(text, done, match.start()).append(expand(replacement, match));
      done = match.end();
    }
    return result.append(text, done, text.length()).toString();
  }

  private static String expand(String replacement, MatchResult match) {
    return REFERENCE
        .matcher(replacement)
        .replaceAll(
            reference ->
                Matcher.quoteReplacement(
                    switch (reference.group(1)) {
                      case "\\" -> "\\";
                      case "&" -> match.group();
                      default ->
                          Strings.nullToEmpty(group(match, Long.parseLong(reference.group(1))));
                    }));
  }

  /** An empty match splits nothing off at either end, or right after another match. */
  public static List<String> split(String text, Regex regex) {
    List<String> parts = new ArrayList<>();
    int done = 0;
    for (Matcher match = regex.matcher(text); match.find(); ) {
      if (match.end() > done && match.start() < text.length()) {
        parts.add(text.substring(done, match.start()));
        done = match.end();
      }
    }
    parts.add(text.substring(done));
    return parts;
  }
}
