package org.joinsample.internal.compat;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.prepare.Prepare;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql2rel.SqlRexConvertletTable;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.joinsample.internal.operators.LogicalRowOperator;
import org.joinsample.internal.operators.Spool;
import org.joinsample.internal.rel.Plans;
import org.jspecify.annotations.Nullable;

/** Calcite's converter, with the workarounds that need a query as it was written. */
public class CompatConverter extends SqlToRelConverter {
  private final Map<SqlParserPos, Integer> randomSites = new HashMap<>();
  private final IdentityHashMap<SqlNode, Spool> randomCtes = new IdentityHashMap<>();

  /** Creates a converter. */
  public CompatConverter(
      RelOptTable.ViewExpander views,
      SqlValidator validator,
      Prepare.CatalogReader catalog,
      RelOptCluster cluster,
      SqlRexConvertletTable convertlets,
      Config config) {
    // Calcite merges a select list with the projection beneath it, and then applies the merged list
    // to that projection's rows if a sub-query reads them (CALCITE-7405). The planner merges later.
    super(
        views,
        validator,
        catalog,
        cluster,
        convertlets,
        config.addRelBuilderConfigTransform(builder -> builder.withBloat(-1)));
  }

  /** Calcite converts a CTE anew for each reader. All readers of a random one share its rows. */
  @Override
  protected void convertFrom(
      Blackboard bb, @Nullable SqlNode from, @Nullable List<String> fieldNames) {
    super.convertFrom(bb, from, fieldNames);
    if (from instanceof SqlWithItem && Plans.hasRandomRows(bb.root())) {
      bb.setRoot(
          LogicalRowOperator.over(
              bb.root(), randomCtes.computeIfAbsent(from, unused -> new Spool(cluster)), List.of()),
          true);
    }
  }

  @Override
  protected @Nullable RexNode convertExtendedExpression(SqlNode node, Blackboard bb) {
    if (node instanceof SqlCharStringLiteral literal && TextLiterals.areVarying(typeFactory)) {
      RexNode text = bb.convertLiteral(literal);
      return rexBuilder.makeCast(TextLiterals.varying(text.getType(), typeFactory), text);
    } else if (node instanceof SqlCall call
        && (call.getOperator().equals(SqlStdOperatorTable.RAND)
            || call.getOperator().equals(SqlStdOperatorTable.RAND_INTEGER))) {
      // Calcite copies the operands of BETWEEN, COALESCE and others; the copies are still one call.
      RexCall written =
          (RexCall)
              rexBuilder.makeCall(
                  call.getOperator(),
                  call.getOperandList().stream().map(bb::convertExpression).toList());
      SqlParserPos pos = call.getParserPosition();
      int fresh = cluster.createCorrel().getId();
      return RandomValues.distinct(
          written,
          pos.equals(SqlParserPos.ZERO) ? fresh : randomSites.computeIfAbsent(pos, unused -> fresh),
          rexBuilder);
    }
    return null;
  }
}
