<#-- Members of the parser: tests of the tokens ahead. -->

private boolean atIntervalWithUnits() {
    return getToken(1).kind == INTERVAL
        && getToken(2).kind == QUOTED_STRING
        && getToken(2).image.matches("(?s).*[a-zA-Z].*");
}

/** At the end of a select item, DAYS is an alias, and a date plus a number has the same value. */
private boolean atDays() {
    return (getToken(0).kind == PLUS || getToken(0).kind == MINUS)
        && getToken(1).kind == UNSIGNED_INTEGER_LITERAL
        && getToken(2).kind == DAYS
        && getToken(3).kind != COMMA
        && getToken(3).kind != FROM;
}

/** Calcite's own DATE_TRUNC and DATE_DIFF are BigQuery's, which take the unit last. */
private boolean atUnitFirstCall() {
    return (getToken(1).kind == DATE_TRUNC || getToken(1).kind == DATE_DIFF)
        && getToken(2).kind == LPAREN
        && (getToken(3).kind == HOOK || getToken(3).image.matches("'[a-zA-Z]+'"));
}

/** Returns whether a token shows that the word before it is a name. */
private boolean endsName(int ahead) {
    int kind = getToken(ahead).kind;
    return kind == COMMA || kind == FROM || kind == AS || kind == DOT || kind == RPAREN || kind == EOF;
}

/** Returns whether a token can only begin an operand, and so cannot follow a name. */
private boolean beginsOperand(int ahead) {
    Token next = getToken(ahead);
    return next.kind == LPAREN || next.kind == HOOK || next.kind == QUOTED_STRING
        || next.image.matches("[0-9].*");
}

/** SELECT STREAM is followed by a select list. */
private boolean atStreamKeyword() {
    return getToken(2).kind == STAR
        ? endsName(3)
        : beginsOperand(2) || (!endsName(2) && getToken(2).image.matches("[\\w\"`\\[].*"));
}

/** VALUE is also MySQL's spelling of VALUES. */
private boolean atValueAsName() {
    return getToken(1).kind == VALUE && !beginsOperand(2) && getToken(2).kind != ROW;
}

/** INTERVAL, RUNNING and FINAL stand before an operand. Without one they are names. */
private boolean atPrefixWordAsName() {
    int kind = getToken(1).kind;
    if (kind == RUNNING || kind == FINAL) {
        return !beginsOperand(2) && getToken(3).kind != LPAREN && getToken(3).kind != DOT;
    } else if (kind != INTERVAL) {
        return false;
    }
    int operand = getToken(2).kind == PLUS || getToken(2).kind == MINUS ? 3 : 2;
    if (getToken(operand).kind == LPAREN || getToken(operand).image.matches("(?s)['\"].*")) {
        return false;
    }
    while (getToken(operand + 1).kind == DOT) {
        operand += 2;
    }
    return endsName(2) || !getToken(operand + 1).image
        .matches("(?i)(year|quarter|month|week|day|hour|minute|second)s?");
}

private boolean atCall(int keyword) {
    return getToken(1).kind == keyword && getToken(2).kind == LPAREN;
}

/** Returns whether a window starts with one of its clauses, and not with another window's name. */
private boolean atWindowClause() {
    int kind = getToken(1).kind;
    return kind == PARTITION || kind == ROWS || kind == RANGE;
}

/** The first argument of CONVERT is a type if its name is a type's, though it could be a column's. */
private boolean atTypeToConvertTo() {
    int kind = getToken(1).kind;
    return (kind == DATE || kind == TIME || kind == TIMESTAMP) && getToken(2).kind != USING
        && getToken(2).kind != QUOTED_STRING;
}
