package org.joinsample.internal.cli;

import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.io.Writer;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs statements that semicolons separate. */
final class Script {
  /** A string, a quoted name or a comment, in which a semicolon ends nothing; or a semicolon. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "'[^']*+'|\"[^\"]*+\"|(?<comment>(?:--|//)[^\\n]*+|/\\*.*?\\*/)|;|\\S", Pattern.DOTALL);

  private Script() {}

  static void run(Connection connection, String script, OutputFormat format, Writer out)
      throws SQLException, IOException {
    List<String> statements = split(script);
    if (statements.isEmpty()) {
      throw new SQLSyntaxErrorException("There is no SQL to run", "42601");
    }
    for (String sql : statements) {
      try (Statement statement = connection.createStatement()) {
        if (statement.execute(sql)) {
          format.write(statement.getResultSet(), out);
          out.flush();
        }
      }
    }
  }

  /**
   * Splits a script. Each statement is padded to its place, so that errors give the script's lines.
   */
  static List<String> split(String script) {
    List<String> statements = new ArrayList<>();
    Matcher token = TOKEN.matcher(script + "\n;");
    int start = 0;
    boolean empty = true;
    while (token.find()) {
      if (token.group().equals(";")) {
        if (!empty) {
          statements.add(
              padding(script, start)
                  + script.substring(start, Math.min(token.start(), script.length())));
        }
        start = token.end();
        empty = true;
      } else {
        empty &= token.group("comment") != null;
      }
    }
    return statements;
  }

  private static String padding(String script, int start) {
    String before = script.substring(0, start);
    return "\n".repeat(CharMatcher.is('\n').countIn(before))
        + " ".repeat(start - before.lastIndexOf('\n') - 1);
  }
}
