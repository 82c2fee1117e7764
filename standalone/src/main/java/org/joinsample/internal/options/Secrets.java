package org.joinsample.internal.options;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps the passwords in a database's URL out of messages. */
public final class Secrets {
  private static final Pattern PASSWORD =
      Pattern.compile(
          "(?i)(?:password|passwd|pwd|secret|token)\\w*=(\\{[^}]*}|[^&;]+)|//[^/:@]*:([^/]+)@|:thin:[^/]*/([^@]+)@");

  private final Set<String> passwords =
      new TreeSet<>(
          Comparator.comparing(String::length).reversed().thenComparing(Comparator.naturalOrder()));

  /** Finds the passwords in any URLs among some texts. */
  public Secrets(List<String> texts) {
    for (String text : texts) {
      for (Matcher found = PASSWORD.matcher(text); text.contains("jdbc:") && found.find(); ) {
        for (int group = 1; group <= found.groupCount(); group++) {
          if (found.group(group) != null) {
            passwords.add(found.group(group));
          }
        }
      }
    }
  }

  /** Returns a message with stars for the passwords. */
  public String hide(String message) {
    String hidden = message;
    for (String password : passwords) {
      hidden = hidden.replace(password, "***");
    }
    return hidden;
  }
}
