package org.joinsample.internal.compat;

import com.google.common.collect.ImmutableList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.prepare.Prepare;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.hint.RelHint;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.AggregatingSelectScope;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql2rel.SqlRexConvertletTable;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.util.ImmutableBitSet;
import org.joinsample.internal.operators.LogicalRowOperator;
import org.joinsample.internal.operators.Spool;
import org.joinsample.internal.planner.rel.Plans;
import org.jspecify.annotations.Nullable;

/** Calcite's converter, with the workarounds that need a query as it was written. */
public class CompatConverter extends SqlToRelConverter {
  private final Map<SqlParserPos, Integer> randomSites = new HashMap<>();
  private final IdentityHashMap<SqlNode, Spool> randomCtes = new IdentityHashMap<>();

  private final IdentityHashMap<SqlNode, GroupedReferences> grouped = new IdentityHashMap<>();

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
  protected void convertSelectImpl(Blackboard bb, Blackboard measures, SqlSelect select) {
    super.convertSelectImpl(bb, measures, select);
    GroupedReferences references = grouped.remove(select);
    if (references != null) {
      bb.setRoot(references.resolve(bb.root()), true);
    }
  }

  @Override
  protected RelNode createAggregate(
      Blackboard bb,
      ImmutableBitSet groupSet,
      ImmutableList<ImmutableBitSet> groupSets,
      List<AggregateCall> calls) {
    RelNode groups = super.createAggregate(bb, groupSet, groupSets, calls);
    if (bb.scope.getNode() instanceof SqlSelect select
        && bb.getValidator().getSelectScope(select) instanceof AggregatingSelectScope scope) {
      // A second aggregate is that of DISTINCT.
      grouped.putIfAbsent(select, new GroupedReferences(scope, groups));
    }
    return groups;
  }

  @Override
  protected RelOptTable getTargetTable(SqlNode call) {
    return DatabaseTables.mend(super.getTargetTable(call), typeFactory);
  }

  @Override
  public RelNode toRel(RelOptTable table, List<RelHint> hints) {
    return super.toRel(DatabaseTables.mend(table, typeFactory), hints);
  }

  @Override
  protected @Nullable RexNode convertExtendedExpression(SqlNode node, Blackboard bb) {
    if (node instanceof SqlCharStringLiteral literal && TextLiterals.areVarying(typeFactory)) {
      RexNode text = bb.convertLiteral(literal);
      return rexBuilder.makeCast(TextLiterals.varying(text.getType(), typeFactory), text);
    } else if (node instanceof SqlIdentifier column && !grouped.isEmpty() && !column.isSimple()) {
      GroupedReferences references = grouped.get(OuterColumns.owner(column.names.get(0), bb.scope));
      return references == null ? null : references.key(column, bb.scope);
    } else if (node instanceof SqlCall call && call.getOperator().equals(OuterColumns.CONSTANT)) {
      return bb.convertExpression(call.operand(0));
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
