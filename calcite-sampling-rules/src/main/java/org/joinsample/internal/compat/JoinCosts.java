package org.joinsample.internal.compat;

import org.apache.calcite.adapter.enumerable.EnumerableHashJoin;
import org.apache.calcite.adapter.enumerable.EnumerableMergeJoin;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.util.Util;

/**
 * Calcite compares plans by their rows alone, and leaves out the work of holding or sorting an
 * input. It then prefers a merge join to a hash join that is several times as fast, and has a hash
 * join hold its larger input.
 */
final class JoinCosts {
  /** Calcite counts a hash join's left input once in this way, and this must outweigh that. */
  private static final int HOLDING = 2;

  private static final int SORTING = 3;

  private JoinCosts() {}

  /** Returns the rows to add to a node's cost. */
  static double ofInputs(RelNode node, RelMetadataQuery metadata) {
    if (node instanceof EnumerableMergeJoin join) {
      return SORTING * (work(join.getLeft(), metadata) + work(join.getRight(), metadata));
    } else if (node instanceof EnumerableHashJoin join && join.getJoinType() == JoinRelType.INNER) {
      return HOLDING * work(join.getRight(), metadata);
    }
    return 0;
  }

  private static double work(RelNode input, RelMetadataQuery metadata) {
    return Util.nLogN(metadata.getRowCount(input));
  }
}
