package org.joinsample.internal.server;

import java.io.StringReader;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlExplain;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.parser.SqlParseException;
import org.joinsample.ErrorCode;
import org.joinsample.internal.frontend.FrontEnd;
import org.joinsample.internal.parser.JoinSampleParserImplConstants;
import org.joinsample.internal.parser.JoinSampleParserImplTokenManager;
import org.joinsample.internal.parser.SimpleCharStream;
import org.joinsample.internal.parser.TokenMgrError;
import org.jspecify.annotations.Nullable;

/** Refuses SQL that is too long, too deep, or not a query, before any work is done on it. */
final class SqlGate {

  private SqlGate() {}

  static void check(String sql, FrontEnd frontEnd) throws SqlParseException {
    if (sql.length() > Limits.SQL_LENGTH) {
      throw ErrorCode.SERVER_LIMIT.exception(
          "SQL of " + sql.length() + " characters", Limits.SQL_LENGTH);
    }
    checkBrackets(sql);
    SqlNode statement = frontEnd.parser(sql).parseStmt();
    SqlNode query = statement instanceof SqlExplain explain ? explain.getExplicandum() : statement;
    if (!query.isA(SqlKind.QUERY)) {
      throw ErrorCode.READ_ONLY.exception(query.getKind().name().replace('_', ' '));
    }
    checkTree(query, 0);
  }

  /** The parser cannot be stopped, so it must not start on what would keep it long. */
  private static void checkBrackets(String sql) {
    JoinSampleParserImplTokenManager tokens =
        new JoinSampleParserImplTokenManager(
            new SimpleCharStream(new StringReader(sql)), JoinSampleParserImplConstants.DQID);
    int depth = 0;
    int before = JoinSampleParserImplConstants.EOF;
    for (int kind = next(tokens);
        kind != JoinSampleParserImplConstants.EOF;
        before = kind, kind = next(tokens)) {
      // After AS, the words CASE and END are names.
      boolean word =
          kind == JoinSampleParserImplConstants.CASE || kind == JoinSampleParserImplConstants.END;
      if (word && before == JoinSampleParserImplConstants.AS) {
        continue;
      }
      depth +=
          switch (kind) {
            case JoinSampleParserImplConstants.LPAREN,
                JoinSampleParserImplConstants.LBRACKET,
                JoinSampleParserImplConstants.CASE ->
                1;
            case JoinSampleParserImplConstants.RPAREN,
                JoinSampleParserImplConstants.RBRACKET,
                JoinSampleParserImplConstants.END ->
                -1;
            default -> 0;
          };
      if (depth > Limits.BRACKET_DEPTH) {
        throw ErrorCode.SERVER_LIMIT.exception(
            "The nesting of brackets and CASE", Limits.BRACKET_DEPTH + " levels");
      }
    }
  }

  private static int next(JoinSampleParserImplTokenManager tokens) {
    try {
      return tokens.getNextToken().kind;
    } catch (TokenMgrError e) {
      // The parser stops at the same place, and says why.
      return JoinSampleParserImplConstants.EOF;
    }
  }

  private static void checkTree(@Nullable SqlNode node, int depth) {
    if (depth > Limits.TREE_DEPTH) {
      throw ErrorCode.SERVER_LIMIT.exception(
          "The nesting of operators", Limits.TREE_DEPTH + " levels");
    } else if (node != null && node.getKind() == SqlKind.NEXT_VALUE) {
      throw ErrorCode.READ_ONLY.exception("NEXT VALUE");
    } else if (node instanceof SqlCall call) {
      call.getOperandList().forEach(operand -> checkTree(operand, depth + 1));
    } else if (node instanceof SqlNodeList list) {
      list.forEach(item -> checkTree(item, depth + 1));
    }
  }
}
