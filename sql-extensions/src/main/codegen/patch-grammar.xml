<?xml version="1.0" encoding="UTF-8"?>
<!-- None of the hooks in Calcite's grammar template reaches the end of a join, so a copy of the
     template is patched to call the productions in includes/joinSample.ftl. -->
<project default="patch">
  <macrodef name="anchor">
    <attribute name="find"/>
    <attribute name="replace"/>
    <sequential>
      <fail message="Calcite's grammar no longer contains: @{find}">
        <condition>
          <not>
            <resourcecontains resource="${out}/templates/Parser.jj" substring="@{find}"/>
          </not>
        </condition>
      </fail>
      <replace file="${out}/templates/Parser.jj" encoding="UTF-8" token="@{find}" value="@{replace}"/>
    </sequential>
  </macrodef>

  <!-- Generating and compiling the parser is most of the build, so it is done only after a change. -->
  <uptodate property="patched" targetfile="${out}/patched">
    <srcfiles dir="${calcite}"/>
    <srcfiles dir="${ours}"/>
  </uptodate>

  <target name="patch" unless="patched">
    <copy todir="${out}" overwrite="true">
      <fileset dir="${calcite}"/>
      <fileset dir="${ours}" excludes="*.xml"/>
    </copy>
    <anchor find="fromClause = FromClause()"
            replace="fromClause = JoinSampleAtEnd(FromClause())"/>
    <anchor find="public class ${parser.class}"
            replace="@SuppressWarnings({&quot;rawtypes&quot;, &quot;unchecked&quot;, &quot;deprecation&quot;}) public class ${parser.class}"/>
    <anchor find="( e = JoinTable(e) )*"
            replace="( e = JoinTable(e) )* e = JoinSampleAtEnd(e)"/>
    <anchor find="[ tableRef = Tablesample(tableRef) ]"
            replace="[ LOOKAHEAD({ atTableSample() }) tableRef = Tablesample(tableRef) ] tableRef = JoinSampleOfOperand(tableRef)"/>
  <anchor find="stmt = SqlStmt() &lt;EOF&gt;"
            replace="stmt = SqlStmt() ( &lt;SEMICOLON&gt; )* &lt;EOF&gt;"/>
    <anchor find="e = IntervalLiteralOrExpression()"
            replace="LOOKAHEAD({ atIntervalWithUnits() }) e = IntervalWithUnits() | LOOKAHEAD({ atDays() }) e = Days() | e = IntervalLiteralOrExpression()"/>
    <anchor find="node = DateDiffFunctionCall()"
            replace="LOOKAHEAD({ atUnitFirstCall() }) node = NamedCall() { return node; } | node = DateDiffFunctionCall()"/>
    <anchor find="&lt;FROM&gt; { trimChars = e;"
            replace="&lt;COMMA&gt; trimChars = Expression(ExprContext.ACCEPT_SUB_QUERY) | &lt;FROM&gt; { trimChars = e;"/>
    <!-- Words that are names in most places, and keywords in a few. -->
    <anchor find="UNICODE_INPUT = true;"
            replace="UNICODE_INPUT = true; COMMON_TOKEN_ACTION = true;"/>
    <anchor find="TOKEN_MGR_DECLS : {"
            replace="TOKEN_MGR_DECLS : { &lt;#include &quot;/@includes/lexer.ftl&quot;&gt;"/>
    <anchor find="public static final SqlParserImplFactory FACTORY"
            replace="&lt;#include &quot;/@includes/lookahead.ftl&quot;&gt; public static final SqlParserImplFactory FACTORY"/>
    <anchor find="[ &lt;MEASURE&gt; {"
            replace="AliasFollows() [ &lt;MEASURE&gt; {"/>
    <anchor find="&lt;STREAM&gt; {"
            replace="LOOKAHEAD(1, &lt;STREAM&gt;, { atStreamKeyword() }) &lt;STREAM&gt; {"/>
    <anchor find="e = LeafQuery(exprContext) { return e; }"
            replace="LOOKAHEAD(1, LeafQuery(exprContext), { !atValueAsName() }) e = LeafQuery(exprContext) { return e; }"/>
    <anchor find="LOOKAHEAD(2)&#10;        e = LiteralOrIntervalExpression()"
            replace="LOOKAHEAD({ atPrefixWordAsName() }) e = CompoundIdentifier() | LOOKAHEAD(2) e = LiteralOrIntervalExpression()"/>
    <anchor find="id = SimpleIdentifier()&#10;    |   { id = null; }"
            replace="LOOKAHEAD(1, SimpleIdentifier(), { !atWindowClause() }) id = SimpleIdentifier() | { id = null; }"/>
    <anchor find="LOOKAHEAD(2)&#10;    e = AtomicRowExpression()"
            replace="LOOKAHEAD(2, AtomicRowExpression(), { !atCall(ROW) }) e = AtomicRowExpression()"/>
    <anchor find="LOOKAHEAD(2)&#10;            AddExpression(args, ExprContext.ACCEPT_SUB_QUERY)"
            replace="LOOKAHEAD(2, AddExpression(args, ExprContext.ACCEPT_SUB_QUERY), { !atTypeToConvertTo() }) AddExpression(args, ExprContext.ACCEPT_SUB_QUERY)"/>
    <anchor find="SqlStdOperatorTable.BITXOR_OPERATOR"
            replace="DialectSyntax.POWER"/>
    <anchor find="e = PeriodConstructor()"
            replace="LOOKAHEAD(2) e = PeriodConstructor()"/>
    <anchor find="e = ContextVariable()"
            replace="LOOKAHEAD(3) e = NewSpecification() | LOOKAHEAD(3) e = SequenceExpression() | LOOKAHEAD(1, ContextVariable(), { getToken(2).kind != DOT }) e = ContextVariable()"/>
    <anchor find="dt = DataType() { args.add(dt); }"
            replace="LOOKAHEAD(1, DataType(), { getToken(1).kind != INTERVAL }) dt = DataType() { args.add(dt); }"/>
    <touch file="${out}/patched"/>
  </target>
</project>
