package org.joinsample.internal.runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.joinsample.internal.algorithm.graph.Edge;
import org.joinsample.internal.algorithm.graph.JoinGraph;
import org.joinsample.internal.runtime.count.SpilledKeys;

/** Chooses how to split a join by the values of a key, so that each of its rows is in one part. */
final class JoinSplit {
  private JoinSplit() {}

  /**
   * Returns the ways to split a join. Each gives, for each input, the key columns whose values
   * choose its part, or none if every part has the input whole.
   */
  static List<List<int[]>> waysFor(JoinGraph graph) {
    List<Edge> edges = graph.edges();
    // Splitting the inputs of one join would change which rows another outer join pads.
    if (!graph.isCountable() || (edges.size() > 1 && edges.stream().anyMatch(Edge::isOuter))) {
      return List.of();
    }
    return edges.stream()
        .filter(edge -> !edge.equalities().isEmpty())
        .map(edge -> startingAt(edge, graph))
        .filter(
            split ->
                IntStream.range(0, split.size())
                    .allMatch(
                        input ->
                            split.get(input).length == 0
                                || SpilledKeys.canHold(graph.inputs().get(input).types())))
        .toList();
  }

  /** Splits an edge's inputs, and every other input that is joined on the same columns. */
  private static List<int[]> startingAt(Edge start, JoinGraph graph) {
    List<int[]> split = new ArrayList<>(Collections.nCopies(graph.inputs().size(), new int[0]));
    split.set(
        start.left().input(),
        start.equalities().stream().mapToInt(Edge.Equality::leftColumn).toArray());
    for (int round = 1; round < split.size(); round++) {
      for (Edge edge : graph.edges()) {
        carryOver(edge, true, split);
        carryOver(edge, false, split);
      }
    }
    return split;
  }

  private static void carryOver(Edge edge, boolean fromLeft, List<int[]> split) {
    int[] known = split.get(edge.side(fromLeft).input());
    int[] partners =
        Arrays.stream(known)
            .flatMap(
                column ->
                    edge.equalities().stream()
                        .filter(
                            equal ->
                                (fromLeft ? equal.leftColumn() : equal.rightColumn()) == column)
                        .mapToInt(equal -> fromLeft ? equal.rightColumn() : equal.leftColumn())
                        .limit(1))
            .toArray();
    int other = edge.side(!fromLeft).input();
    if (split.get(other).length == 0 && partners.length == known.length) {
      split.set(other, partners);
    }
  }
}
