package org.joinsample.internal.planner.rel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sample;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.schema.TransientTable;
import org.jspecify.annotations.Nullable;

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

  /** Returns whether a plan can give other rows each time that it is read. */
  public static boolean hasRandomRows(RelNode rel) {
    return anyNode(rel, node -> node instanceof Sample || anyOwnExpression(node, Plans::isRandom));
  }

  /** Returns whether a plan reads an outer query's row, or the table behind a recursive CTE. */
  public static boolean variesWithinExecution(RelNode rel) {
    return !RelOptUtil.getVariablesUsed(rel).isEmpty() || readsRecursiveTable(rel);
  }

  /** Returns whether a plan reads a recursive CTE's table, which changes with each step. */
  public static boolean readsRecursiveTable(RelNode rel) {
    return anyNode(
        rel,
        node ->
            node instanceof TableScan scan && scan.getTable().unwrap(TransientTable.class) != null);
  }

  /** Returns whether any part of one node's expressions passes a test. */
  public static boolean anyOwnExpression(RelNode node, Predicate<RexNode> test) {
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
          public RexNode visitLiteral(RexLiteral literal) {
            return look(literal);
          }

          @Override
          public RexNode visitOver(RexOver over) {
            return look(over);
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
        || (rex instanceof RexCall call && parts(call).stream().anyMatch(o -> anyOperand(o, test)));
  }

  /** Returns a call's operands, and the keys of its window if it has one. */
  public static List<RexNode> parts(RexCall call) {
    if (!(call instanceof RexOver over)) {
      return call.getOperands();
    }
    List<RexNode> parts = new ArrayList<>(over.getOperands());
    parts.addAll(over.getWindow().partitionKeys);
    over.getWindow().orderKeys.forEach(key -> parts.add(key.left));
    return parts;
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

  /** Returns a logical node's rows with more columns at the end. */
  public static RelNode append(RelNode rel, List<? extends RexNode> more) {
    List<RexNode> columns =
        new ArrayList<>(rel.getCluster().getRexBuilder().identityProjects(rel.getRowType()));
    columns.addAll(more);
    List<@Nullable String> names = new ArrayList<>(rel.getRowType().getFieldNames());
    names.addAll(Collections.nCopies(more.size(), null));
    return more.isEmpty() ? rel : LogicalProject.create(rel, List.of(), columns, names, Set.of());
  }

  /** Undoes {@link #append}: returns the leading columns that make up a row type. */
  public static RelNode leading(RelNode rel, RelDataType rowType) {
    return rel.getRowType().getFieldCount() == rowType.getFieldCount()
        ? rel
        : LogicalProject.create(
            rel,
            List.of(),
            rel.getCluster().getRexBuilder().identityProjects(rowType),
            rowType,
            Set.of());
  }

  /** Returns a node with each of its inputs rewritten. */
  public static RelNode withInputs(RelNode node, UnaryOperator<RelNode> rewrite) {
    List<RelNode> inputs = node.getInputs().stream().map(rewrite).toList();
    return inputs.equals(node.getInputs()) ? node : node.copy(node.getTraitSet(), inputs);
  }

  /** Rewrites each node from the leaves up, those in sub-queries too. */
  public static RelNode rewriteAll(RelNode rel, UnaryOperator<RelNode> rewrite) {
    return rewrite(
        rel, node -> rewrite.apply(node.accept(inSubQueries(query -> rewriteAll(query, rewrite)))));
  }

  /** Rewrites each node from the leaves up, but not those in sub-queries. */
  public static RelNode rewrite(RelNode rel, UnaryOperator<RelNode> rewrite) {
    return rewrite.apply(withInputs(rel.stripped(), input -> rewrite(input, rewrite)));
  }
}
