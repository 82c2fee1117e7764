package org.joinsample.internal.compat;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Streams;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlQuantifyOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.tools.RelBuilder;
import org.joinsample.ErrorCode;
import org.joinsample.internal.planner.rel.Plans;

/**
 * Calcite mixes up two comparisons with ANY or ALL in one select list, and gives NULL for FALSE in
 * IN over several columns, or of a NULL literal. This spells ANY, ALL and that IN out in
 * sub-queries that it gets right.
 */
final class QuantifiedComparisons extends RexShuttle {
  private final RelNode node;
  private final RexBuilder builder;
  private final Set<CorrelationId> variables;

  private QuantifiedComparisons(RelNode node) {
    this.node = node;
    this.builder = node.getCluster().getRexBuilder();
    this.variables = new LinkedHashSet<>(node.getVariablesSet());
  }

  static RelNode rewrite(RelNode node) {
    if (!Plans.anyOwnExpression(node, RexSubQuery.class::isInstance)) {
      return node;
    }
    QuantifiedComparisons spelling = new QuantifiedComparisons(node);
    if (node instanceof Project project) {
      List<RexNode> columns = spelling.apply(project.getProjects());
      return LogicalProject.create(
          project.getInput(),
          project.getHints(),
          columns,
          project.getRowType(),
          spelling.variables);
    } else if (node instanceof Filter filter) {
      // Where only TRUE counts, IN is right as it is.
      List<RexNode> conditions =
          RelOptUtil.conjunctions(filter.getCondition()).stream()
              .map(part -> part.isA(SqlKind.IN) ? part : spelling.apply(part))
              .toList();
      return LogicalFilter.create(
          filter.getInput(),
          RexUtil.composeConjunction(spelling.builder, conditions),
          ImmutableSet.copyOf(spelling.variables));
    }
    return node.accept(spelling);
  }

  /** A filter's AND and OR must stay flat. */
  @Override
  public RexNode visitCall(RexCall call) {
    return RexUtil.flatten(builder, super.visitCall(call));
  }

  @Override
  public RexNode visitSubQuery(RexSubQuery written) {
    RexSubQuery query = (RexSubQuery) super.visitSubQuery(written);
    if (query.getOperator() instanceof SqlQuantifyOperator any && query.operandCount() == 1) {
      return builder.ensureType(
          query.getType(), any(query.getOperands().get(0), any.comparisonKind, query.rel), false);
    } else if (query.isA(SqlKind.IN)
        && query.operandCount() == 1
        && RexUtil.isNull(query.getOperands().get(0))) {
      return builder.ensureType(query.getType(), unknownIf(RexSubQuery.exists(query.rel)), false);
    } else if (query.isA(SqlKind.IN) && query.operandCount() > 1 && query.getType().isNullable()) {
      return rowIn(query);
    }
    return query;
  }

  /** Calcite has turned ALL into NOT ANY, and {@code = ANY} into IN. */
  private RexNode any(RexNode value, SqlKind comparison, RelNode rows) {
    List<SqlAggFunction> extremes =
        switch (comparison) {
          case LESS_THAN, LESS_THAN_OR_EQUAL -> List.of(SqlStdOperatorTable.MAX);
          case GREATER_THAN, GREATER_THAN_OR_EQUAL -> List.of(SqlStdOperatorTable.MIN);
          default -> List.of(SqlStdOperatorTable.MIN, SqlStdOperatorTable.MAX);
        };
    RelBuilder plans = plans(rows);
    List<RexNode> cases = new ArrayList<>();
    for (SqlAggFunction extreme : extremes) {
      RelNode bound =
          plans
              .push(rows)
              .aggregate(plans.groupKey(), plans.aggregateCall(extreme, plans.field(0)))
              .build();
      cases.add(
          builder.makeCall(
              RelOptUtil.op(comparison, SqlStdOperatorTable.NOT_EQUALS),
              value,
              RexSubQuery.scalar(bound)));
    }
    cases.add(
        unknownIf(
            RexSubQuery.exists(plans.push(rows).filter(plans.isNull(plans.field(0))).build())));
    return builder.makeCall(
        SqlStdOperatorTable.AND,
        RexSubQuery.exists(rows),
        RexUtil.composeDisjunction(builder, cases));
  }

  /**
   * It is NULL if no row equals the values, but one differs from them only where either is NULL.
   */
  private RexNode rowIn(RexSubQuery query) {
    if (!(node instanceof Project || node instanceof Filter)) {
      throw ErrorCode.UNSUPPORTED_QUERY.exception(
          "IN over several columns in this ON", "write EXISTS, or move it to WHERE");
    } else if (variables.isEmpty()) {
      variables.add(node.getCluster().createCorrel());
    }
    RexNode row = builder.makeCorrel(node.getInput(0).getRowType(), variables.iterator().next());
    RelBuilder plans = plans(query.rel).push(query.rel);
    List<RexNode> values =
        query.getOperands().stream().map(operand -> outer(operand, row)).toList();
    RexNode undecided =
        plans.isNull(
            plans.and(
                Streams.zip(plans.fields().stream(), values.stream(), plans::equals).toList()));
    // Two sub-queries, so that neither reads all rows for values without a NULL.
    List<RexNode> unknown = new ArrayList<>();
    for (List<RexNode> side : List.of(plans.fields(), values)) {
      RexNode hasNull = plans.or(side.stream().map(plans::isNull).toList());
      unknown.add(
          RexSubQuery.exists(
              LogicalFilter.create(
                  query.rel, RexUtil.composeConjunction(builder, List.of(hasNull, undecided)))));
    }
    return builder.makeCall(
        SqlStdOperatorTable.OR,
        builder.makeCall(SqlStdOperatorTable.IS_TRUE, query),
        unknownIf(plans.or(unknown)));
  }

  private RexNode outer(RexNode value, RexNode row) {
    return value.accept(
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef ref) {
            return builder.makeFieldAccess(row, ref.getIndex());
          }
        });
  }

  private RexNode unknownIf(RexNode condition) {
    return builder.makeCall(
        SqlStdOperatorTable.AND, condition, builder.makeNullLiteral(condition.getType()));
  }

  private static RelBuilder plans(RelNode rel) {
    return RelFactories.LOGICAL_BUILDER.create(rel.getCluster(), null);
  }
}
