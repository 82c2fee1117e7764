package org.joinsample.internal.planner.graph;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.util.ImmutableBitSet;
import org.joinsample.internal.algorithm.graph.Edge;
import org.jspecify.annotations.Nullable;

/**
 * A predicate that compares an expression of one input with one of a later input.
 *
 * @param operator the comparison, or null for an equality
 */
record Term(
    RexNode predicate,
    Leaf left,
    Leaf right,
    KeyTypes.Operands operands,
    Edge.@Nullable Operator operator,
    boolean nullsMatch) {

  /** Returns a predicate as a term, or null if it is none. */
  static @Nullable Term of(RexNode predicate, WrittenJoin join) {
    if (!(predicate instanceof RexCall written) || !WrittenJoin.isPlain(predicate)) {
      return null;
    }
    RexCall call = collapseNullSafeEquality(written, join.rexBuilder);
    Edge.Operator operator =
        switch (call.getKind()) {
          case LESS_THAN -> Edge.Operator.LESS;
          case LESS_THAN_OR_EQUAL -> Edge.Operator.AT_MOST;
          case GREATER_THAN -> Edge.Operator.GREATER;
          case GREATER_THAN_OR_EQUAL -> Edge.Operator.AT_LEAST;
          case NOT_EQUALS -> Edge.Operator.UNEQUAL;
          default -> null;
        };
    boolean nullsMatch = call.isA(SqlKind.IS_NOT_DISTINCT_FROM);
    if (operator == null && !nullsMatch && !call.isA(SqlKind.EQUALS)) {
      return null;
    }
    ImmutableBitSet first = join.leavesOf(call.getOperands().get(0));
    ImmutableBitSet second = join.leavesOf(call.getOperands().get(1));
    if (first.cardinality() != 1 || second.cardinality() != 1 || first.equals(second)) {
      return null;
    }
    boolean swap = first.nth(0) > second.nth(0);
    KeyTypes.Operands operands =
        KeyTypes.of(
            call.getOperands().get(swap ? 1 : 0),
            call.getOperands().get(swap ? 0 : 1),
            join.rexBuilder);
    if (operands == null || (operator != null && !operands.isOrdered())) {
      return null;
    }
    return new Term(
        predicate,
        join.leaves.get(Math.min(first.nth(0), second.nth(0))),
        join.leaves.get(Math.max(first.nth(0), second.nth(0))),
        operands,
        swap && operator != null ? operator.mirror() : operator,
        nullsMatch);
  }

  /** Recognises {@code x = y OR x IS NULL AND y IS NULL}; Calcite does only if neither is cast. */
  private static RexCall collapseNullSafeEquality(RexCall call, RexBuilder rexBuilder) {
    List<RexNode> cases = RelOptUtil.disjunctions(call);
    for (int i = 0; cases.size() == 2 && i < 2; i++) {
      if (cases.get(i) instanceof RexCall equality && equality.isA(SqlKind.EQUALS)) {
        Set<RexNode> bothNull = new HashSet<>();
        for (RexNode operand : equality.getOperands()) {
          bothNull.add(
              rexBuilder.makeCall(
                  SqlStdOperatorTable.IS_NULL,
                  operand.isA(SqlKind.CAST) ? ((RexCall) operand).getOperands().get(0) : operand));
        }
        if (bothNull.equals(Set.copyOf(RelOptUtil.conjunctions(cases.get(1 - i))))) {
          return (RexCall)
              rexBuilder.makeCall(SqlStdOperatorTable.IS_NOT_DISTINCT_FROM, equality.getOperands());
        }
      }
    }
    return RelOptUtil.collapseExpandedIsNotDistinctFromExpr(call, rexBuilder);
  }

  boolean isEquality() {
    return operator == null;
  }

  boolean links(Leaf first, Leaf second) {
    return left.equals(first) && right.equals(second);
  }

  /** Makes key columns of the operands. */
  KeyPair keys() {
    return new KeyPair(
        left.key(operands.left(), operands.leftType()),
        right.key(operands.right(), operands.rightType()),
        operator,
        nullsMatch);
  }

  /**
   * Returns the comparisons that one edge can count: the most bounds on one expression, or else one
   * {@code <>}.
   */
  static List<Term> countableComparisons(List<Term> terms) {
    List<Term> bounds =
        terms.stream().filter(t -> !t.isEquality() && t.operator != Edge.Operator.UNEQUAL).toList();
    List<Term> best = List.of();
    for (Term term : bounds) {
      for (boolean ofLeft : new boolean[] {false, true}) {
        List<Term> same =
            bounds.stream().filter(t -> t.bounded(ofLeft).equals(term.bounded(ofLeft))).toList();
        best = same.size() > best.size() ? same : best;
      }
    }
    return best.isEmpty() ? terms.stream().filter(t -> !t.isEquality()).limit(1).toList() : best;
  }

  private List<Object> bounded(boolean ofLeft) {
    return ofLeft
        ? List.of(operands.left(), operands.leftType())
        : List.of(operands.right(), operands.rightType());
  }
}
