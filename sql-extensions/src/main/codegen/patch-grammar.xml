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
  <touch file="${out}/patched"/>
  </target>
</project>
