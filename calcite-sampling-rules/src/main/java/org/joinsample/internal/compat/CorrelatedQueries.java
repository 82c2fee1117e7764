package org.joinsample.internal.compat;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.joinsample.internal.operators.LogicalRowOperator;
import org.joinsample.internal.operators.Memo;
import org.joinsample.internal.operators.RowOperator;
import org.joinsample.internal.operators.Spool;
import org.joinsample.internal.planner.rel.JoinSample;
import org.joinsample.internal.planner.rel.Plans;

/**
 * Runs a correlated sub-query as it is written, once for each outer row. Calcite's rewriting of
 * such queries to joins gives wrong rows for windows (CALCITE-7584), for inner joins within them
 * (CALCITE-7661) and for other shapes, and it evaluates the outer query twice.
 *
 * <p>The cost is still that of a join. What does not depend on the outer row is read once into a
 * {@link Spool}, an equality with the outer row is a look-up there, and a {@link Memo} serves outer
 * rows that are alike.
 */
final class CorrelatedQueries {
  private CorrelatedQueries() {}

  /** Rewrites a node whose inputs have been rewritten. */
  static RelNode rewrite(RelNode node) {
    if (!(node instanceof Correlate correlate)) {
      return node;
    }
    RelNode right = correlate.getRight();
    if (!Plans.anyNode(right, part -> part instanceof TableScan || part instanceof Aggregate)) {
      return node;
    }
    boolean repeats =
        !Plans.hasRandomRows(right)
            && !Plans.readsRecursiveTable(right)
            && !Plans.anyNode(right, JoinSample.class::isInstance);
    RelNode spooled = spool(right);
    return correlate.copy(
        correlate.getTraitSet(),
        List.of(
            correlate.getLeft(),
            repeats
                ? LogicalRowOperator.over(spooled, new Memo(node.getCluster()), outerValues(right))
                : spooled));
  }

  private static RelNode spool(RelNode rel) {
    if (rel instanceof Values
        || (rel instanceof RowOperator kept && kept.operation() instanceof Spool)) {
      return rel;
    } else if (!Plans.variesWithinExecution(rel)) {
      return LogicalRowOperator.over(rel, new Spool(rel.getCluster()), List.of());
    } else if (rel instanceof Filter filter && !Plans.variesWithinExecution(filter.getInput())) {
      return lookUp(filter);
    }
    // A sample finds its inputs' tables, and their statistics, by the form of their plans.
    return rel instanceof JoinSample ? rel : Plans.withInputs(rel, CorrelatedQueries::spool);
  }

  private static RelNode lookUp(Filter filter) {
    RexBuilder builder = filter.getCluster().getRexBuilder();
    List<RexNode> before = new ArrayList<>();
    List<RexNode> after = new ArrayList<>();
    List<RexNode> keys = new ArrayList<>();
    List<RexNode> probes = new ArrayList<>();
    for (RexNode condition : RelOptUtil.conjunctions(filter.getCondition())) {
      int side = keySide(condition);
      if (side >= 0) {
        keys.add(((RexCall) condition).getOperands().get(side));
        probes.add(((RexCall) condition).getOperands().get(1 - side));
      } else if (RexUtil.containsCorrelation(condition)
          && RelOptUtil.InputFinder.bits(condition).isEmpty()) {
        // The outer row alone decides, between all rows and none.
        keys.add(builder.makeLiteral(true));
        probes.add(condition);
      } else {
        (RexUtil.containsCorrelation(condition) ? after : before).add(condition);
      }
    }
    RelNode rows = Plans.append(JoinOrder.filter(filter.getInput(), before, builder), keys);
    RelNode found = LogicalRowOperator.over(rows, new Spool(filter.getCluster()), probes);
    return JoinOrder.filter(Plans.leading(found, filter.getRowType()), after, builder);
  }

  /** Returns which side of an equality with the outer row reads the input, or else -1. */
  private static int keySide(RexNode condition) {
    for (int side = 0; condition.isA(SqlKind.EQUALS) && side < 2; side++) {
      RexNode key = ((RexCall) condition).getOperands().get(side);
      RexNode probe = ((RexCall) condition).getOperands().get(1 - side);
      if (key.getType().getSqlTypeName() == probe.getType().getSqlTypeName()
          && SqlTypeUtil.isAtomic(key.getType())
          && !RexUtil.containsCorrelation(key)
          && RexUtil.containsCorrelation(probe)
          && RelOptUtil.InputFinder.bits(probe).isEmpty()) {
        return side;
      }
    }
    return -1;
  }

  private static List<RexNode> outerValues(RelNode rel) {
    Set<CorrelationId> outer = RelOptUtil.getVariablesUsed(rel);
    Set<RexNode> values = new LinkedHashSet<>();
    Plans.anyExpression(
        rel,
        part -> {
          if (part instanceof RexFieldAccess field
              && field.getReferenceExpr() instanceof RexCorrelVariable row
              && outer.contains(row.id)) {
            values.add(field);
          }
          return false;
        });
    return List.copyOf(values);
  }
}
