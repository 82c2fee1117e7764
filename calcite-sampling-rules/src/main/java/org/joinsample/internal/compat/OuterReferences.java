package org.joinsample.internal.compat;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.joinsample.internal.planner.rel.Plans;

/**
 * A sub-query in a select list may refer to a query further out. Calcite then takes that query's
 * variable for the select list's own, unless the list declares a variable and has no other
 * sub-query. This gives each such sub-query a projection of that kind.
 */
final class OuterReferences extends RexShuttle {
  private final Set<CorrelationId> outer;
  private RelNode input;

  private OuterReferences(RelNode input, Set<CorrelationId> outer) {
    this.input = input;
    this.outer = outer;
  }

  static RelNode rewrite(RelNode plan) {
    Set<CorrelationId> declared = new HashSet<>();
    Plans.anyNode(
        plan,
        node -> {
          declared.addAll(node.getVariablesSet());
          return false;
        });
    return declared.isEmpty()
        ? plan
        : Plans.rewriteAll(
            plan, node -> node instanceof Project project ? split(project, declared) : node);
  }

  private static RelNode split(Project project, Set<CorrelationId> declared) {
    OuterReferences moving =
        new OuterReferences(
            project.getInput(), Sets.difference(declared, project.getVariablesSet()));
    List<RexNode> columns = moving.apply(project.getProjects());
    if (columns.equals(project.getProjects())) {
      return project;
    }
    return LogicalProject.create(
        moving.input,
        project.getHints(),
        columns,
        project.getRowType(),
        RexUtil.SubQueryFinder.find(columns) == null ? Set.of() : project.getVariablesSet());
  }

  @Override
  public RexNode visitSubQuery(RexSubQuery written) {
    RexSubQuery query = (RexSubQuery) super.visitSubQuery(written);
    Set<CorrelationId> variables = new LinkedHashSet<>(RelOptUtil.getVariablesUsed(query.rel));
    if (!variables.removeAll(outer)) {
      return query;
    }
    RelOptCluster cluster = input.getCluster();
    variables.add(cluster.createCorrel());
    List<RexNode> columns =
        new ArrayList<>(cluster.getRexBuilder().identityProjects(input.getRowType()));
    columns.add(query);
    input = LogicalProject.create(input, List.of(), columns, (List<String>) null, variables);
    return cluster.getRexBuilder().makeInputRef(input, columns.size() - 1);
  }
}
