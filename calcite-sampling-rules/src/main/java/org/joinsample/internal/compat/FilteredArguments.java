package org.joinsample.internal.compat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/**
 * Calcite computes an aggregate's arguments on every row, so {@code SUM(1 / x) FILTER (WHERE x <>
 * 0)} divides by zero. Here they are computed only on the rows that pass the filter.
 */
final class FilteredArguments {
  private FilteredArguments() {}

  static RelNode rewrite(RelNode node) {
    if (!(node instanceof Aggregate aggregate)
        || !(aggregate.getInput() instanceof Project project)
        || aggregate.getAggCallList().stream().noneMatch(AggregateCall::hasFilter)) {
      return node;
    }
    RexBuilder builder = node.getCluster().getRexBuilder();
    List<RexNode> columns = new ArrayList<>(project.getProjects());
    List<AggregateCall> calls = new ArrayList<>();
    for (AggregateCall call : aggregate.getAggCallList()) {
      List<Integer> arguments = new ArrayList<>(call.getArgList());
      for (int i = 0; call.hasFilter() && i < arguments.size(); i++) {
        RexNode value = columns.get(arguments.get(i));
        if (value instanceof RexCall && SqlTypeUtil.isAtomic(value.getType())) {
          RexNode unused =
              value.getType().isNullable()
                  ? builder.makeNullLiteral(value.getType())
                  : builder.makeZeroLiteral(value.getType());
          arguments.set(i, columns.size());
          columns.add(
              builder.makeCall(
                  value.getType(),
                  SqlStdOperatorTable.CASE,
                  List.of(columns.get(call.filterArg), value, unused)));
        }
      }
      calls.add(call.withArgList(arguments));
    }
    List<@Nullable String> names = new ArrayList<>(project.getRowType().getFieldNames());
    names.addAll(Collections.nCopies(columns.size() - names.size(), null));
    // Pruning, which comes later, drops the unguarded columns.
    RelNode rows =
        LogicalProject.create(
            project.getInput(), List.of(), columns, names, project.getVariablesSet());
    return aggregate.copy(
        aggregate.getTraitSet(), rows, aggregate.getGroupSet(), aggregate.getGroupSets(), calls);
  }
}
