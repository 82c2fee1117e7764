package org.joinsample.internal.planner.graph;

import org.apache.calcite.rex.RexNode;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.jspecify.annotations.Nullable;

/** One key column of one input. Its identity stands for it until the columns are numbered. */
final class KeyExpression {
  final Leaf leaf;
  final RexNode expression;
  final KeyType type;

  /** The value on a row of NULLs, if a join can have padded the input by the time it is read. */
  @Nullable RexNode padded;

  /** Whether an edge compares it. */
  boolean joins;

  KeyExpression(Leaf leaf, RexNode expression, KeyType type) {
    this.leaf = leaf;
    this.expression = expression;
    this.type = type;
  }

  int index() {
    return leaf.keys.indexOf(this);
  }

  String text() {
    return leaf.describe(expression);
  }
}
