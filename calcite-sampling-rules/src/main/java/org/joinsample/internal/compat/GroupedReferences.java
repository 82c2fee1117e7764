package org.joinsample.internal.compat;

import com.google.common.collect.ImmutableSet;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.SqlBasicFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.validate.AggregatingSelectScope;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.util.Litmus;
import org.joinsample.internal.planner.rel.DeepShuttle;
import org.joinsample.internal.planner.rel.Plans;
import org.jspecify.annotations.Nullable;

/**
 * A sub-query in HAVING, or in the select list of a grouped query, may refer to the keys of its
 * groups. Calcite often reads another column then: the one that has, in the groups, the place that
 * the key has in FROM. This stands in for each such reference until the query is converted.
 */
final class GroupedReferences {
  /** Its operand is a key's place. Each query has its own, and operators differ by their names. */
  private final SqlOperator standIn;

  private final AggregatingSelectScope scope;
  private final RelNode groups;
  private boolean used;

  GroupedReferences(AggregatingSelectScope scope, RelNode groups) {
    this.scope = scope;
    this.groups = groups;
    this.standIn =
        SqlBasicFunction.create("$KEY" + groups.getId(), ReturnTypes.ARG0, OperandTypes.NUMERIC)
            .withDynamic(true);
  }

  /** Returns what stands in for a column of a sub-query, or null if the column is no key. */
  @Nullable RexNode key(SqlIdentifier column, SqlValidatorScope where) {
    int key = SqlUtil.indexOfDeep(scope.resolved.get().groupExprList, column, Litmus.IGNORE);
    if (key < 0 || where.getNode().equals(scope.getNode())) {
      return null;
    }
    used = true;
    RexBuilder builder = groups.getCluster().getRexBuilder();
    return builder.makeCall(
        groups.getRowType().getFieldList().get(key).getType(),
        standIn,
        List.of(builder.makeExactLiteral(BigDecimal.valueOf(key))));
  }

  /** Puts the real references in the converted query. */
  RelNode resolve(RelNode query) {
    if (!used || query.equals(groups)) {
      return query;
    }
    RelNode node = Plans.withInputs(query, this::resolve);
    if (!Plans.anyOwnExpression(node, rex -> Plans.anyPart(rex, this::standsIn))) {
      return node;
    }
    CorrelationId id = node.getCluster().createCorrel();
    RelNode resolved = node.accept(references(id));
    if (resolved instanceof Filter filter) {
      return LogicalFilter.create(filter.getInput(), filter.getCondition(), ImmutableSet.of(id));
    }
    Project project = (Project) resolved;
    return LogicalProject.create(
        project.getInput(),
        project.getHints(),
        project.getProjects(),
        project.getRowType(),
        Set.of(id));
  }

  private boolean standsIn(RexNode rex) {
    return rex instanceof RexCall call && call.getOperator().equals(standIn);
  }

  private RexShuttle references(CorrelationId id) {
    RexBuilder builder = groups.getCluster().getRexBuilder();
    RexNode row = builder.makeCorrel(groups.getRowType(), id);
    return new DeepShuttle() {
      @Override
      public RexNode visitCall(RexCall call) {
        return standsIn(call)
            ? builder.makeFieldAccess(row, RexLiteral.intValue(call.getOperands().get(0)))
            : super.visitCall(call);
      }
    };
  }
}
