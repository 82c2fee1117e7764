package org.joinsample.internal.sql;

import static java.util.Objects.requireNonNull;

import java.util.Locale;
import java.util.Set;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;

/** The checks that the grammar makes as it goes. */
public final class ClauseSyntax {
  /** The words with which a FROM clause goes on. */
  private static final Set<String> CONTINUATIONS =
      Set.of(
          "ON",
          "USING",
          "MATCH_CONDITION",
          ",",
          "JOIN",
          "INNER",
          "LEFT",
          "RIGHT",
          "FULL",
          "CROSS",
          "NATURAL",
          "ASOF",
          "OUTER");

  private ClauseSyntax() {}

  /** Returns the symbol for the constant that a word names. */
  public static SqlLiteral choose(
      Enum<?>[] constants, String word, SqlParserPos pos, ErrorCode error) {
    for (Enum<?> constant : constants) {
      if (constant.name().equalsIgnoreCase(word)) {
        return SqlLiteral.createSymbol(constant, pos);
      }
    }
    throw error(error.exception(word), pos);
  }

  /** Returns the error for a token that does not belong. */
  public static RuntimeException unexpected(String token, SqlParserPos pos, String expected) {
    return error(
        ErrorCode.MALFORMED_CLAUSE.exception(token.isEmpty() ? "<end of query>" : token, expected),
        pos);
  }

  /** Fails if the token after a clause would go on with the join. */
  public static void checkIsLast(SqlSampleClause clause, String nextToken) {
    if (CONTINUATIONS.contains(nextToken.toUpperCase(Locale.ROOT))) {
      throw error(ErrorCode.CLAUSE_NOT_LAST.exception(nextToken), clause.getParserPosition());
    }
  }

  /** Gives an error a position, in the form that Calcite's parser and validator pass on. */
  public static RuntimeException error(JoinSampleException error, SqlParserPos pos) {
    JoinSampleException placed = error.at(pos.getLineNum(), pos.getColumnNum());
    return new CalciteContextException(
        requireNonNull(placed.getMessage()),
        placed,
        pos.getLineNum(),
        pos.getColumnNum(),
        pos.getEndLineNum(),
        pos.getEndColumnNum());
  }
}
