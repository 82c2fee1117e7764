package org.joinsample.internal.planner.rel;

import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.joinsample.internal.algorithm.graph.JoinGraph;

/**
 * A join graph with the expressions that go with it.
 *
 * @param paddedKeys for each input, its key columns on a row of NULLs
 * @param residuals each further predicate, over the columns that the graph lists for it
 * @param keysText the counted conditions, for EXPLAIN
 * @param residualsText the other conditions, for EXPLAIN
 * @param strataText the first join's key, for EXPLAIN
 */
public record JoinShape(
    JoinGraph graph,
    List<List<RexNode>> paddedKeys,
    List<RexNode> residuals,
    List<String> keysText,
    List<String> residualsText,
    List<String> strataText) {

  /** Returns the number of an input's key columns. */
  public int keyWidth(int input) {
    return graph.inputs().get(input).types().size();
  }

  JoinShape accept(RexShuttle shuttle) {
    List<List<RexNode>> padded = paddedKeys.stream().map(keys -> shuttle.apply(keys)).toList();
    return new JoinShape(
        graph, padded, shuttle.apply(residuals), keysText, residualsText, strataText);
  }
}
