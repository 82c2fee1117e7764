<#-- The TABLESAMPLE JOIN clause. Its words are matched by their text, so none becomes a keyword. -->

JAVACODE boolean atJoinSample() {
    return getToken(1).kind == TABLESAMPLE && getToken(2).kind == JOIN;
}

JAVACODE boolean atTableSample() {
    return getToken(1).kind == TABLESAMPLE && getToken(2).kind != JOIN;
}

JAVACODE boolean atWord(String word) {
    return getToken(1).image.equalsIgnoreCase(word);
}

/** Fails at the next token, and says what should stand there. */
JAVACODE void Expected(String what) {
    getNextToken();
    throw ClauseSyntax.unexpected(token.image, getPos(), what);
}

JAVACODE void Word(String word) {
    if (!atWord(word)) {
        Expected(word);
    }
    getNextToken();
}

/** Parses the clause, if any, after a FROM clause or at the end of a join in parentheses. */
SqlNode JoinSampleAtEnd(SqlNode from) :
{
    SqlSampleClause clause;
}
{
    (
        LOOKAHEAD({ atJoinSample() })
        clause = JoinSampleClause() {
            from = SampledJoin.of(from, clause);
            ClauseSyntax.checkIsLast(clause, getToken(1).image);
        }
    )*
    { return from; }
}

/** Parses the clause, if any, after a join in parentheses. After a table it is left for later. */
SqlNode JoinSampleOfOperand(SqlNode operand) :
{
    final SqlSampleClause clause;
}
{
    [
        LOOKAHEAD({ operand instanceof SqlJoin && atJoinSample() })
        clause = JoinSampleClause() { operand = SampledJoin.of(operand, clause); }
    ]
    { return operand; }
}

SqlSampleClause JoinSampleClause() :
{
    final Span s;
    final SqlLiteral method;
    final SqlNode size;
    SqlLiteral unit = null;
    SqlLiteral replacement = null;
    SqlLiteral allocation = null;
    SqlNode seed = null;
}
{
    <TABLESAMPLE> { s = span(); }
    <JOIN>
    (
        <LPAREN> method = JoinSampleMethod() Word(")")
    |
        method = JoinSampleMethod()
    )
    (
        <LPAREN> size = JoinSampleValue("a size, such as 100 ROWS or 5 PERCENT")
        [ unit = JoinSampleUnit() ]
        Word(")")
    |
        size = JoinSampleValue("a size, such as 100 ROWS or 5 PERCENT")
    )
    [ LOOKAHEAD(1, JoinSampleUnit(), { unit == null }) unit = JoinSampleUnit() ]
    [
        (
            <WITH> { replacement = SqlLiteral.createBoolean(true, getPos()); }
        |
            <WITHOUT> { replacement = SqlLiteral.createBoolean(false, getPos()); }
        )
        Word("REPLACEMENT")
    ]
    {
        if (atWord("ALLOCATION")) {
            getNextToken();
            String rule = getNextToken().image;
            allocation = ClauseSyntax.choose(Allocation.values(), rule, getPos(),
                ErrorCode.UNKNOWN_ALLOCATION);
        }
    }
    [
        <REPEATABLE> Word("(") seed = JoinSampleValue("a seed, such as 42") Word(")")
    ]
    {
        if (atWord("WITH") || atWord("WITHOUT") || atWord("ALLOCATION") || atWord("REPEATABLE")) {
            Expected("each option once, in the order REPLACEMENT, ALLOCATION, REPEATABLE");
        }
        return new SqlSampleClause(s.end(this), method, size, unit, replacement, allocation, seed);
    }
}

SqlLiteral JoinSampleMethod() :
{
}
{
    {
        String name = getNextToken().image;
        return ClauseSyntax.choose(SampleMethod.values(), name, getPos(), ErrorCode.UNKNOWN_METHOD);
    }
}

SqlLiteral JoinSampleUnit() :
{
}
{
    <ROWS> { return SqlLiteral.createSymbol(SizeUnit.ROWS, getPos()); }
|
    <PERCENT> { return SqlLiteral.createSymbol(SizeUnit.PERCENT, getPos()); }
|
    <INPUT> { final SqlParserPos pos = getPos(); }
    Word("ROWS") { return SqlLiteral.createSymbol(SizeUnit.INPUT_ROWS, pos); }
}

/** Parses a size or a seed. The validator refuses values that are out of range, and NULL. */
SqlNode JoinSampleValue(String what) :
{
    final SqlNode value;
}
{
    value = NumericLiteral() { return value; }
|
    value = DynamicParam() { return value; }
|
    <NULL> { return SqlLiteral.createNull(getPos()); }
|
    { Expected(what); return null; }
}
