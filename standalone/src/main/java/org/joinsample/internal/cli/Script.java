package org.joinsample.internal.cli;

import com.google.common.base.CharMatcher;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.joinsample.internal.output.OutputFormat;
import org.joinsample.internal.terminal.Messages;
import org.joinsample.internal.terminal.Progress;

/** Runs statements that semicolons separate. */
final class Script {
  /** A string, a quoted name or a comment, in which a semicolon ends nothing; or a semicolon. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "'[^']*+'|\"[^\"]*+\"|(?<comment>(?:--|//)[^\\n]*+|/\\*.*?\\*/)|;|\\S", Pattern.DOTALL);

  private final Connection connection;
  private final List<String> statements;
  private final PrintWriter err;

  Script(Connection connection, String text, PrintWriter err) throws SQLException {
    this.connection = connection;
    this.statements = split(text);
    this.err = err;
    if (statements.isEmpty()) {
      throw new SQLSyntaxErrorException("There is no SQL to run", "42601");
    }
  }

  /** Takes each result. */
  private interface Sink {
    void write(ResultSet result, Progress progress) throws SQLException, IOException;
  }

  /** Writes the results one after another. */
  void writeTo(Writer out, OutputFormat format) throws SQLException, IOException {
    run(
        (result, progress) -> {
          try (Writer buffered = new BufferedWriter(progress.givingWayTo(out))) {
            format.write(result, buffered);
          }
        });
  }

  /** Writes the one result to a file, which is left alone unless every statement succeeds. */
  void writeTo(Path file, OutputFormat format) throws SQLException, IOException {
    AtomicBoolean written = new AtomicBoolean();
    try (WholeFile whole = new WholeFile(file)) {
      run(
          (result, progress) -> {
            if (written.getAndSet(true)) {
              throw new IOException("the SQL has several queries, and a file holds one result");
            }
            format.write(result, whole.path());
          });
      if (!written.get()) {
        throw new IOException("the SQL has no query");
      }
      whole.commit();
    }
  }

  private void run(Sink sink) throws SQLException, IOException {
    for (String sql : statements) {
      try (Statement statement = connection.createStatement();
          Progress progress = new Progress(connection, err)) {
        if (statement.execute(sql)) {
          sink.write(statement.getResultSet(), progress);
        }
      } finally {
        Messages.printWarnings(connection, err);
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
