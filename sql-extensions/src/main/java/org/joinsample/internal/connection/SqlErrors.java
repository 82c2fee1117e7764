package org.joinsample.internal.connection;

import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.runtime.CalciteException;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Util;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;

/** Finds the real cause within Calcite's and Avatica's wrappers, and gives it a SQLSTATE. */
public final class SqlErrors {
  private static final int MAX_EXPECTED_TOKENS = 8;

  /** Reserved words that often name a column or a table, where the parser's message quotes them. */
  private static final Pattern LIKELY_NAME =
      Pattern.compile(
          "(?i)^(?:Encountered|Incorrect syntax).*?[\"' ](end|group|order|table|check|default|offset|window|set|call|update|drop)[\"' ]");

  /** How Java, Calcite, DuckDB and SQLite word an overflow. None of them gives it a code. */
  private static final Pattern OVERFLOW =
      Pattern.compile("(?i)overflow|out of range|cannot be represented|Could not cast value");

  private SqlErrors() {}

  /** Returns a failure as a SQLException with a short message. */
  public static SQLException translate(Throwable failure) {
    List<Throwable> chain = new ArrayList<>();
    for (Throwable link = failure; link != null && !chain.contains(link); ) {
      chain.add(link);
      // The code generator attaches its cause this way.
      link =
          link.getCause() == null && link.getSuppressed().length > 0
              ? link.getSuppressed()[0]
              : link.getCause();
    }
    for (Throwable link : chain) {
      if (link instanceof JoinSampleException ours) {
        String advice =
            Stream.of(ours.getSuppressed())
                .filter(ComparisonAdvice.Note.class::isInstance)
                .map(note -> ". " + note.getMessage())
                .findFirst()
                .orElse("");
        return create(message(ours) + advice, ours.code().sqlState(), ours);
      }
    }
    for (Throwable link : chain) {
      if (link instanceof SqlParseException parse) {
        return create(describe(parse), "42601", failure);
      } else if (link instanceof CalciteContextException invalid) {
        return create(message(invalid), "42000", failure);
      } else if (link instanceof SQLException known
          && (known.getSQLState() != null || known instanceof SQLFeatureNotSupportedException)) {
        return known;
      }
    }
    Throwable root = Util.last(chain);
    if (root instanceof StackOverflowError) {
      return create("The statement is nested too deeply", "54001", failure);
    } else if ((root instanceof ArithmeticException
            || root instanceof SQLException
            || root instanceof CalciteException)
        && OVERFLOW.matcher(message(root)).find()) {
      return create(message(root), ErrorCode.NUMERIC_OVERFLOW.sqlState(), failure);
    } else if (root instanceof IllegalStateException
        && message(root).startsWith("more than one value")) {
      return create(
          "A sub-query that is used as a value gave more than one row; add an aggregate or LIMIT 1",
          "21000",
          failure);
    } else if (root instanceof ArithmeticException
        || root instanceof NumberFormatException
        || root instanceof CalciteException) {
      return create(message(root), "22000", failure);
    } else if (root instanceof RelOptPlanner.CannotPlanException
        && message(root).contains("LogicalTableModify")) {
      return create("This table is read-only", "0A000", failure);
    } else if ("Statement canceled".equals(root.getMessage())) {
      return translate(ErrorCode.CANCELLED.exception());
    }
    return create(message(root), "HY000", failure);
  }

  private static String describe(SqlParseException error) {
    String first = message(error).lines().findFirst().orElse("");
    SqlParserPos pos = error.getPos();
    String place =
        pos == null || first.contains("at line")
            ? ""
            : "At line " + pos.getLineNum() + ", column " + pos.getColumnNum() + ": ";
    List<String> expected =
        error.getExpectedTokenNames().stream()
            .map(token -> token.endsWith("IDENTIFIER>") ? "a name" : token)
            .distinct()
            .toList();
    boolean few = !expected.isEmpty() && expected.size() <= MAX_EXPECTED_TOKENS;
    Matcher word = LIKELY_NAME.matcher(first);
    String advice =
        word.find() ? " If " + word.group(1) + " is a name, write it in double quotes." : "";
    if (first.startsWith("Encountered \"TABLESAMPLE")) {
      return first + " TABLESAMPLE JOIN ends FROM; write it before WHERE.";
    }
    return place + first + (few ? " Expected " + String.join(" or ", expected) + "." : "") + advice;
  }

  private static String message(Throwable error) {
    return error.getMessage() == null ? error.toString() : error.getMessage();
  }

  private static SQLException create(String message, String state, Throwable cause) {
    if (cause instanceof JoinSampleException ours && ours.code() == ErrorCode.TIMED_OUT) {
      return new SQLTimeoutException(message, state, cause);
    }
    return switch (state.substring(0, 2)) {
      case "42" -> new SQLSyntaxErrorException(message, state, cause);
      case "22" -> new SQLDataException(message, state, cause);
      case "0A" -> new SQLFeatureNotSupportedException(message, state, cause);
      case "08" -> new SQLNonTransientConnectionException(message, state, cause);
      default -> new SQLException(message, state, cause);
    };
  }
}
