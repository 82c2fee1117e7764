package org.joinsample.internal.terminal;

import com.google.common.base.Ascii;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.connection.SqlErrors;

/** Words errors and warnings for the user. */
public final class Messages {
  private static final Pattern POSITION =
      Pattern.compile("(?i)\\b(?:at|from) line (\\d{1,9}), column (\\d{1,9})");
  private static final int MAX_LINES = 4;
  private static final int MAX_LINE_LENGTH = 1000;

  /** The characters of a long line of SQL that are shown on each side of the fault. */
  private static final int CONTEXT = 60;

  private Messages() {}

  /** Returns a failure in a few lines, with a caret under its place in the SQL if it has one. */
  public static String error(Throwable failure, String sql) {
    if (failure instanceof OutOfMemoryError) {
      return "Error 53200: Java ran out of memory; ask for fewer rows, or raise the heap with JAVA_OPTS=-Xmx8g";
    }
    SQLException error = SqlErrors.translate(failure);
    String message = String.valueOf(error.getMessage());
    String text =
        message
            .lines()
            .limit(MAX_LINES)
            .map(line -> Ascii.truncate(ScreenText.printable(line), MAX_LINE_LENGTH, "..."))
            .collect(Collectors.joining("\n"));
    // A view's error has a position in the view's own SQL.
    boolean inView =
        error.getCause() instanceof JoinSampleException ours
            && ours.code() == ErrorCode.INVALID_VIEW;
    boolean inFile =
        error.getCause() instanceof JoinSampleException ours
            && ours.code() == ErrorCode.UNREADABLE_FILE;
    return "Error "
        + Objects.requireNonNullElse(error.getSQLState(), "HY000")
        + ": "
        + text
        + (inView || inFile ? "" : caret(message, sql));
  }

  private static String caret(String message, String sql) {
    Matcher position = POSITION.matcher(message);
    if (!position.find()) {
      return "";
    }
    String line =
        sql.lines()
            .skip(Math.max(0, Integer.parseInt(position.group(1)) - 1))
            .findFirst()
            .map(ScreenText::printable)
            .orElse("");
    if (line.isBlank()) {
      return "";
    }
    int column = Math.max(0, Math.min(Integer.parseInt(position.group(2)) - 1, line.length()));
    String before =
        column > CONTEXT
            ? "..." + line.substring(column - CONTEXT, column)
            : line.substring(0, column);
    before = before.stripLeading();
    return "\n  "
        + before
        + Ascii.truncate(line.substring(column), CONTEXT, "...")
        + "\n  "
        + " ".repeat(ScreenText.width(before))
        + "^";
  }

  /** Prints a connection's warnings, and clears them. */
  public static void printWarnings(Connection connection, PrintWriter err) throws SQLException {
    for (SQLWarning warning = connection.getWarnings();
        warning != null;
        warning = warning.getNextWarning()) {
      err.println("Note: " + ScreenText.printable(String.valueOf(warning.getMessage())));
    }
    connection.clearWarnings();
  }
}
