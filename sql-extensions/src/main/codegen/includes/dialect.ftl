<#-- The spellings that analysts know from PostgreSQL and DuckDB. -->

void InfixCast(List<Object> list, ExprContext exprContext, Span s) :
{
    final SqlDataTypeSpec type;
}
{
    <INFIX_CAST> { checkNonQueryExpression(exprContext); }
    type = DataType() { DialectSyntax.cast(list, type); }
}

/** Parses INTERVAL '3 days'. */
SqlNode IntervalWithUnits() :
{
    final Span s;
}
{
    <INTERVAL> { s = span(); }
    <QUOTED_STRING> {
        return DialectSyntax.interval(SqlParserUtil.parseString(token.image), s.end(this));
    }
}

/** Parses the 14 DAYS in "d + 14 DAYS". */
SqlNode Days() :
{
    final Span s;
    final String count;
}
{
    <UNSIGNED_INTEGER_LITERAL> { s = span(); count = token.image; }
    <DAYS> { return DialectSyntax.interval(count + " days", s.end(this)); }
}

/** After a select item's AS, any word is a name, but for the MEASURE of "AS MEASURE name". */
JAVACODE void AliasFollows() {
    Token word = getToken(1);
    if (word.kind != FROM && (word.kind != MEASURE || endsName(2))) {
        token_source.takeAsName(word);
        jj_ntk = -1;
    }
}
