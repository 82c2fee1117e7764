<#-- CREATE [OR REPLACE] VIEW and DROP VIEW. -->

/** The statement's position ends at AS, so that the query's own text can be found. */
SqlCreate SqlCreateView(Span s, boolean replace) :
{
    final SqlIdentifier name;
    SqlNodeList columns = null;
    final SqlParserPos start;
    final SqlNode query;
}
{
    <VIEW> name = CompoundIdentifier()
    [ columns = ParenthesizedSimpleIdentifierList() ]
    <AS> { start = s.end(this); }
    query = OrderedQueryOrExpr(ExprContext.ACCEPT_QUERY) {
        return SqlDdlNodes.createView(start, replace, name, columns, query);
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
