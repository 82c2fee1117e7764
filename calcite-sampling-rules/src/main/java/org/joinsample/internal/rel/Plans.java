package org.joinsample.internal.rel;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;

/** Walks over plans, sub-queries included. */
public final class Plans {
  private Plans() {}

  /** Returns whether any node passes a test. */
  public static boolean anyNode(RelNode rel, Predicate<RelNode> test) {
    RelNode node = rel.stripped();
    return test.test(node)
        || node.getInputs().stream().anyMatch(input -> anyNode(input, test))
        || anyOwnExpression(
            node, rex -> rex instanceof RexSubQuery query && anyNode(query.rel, test));
  }

  /** Returns whether any part of any node's expressions passes a test. */
  public static boolean anyExpression(RelNode rel, Predicate<RexNode> test) {
    return anyNode(rel, node -> anyOwnExpression(node, test));
  }

  /** Returns whether any part of an expression, or of its sub-queries, passes a test. */
  public static boolean anyPart(RexNode rex, Predicate<RexNode> test) {
    return anyOperand(
        rex,
        part ->
            test.test(part)
                || (part instanceof RexSubQuery query && anyExpression(query.rel, test)));
  }

  /** Returns whether a call can give different values for the same arguments. */
  public static boolean isRandom(RexNode rex) {
    return rex instanceof RexCall call && !call.getOperator().isDeterministic();
  }

  private static boolean anyOwnExpression(RelNode node, Predicate<RexNode> test) {
    if (node instanceof Calc calc) {
      // Its own accept() visits every intermediate expression and rebuilds the program.
      return calc.getProgram().getExprList().stream().anyMatch(rex -> anyOperand(rex, test));
    }
    boolean[] found = {false};
    node.accept(
        new RexShuttle() {
          @Override
          public RexNode visitCall(RexCall call) {
            return look(call);
          }

          @Override
          public RexNode visitSubQuery(RexSubQuery query) {
            return look(query);
          }

          @Override
          public RexNode visitFieldAccess(RexFieldAccess access) {
            return look(access);
          }

          @Override
          public RexNode visitDynamicParam(RexDynamicParam parameter) {
            return look(parameter);
          }

          private RexNode look(RexNode rex) {
            found[0] |= anyOperand(rex, test);
            return rex;
          }
        });
    return found[0];
  }

  private static boolean anyOperand(RexNode rex, Predicate<RexNode> test) {
    return test.test(rex)
        || (rex instanceof RexFieldAccess access && anyOperand(access.getReferenceExpr(), test))
        || (rex instanceof RexCall call
            && call.getOperands().stream().anyMatch(o -> anyOperand(o, test)));
  }

  /** Returns an expression with its sub-queries' plans rewritten. */
  public static RexShuttle inSubQueries(UnaryOperator<RelNode> rewrite) {
    return new RexShuttle() {
      @Override
      public RexNode visitSubQuery(RexSubQuery query) {
        RexSubQuery visited = (RexSubQuery) super.visitSubQuery(query);
        RelNode rel = rewrite.apply(visited.rel);
        return rel.equals(visited.rel) ? visited : visited.clone(rel);
      }
    };
  }

  /**
   * Returns the same rows from a projection. Calcite's decorrelator adds and moves columns, and
   * puts them back for a projection, but not for a node that it does not know.
   */
  public static RelNode projected(RelNode rel) {
    return rel.stripped() instanceof Project
        ? rel
        : LogicalProject.create(
            rel,
            List.of(),
            rel.getCluster().getRexBuilder().identityProjects(rel.getRowType()),
            rel.getRowType(),
            Set.of());
  }

  /** Rewrites each node from the leaves up, but not those in sub-queries. */
  public static RelNode rewrite(RelNode rel, UnaryOperator<RelNode> rewrite) {
    RelNode node = rel.stripped();
    List<RelNode> inputs = node.getInputs().stream().map(input -> rewrite(input, rewrite)).toList();
    return rewrite.apply(
        inputs.equals(node.getInputs()) ? node : node.copy(node.getTraitSet(), inputs));
  }
}
