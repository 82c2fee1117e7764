package org.joinsample.internal.planner.graph;

import org.joinsample.internal.algorithm.graph.Edge;
import org.jspecify.annotations.Nullable;

/**
 * Two key columns that an edge compares.
 *
 * @param operator the comparison, or null for an equality
 */
record KeyPair(
    KeyExpression left, KeyExpression right, Edge.@Nullable Operator operator, boolean nullsMatch) {
  KeyPair {
    left.joins = true;
    right.joins = true;
  }

  KeyExpression key(boolean ofLeft) {
    return ofLeft ? left : right;
  }

  String text() {
    String equality = nullsMatch ? "IS NOT DISTINCT FROM" : "=";
    return left.text() + " " + (operator == null ? equality : operator.sql()) + " " + right.text();
  }
}
