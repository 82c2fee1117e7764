package org.joinsample.internal.planner.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.joinsample.internal.algorithm.graph.Edge;

/** An {@link Edge} whose columns are not numbered yet. */
final class DraftEdge {
  final Leaf left;
  final Leaf right;
  final List<KeyPair> pairs = new ArrayList<>();
  final Map<Boolean, KeyExpression> matchFlags = new LinkedHashMap<>();
  final Map<Boolean, List<Integer>> padded = new HashMap<>();

  DraftEdge(Leaf left, Leaf right) {
    this.left = left;
    this.right = right;
  }

  Leaf leaf(boolean ofLeft) {
    return ofLeft ? left : right;
  }

  Edge build() {
    List<Edge.Equality> equalities = new ArrayList<>();
    List<Edge.Comparison> comparisons = new ArrayList<>();
    for (KeyPair pair : pairs) {
      if (pair.operator() == null) {
        equalities.add(
            new Edge.Equality(pair.left().index(), pair.right().index(), pair.nullsMatch()));
      } else {
        comparisons.add(
            new Edge.Comparison(pair.left().index(), pair.operator(), pair.right().index()));
      }
    }
    return new Edge(side(true), side(false), equalities, comparisons);
  }

  private Edge.Side side(boolean ofLeft) {
    KeyExpression matchFlag = matchFlags.get(ofLeft);
    return new Edge.Side(
        leaf(ofLeft).index,
        matchFlag == null ? -1 : matchFlag.index(),
        padded.getOrDefault(ofLeft, List.of()));
  }

  String text() {
    String conditions =
        Stream.concat(
                pairs.stream().map(KeyPair::text),
                matchFlags.values().stream().map(KeyExpression::text))
            .collect(Collectors.joining(" AND "));
    String type = padded.size() == 2 ? "FULL " : padded.containsKey(true) ? "RIGHT " : "LEFT ";
    return (padded.isEmpty() ? "" : type)
        + (conditions.isEmpty() ? "#" + left.index + " CROSS #" + right.index : conditions);
  }
}
