package org.joinsample.internal.algorithm.graph;

import java.util.List;
import org.joinsample.internal.algorithm.keys.KeyType;

/**
 * A join as a tree of inputs, with the conditions that the tree cannot count.
 *
 * @param inputs the columns that the join reads from each input
 * @param steps the tree's edges, and filters on padded inputs, from the innermost join outwards
 * @param cycles equalities between inputs that the tree connects already
 * @param residuals the columns that each further predicate reads
 * @param strata the first join's key
 */
public record JoinGraph(
    List<Input> inputs,
    List<Step> steps,
    List<Edge> cycles,
    List<List<ColumnRef>> residuals,
    FirstKey strata) {

  /**
   * One input's key.
   *
   * @param types its columns
   * @param joinColumns how many leading columns are compared by edges; the rest are conditions
   */
  public record Input(List<KeyType> types, int joinColumns) {}

  /** One column of one input's key. */
  public record ColumnRef(int input, int column) {}

  /**
   * The first join's key.
   *
   * @param input the input from which the tree is counted
   * @param columns how many of its leading columns define a stratum
   * @param partnerColumns the same for the other input, where the first join can pad this one
   * @param outerStep the first join's index among the steps if it is an outer join, or else -1
   */
  public record FirstKey(int input, int columns, int partnerColumns, int outerStep) {}

  /** Returns the tree's edges. */
  public List<Edge> edges() {
    return steps.stream().filter(Edge.class::isInstance).map(Edge.class::cast).toList();
  }

  /** Returns whether the tree alone gives the join, so that its size can be counted. */
  public boolean isCountable() {
    return cycles.isEmpty() && residuals.isEmpty();
  }

  /** Returns whether the join is on one shared key, a cross join, or one comparison. */
  public boolean isPaperShape() {
    if (!isCountable()) {
      return false;
    }
    List<Edge> edges = edges();
    if (edges.stream().anyMatch(edge -> !edge.comparisons().isEmpty())) {
      Edge edge = edges.get(0);
      return edges.size() == 1 && edge.equalities().isEmpty() && edge.comparisons().size() == 1;
    }
    int width = inputs.get(0).joinColumns();
    return inputs.stream().allMatch(input -> input.joinColumns() == width)
        && edges.stream().allMatch(edge -> edge.equalities().size() == width);
  }
}
