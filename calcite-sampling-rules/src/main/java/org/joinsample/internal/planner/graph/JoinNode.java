package org.joinsample.internal.planner.graph;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.Strong;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;

/** The join as it was written, with all predicates over the fields of the whole. */
final class JoinNode {
  /** The indexes of the inputs beneath. */
  final ImmutableBitSet leaves;

  /** This node's fields, in the whole join. */
  final ImmutableBitSet fields;

  final List<JoinNode> children;
  final List<RexNode> on = new ArrayList<>();

  /** Predicates on this node's rows: those written here, and those pushed down to here. */
  final List<RexNode> where = new ArrayList<>();

  JoinRelType type;

  JoinNode(Leaf leaf) {
    this.leaves = ImmutableBitSet.of(leaf.index);
    this.fields = ImmutableBitSet.range(leaf.offset, leaf.offset + leaf.width());
    this.children = List.of();
    this.type = JoinRelType.INNER;
  }

  JoinNode(JoinNode left, JoinNode right, JoinRelType type) {
    this.leaves = left.leaves.union(right.leaves);
    this.fields = left.fields.union(right.fields);
    this.children = List.of(left, right);
    this.type = type;
  }

  boolean isLeaf() {
    return children.isEmpty();
  }

  JoinNode side(boolean left) {
    return children.get(left ? 0 : 1);
  }

  boolean pads(boolean left) {
    return left ? type.generatesNullsOnLeft() : type.generatesNullsOnRight();
  }

  /** Stops padding a side whose padded rows one of these later predicates would drop anyway. */
  void simplify(List<RexNode> predicates) {
    for (RexNode predicate : predicates) {
      if (pads(true) && rejectsNulls(predicate, side(true).fields)) {
        type = type.cancelNullsOnLeft();
      }
      if (pads(false) && rejectsNulls(predicate, side(false).fields)) {
        type = type.cancelNullsOnRight();
      }
    }
  }

  private static boolean rejectsNulls(RexNode predicate, ImmutableBitSet nullFields) {
    if (predicate instanceof RexSubQuery query) {
      return query.getKind() == SqlKind.IN
          && query.getOperands().stream().anyMatch(operand -> Strong.isNull(operand, nullFields));
    }
    return RexUtil.SubQueryFinder.find(predicate) == null
        && Strong.isNotTrue(predicate, nullFields);
  }
}
