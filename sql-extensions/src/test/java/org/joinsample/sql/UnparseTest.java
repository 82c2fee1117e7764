package org.joinsample.sql;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.calcite.config.Lex;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.dialect.CalciteSqlDialect;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.util.SqlShuttle;
import org.apache.calcite.util.Litmus;
import org.joinsample.internal.parser.JoinSampleParserImpl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The clause survives unparsing and rewriting. */
class UnparseTest {
  private static SqlNode parse(String sql, Lex lex) throws SqlParseException {
    return SqlParser.create(
            sql, SqlParser.config().withLex(lex).withParserFactory(JoinSampleParserImpl.FACTORY))
        .parseQuery();
  }

  private static String text(SqlNode node) {
    return node.toSqlString(
            config -> config.withDialect(CalciteSqlDialect.DEFAULT).withQuoteAllIdentifiers(false))
        .getSql()
        .replaceAll("\\s+", " ");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(A INNER JOIN B ON A.K = B.K) TABLESAMPLE JOIN (STRAT) 10",
        "A, B, C TABLESAMPLE JOIN (GROUP) 2.5 PERCENT WITH REPLACEMENT REPEATABLE (-7) WHERE A.K = B.K",
        "(A LEFT JOIN B USING (K)) TABLESAMPLE JOIN (MAXRAND) ? INPUT ROWS WITHOUT REPLACEMENT ALLOCATION OPTIMAL REPEATABLE (?)",
        "(A CROSS JOIN B) TABLESAMPLE JOIN (GROUP) 1 ROWS INNER JOIN C ON A.K = C.K",
        "C, (A CROSS JOIN B) TABLESAMPLE JOIN (GROUP) 1",
        "C, (A CROSS JOIN B) TABLESAMPLE JOIN (GROUP) 1 TABLESAMPLE JOIN (STRAT) 2",
        "C INNER JOIN (A CROSS JOIN B) TABLESAMPLE JOIN (GROUP) 1 ON A.K = C.K",
        "(C CROSS JOIN (A CROSS JOIN B)) TABLESAMPLE JOIN (GROUP) 1",
        "(A ASOF JOIN B MATCH_CONDITION A.T < B.T ON A.K = B.K) TABLESAMPLE JOIN (GROUP) 1",
        "(A TABLESAMPLE BERNOULLI(50.00) CROSS JOIN B) TABLESAMPLE JOIN (GROUP) 1"
      })
  void unparsesAsItWasWrittenEvenAfterAShuttle(String from) throws SqlParseException {
    SqlNode parsed = parse("SELECT * FROM " + from, Lex.ORACLE);
    SqlNode copied =
        parsed.accept(
            new SqlShuttle() {
              @Override
              public SqlNode visit(SqlIdentifier id) {
                return id.clone(id.getParserPosition());
              }
            });
    assertThat(text(copied)).isEqualTo("SELECT * FROM " + from);
    assertThat(copied.equalsDeep(parsed, Litmus.IGNORE)).isTrue();
  }

  @ParameterizedTest
  @EnumSource(Lex.class)
  void everyLexReadsBareWordsInAnyCase(Lex lex) throws SqlParseException {
    assertThat(
            text(
                parse(
                    "SELECT * FROM A, B tablesample join maxrand (4 input rows) allocation paper",
                    lex)))
        .isEqualTo("SELECT * FROM A, B TABLESAMPLE JOIN (MAXRAND) 4 INPUT ROWS ALLOCATION PAPER");
  }

  @Test
  void parenthesesAroundTheWholeFromChangeNothing() throws SqlParseException {
    SqlNode bare = parse("SELECT * FROM A JOIN B ON TRUE TABLESAMPLE JOIN STRAT 1", Lex.ORACLE);
    assertThat(parse(text(bare), Lex.ORACLE).equalsDeep(bare, Litmus.IGNORE)).isTrue();
  }

  @Test
  void clausesThatDifferAreNotEqual() throws SqlParseException {
    String sql = "SELECT * FROM A, B TABLESAMPLE JOIN ";
    assertThat(
            parse(sql + "STRAT 1", Lex.ORACLE)
                .equalsDeep(parse(sql + "GROUP 1", Lex.ORACLE), Litmus.IGNORE))
        .isFalse();
  }
}
