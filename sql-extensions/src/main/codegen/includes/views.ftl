<#-- CREATE [OR REPLACE] VIEW and DROP VIEW. -->

/** The statement's position runs from the end of AS, so that the query's own text can be found. */
SqlCreate SqlCreateView(Span s, boolean replace) :
{
    final SqlIdentifier name;
    SqlNodeList columns = null;
    final Token as;
    final SqlNode query;
}
{
    <VIEW> name = CompoundIdentifier()
    [ columns = ParenthesizedSimpleIdentifierList() ]
    as = <AS>
    query = OrderedQueryOrExpr(ExprContext.ACCEPT_QUERY) {
        SqlParserPos text = new SqlParserPos(as.endLine, as.endColumn, token.endLine, token.endColumn);
        return SqlDdlNodes.createView(text, replace, name, columns, query);
    }
}

SqlDrop SqlDropView(Span s, boolean replace) :
{
    boolean ifExists = false;
    final SqlIdentifier name;
}
{
    <VIEW>
    [
        LOOKAHEAD({ atWord("IF") && getToken(2).kind == EXISTS })
        SimpleIdentifier() <EXISTS> { ifExists = true; }
    ]
    name = CompoundIdentifier() {
        return SqlDdlNodes.dropView(s.end(this), ifExists, name);
    }
}
