package org.joinsample.internal.compat;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.rex.RexWindow;
import org.joinsample.internal.functions.JavaAggregate;
import org.joinsample.internal.operators.WindowCall;
import org.joinsample.internal.planner.rel.Plans;

/**
 * Runs window functions by a {@link WindowOperation}. Calcite's operator has no PERCENT_RANK or
 * CUME_DIST, sizes the tiles of NTILE wrongly, misplaces NULLs and descending keys in a RANGE, and
 * overlooks IGNORE NULLS in a frame (CALCITE-7701). It still runs functions that only it knows.
 *
 * <pre>
 * Project(f(x) OVER w)     to     Project over a window over Project(columns, x, keys of w)
 * </pre>
 */
final class WindowRule extends RelOptRule {
  // RelRule would need a configuration class from an annotation processor.
  @SuppressWarnings("deprecation")
  WindowRule() {
    super(operandJ(LogicalProject.class, null, Project::containsOver, any()), "WindowRule");
  }

  /** Takes the calls of one window. The rule fires again on any that are left. */
  @Override
  public void onMatch(RelOptRuleCall match) {
    Project project = match.rel(0);
    Set<RexOver> all = new LinkedHashSet<>();
    Plans.anyOwnExpression(
        project,
        rex -> {
          if (rex instanceof RexOver over && isOurs(over)) {
            all.add(over);
          }
          return false;
        });
    if (all.isEmpty()) {
      CoreRules.PROJECT_TO_LOGICAL_PROJECT_AND_WINDOW.onMatch(match);
      return;
    }
    RexWindow window = all.iterator().next().getWindow();
    List<RexOver> overs =
        all.stream()
            .filter(
                over ->
                    over.getWindow().partitionKeys.equals(window.partitionKeys)
                        && over.getWindow().orderKeys.equals(window.orderKeys))
            .toList();
    RelNode rows = new WindowColumns(project.getInput()).window(overs);
    int first = rows.getRowType().getFieldCount() - overs.size();
    RexShuttle toColumns =
        new RexShuttle() {
          @Override
          public RexNode visitOver(RexOver over) {
            return overs.contains(over)
                ? new RexInputRef(first + overs.indexOf(over), over.getType())
                : super.visitOver(over);
          }
        };
    match.transformTo(
        LogicalProject.create(
            rows,
            List.of(),
            toColumns.apply(project.getProjects()),
            project.getRowType(),
            Set.of()));
  }

  /** A call that reads another's value, as merged projections can, waits for that one. */
  static boolean isOurs(RexOver over) {
    return !RexOver.containsOver(Plans.parts(over), null)
        && (WindowCall.FUNCTIONS.contains(over.getKind())
            || JavaAggregate.kindOf(over.getAggOperator(), RexUtil.types(over.getOperands()))
                != null);
  }
}
