package org.joinsample.internal.values;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.apache.calcite.linq4j.function.Deterministic;
import org.joinsample.ErrorCode;

/**
 * A regular expression in PostgreSQL's syntax, with its flags, run by Java's engine. That engine
 * backtracks and cannot be stopped, so a match that takes too many steps is an error.
 */
public final class Regex {
  private static final long MAX_STEPS = 100_000_000;

  /** An escape, a named class, or any one character. */
  private static final Pattern TOKEN = Pattern.compile("\\\\.|\\[:(\\w+):]|.", Pattern.DOTALL);

  private final Pattern pattern;
  private final boolean global;

  private Regex(Pattern pattern, boolean global) {
    this.pattern = pattern;
    this.global = global;
  }

  /** Reads an expression. The flags are i, c, g, n, m, s and x. */
  @Deterministic
  public static Regex of(String expression, String flags) {
    int options = Pattern.DOTALL | Pattern.UNIX_LINES | Pattern.UNICODE_CHARACTER_CLASS;
    for (int flag : flags.chars().toArray()) {
      options =
          switch (flag) {
            case 'i' -> options | Pattern.CASE_INSENSITIVE;
            case 'c' -> options & ~Pattern.CASE_INSENSITIVE;
            case 'n', 'm' -> (options | Pattern.MULTILINE) & ~Pattern.DOTALL;
            case 's' -> (options | Pattern.DOTALL) & ~Pattern.MULTILINE;
            case 'x' -> options | Pattern.COMMENTS;
            case 'g' -> options;
            default ->
                throw ErrorCode.INVALID_VALUE.exception(
                    "A regular expression", "the flags '" + flags + "'", "i, c, g, n, m, s or x");
          };
    }
    try {
      String translated = inJavaSyntax(expression, (options & Pattern.MULTILINE) != 0);
      return new Regex(Pattern.compile(translated, options), flags.contains("g"));
    } catch (PatternSyntaxException e) {
      throw ErrorCode.INVALID_VALUE
          .exception(
              "A regular expression", "'" + expression + "'", "valid syntax: " + e.getDescription())
          .causedBy(e);
    }
  }

  private static String inJavaSyntax(String expression, boolean lines) {
    StringBuilder java = new StringBuilder();
    int bracket = -1;
    for (Matcher token = TOKEN.matcher(expression); token.find(); ) {
      String text = token.group();
      if (bracket < 0) {
        bracket = text.equals("[") ? token.end() : -1;
        java.append(
            switch (text) {
              case "\\y" -> "\\b";
              case "\\Y" -> "\\B";
              case "\\m" -> "\\b(?=\\w)";
              case "\\M" -> "\\b(?<=\\w)";
              case "\\Z" -> "\\z";
              case "$" -> lines ? "$" : "\\z";
              default -> text;
            });
      } else if (token.group(1) != null) {
        java.append("\\p{Is").append(token.group(1)).append('}');
      } else if (text.equals("^") && token.start() == bracket) {
        bracket = token.end();
        java.append(text);
      } else if (text.equals("]") && token.start() > bracket) {
        bracket = -1;
        java.append(text);
      } else {
        // In brackets, Java alone gives these a meaning.
        java.append("[]&".contains(text) ? "\\" + text : text);
      }
    }
    return java.toString();
  }

  boolean isGlobal() {
    return global;
  }

  Matcher matcher(String text) {
    return pattern.matcher(new CountedText(text));
  }

  /** A text that counts how often the engine reads it. */
  private final class CountedText implements CharSequence {
    private final String text;
    private long steps;

    CountedText(String text) {
      this.text = text;
    }

    @Override
    public char charAt(int index) {
      if (++steps > MAX_STEPS) {
        throw ErrorCode.INVALID_VALUE.exception(
            "A regular expression",
            "over " + MAX_STEPS + " steps for one value",
            "fewer nested repeats than '" + pattern + "' has");
      }
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.substring(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
