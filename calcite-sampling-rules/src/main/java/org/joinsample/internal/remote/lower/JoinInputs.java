package org.joinsample.internal.remote.lower;

import static org.joinsample.internal.remote.lower.Expr.col;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.joinsample.ErrorCode;
import org.joinsample.internal.algorithm.graph.Edge;
import org.joinsample.internal.algorithm.graph.JoinGraph;
import org.joinsample.internal.algorithm.graph.Step;
import org.joinsample.internal.planner.rel.JoinShape;

/** The inputs of a join that can be lowered, and the conditions between their keys. */
record JoinInputs(JoinShape shape, List<Input> inputs) {
  /** An edge, seen from the parent. */
  record Link(Input child, List<String> childKeys, Expr condition) {}

  /** Names a sample's inputs, or refuses a join that plain SQL cannot count. */
  static JoinInputs of(JoinShape shape, List<RelNode> rels) {
    JoinGraph graph = shape.graph();
    refuseIf(
        !graph.isCountable(),
        "the condition " + String.join(", ", shape.residualsText()) + " cannot be counted");
    Set<String> nullableKeys = new HashSet<>();
    List<Input> inputs = new ArrayList<>();
    for (RelNode rel : rels) {
      inputs.add(Input.of(inputs.size(), rel, shape.keyWidth(inputs.size()), nullableKeys));
    }
    for (Edge edge : graph.edges()) {
      refuseIf(
          !edge.comparisons().isEmpty() || (edge.isOuter() && edge.equalities().isEmpty()),
          "the join on " + String.join(", ", shape.keysText()) + " is not an equi-join");
      refuseIf(edge.isOuter() && rels.size() > 2, "an outer join has more than two inputs");
      for (Edge.Equality equality : edge.equalities()) {
        if (equality.nullsMatch()) {
          nullableKeys.add(Input.key(edge.left().input(), equality.leftColumn()));
          nullableKeys.add(Input.key(edge.right().input(), equality.rightColumn()));
        }
      }
      if (edge.isOuter()) {
        inputs.forEach(input -> nullableKeys.addAll(input.keys()));
      }
    }
    return new JoinInputs(shape, inputs);
  }

  JoinGraph graph() {
    return shape.graph();
  }

  boolean isOuter() {
    return graph().edges().stream().anyMatch(Edge::isOuter);
  }

  /** Returns the input whose key defines the strata. */
  Input root() {
    return inputs.get(graph().strata().input());
  }

  /** Counts the join, by stratum or as a whole. */
  KeyTree count(boolean stratified) {
    return isOuter()
        ? KeyTree.outer(this, stratified)
        : KeyTree.inner(
            this,
            root(),
            -1,
            root().keys().subList(0, stratified ? graph().strata().columns() : 0));
  }

  /** Returns an input's edges, but for that to its parent. */
  List<Link> links(Input input, int parent) {
    List<Link> links = new ArrayList<>();
    for (Edge edge : graph().edges()) {
      boolean childIsLeft = edge.right().input() == input.index();
      int child = edge.side(childIsLeft).input();
      if (edge.side(!childIsLeft).input() == input.index() && child != parent) {
        List<String> keys =
            edge.equalities().stream()
                .map(e -> Input.key(child, childIsLeft ? e.leftColumn() : e.rightColumn()))
                .distinct()
                .toList();
        links.add(new Link(inputs.get(child), keys, condition(edge)));
      }
    }
    return links;
  }

  /** Runs an outer join on the two inputs' counts, and applies the filters that follow it. */
  Relation outerPairs() {
    Edge edge = graph().edges().get(0);
    boolean padsLeft = !edge.left().padded().isEmpty();
    boolean padsRight = !edge.right().padded().isEmpty();
    JoinRelType type =
        padsLeft && padsRight ? JoinRelType.FULL : padsLeft ? JoinRelType.RIGHT : JoinRelType.LEFT;
    Relation left = inputs.get(edge.left().input()).counts();
    Relation pairs = left.join(inputs.get(edge.right().input()).counts(), type, condition(edge));
    for (Step step : graph().steps()) {
      if (step instanceof Step.Keep keep) {
        pairs =
            pairs.where(
                Expr.when(
                    col(inputs.get(keep.input()).count()).isPresent(),
                    col(Input.key(keep.input(), keep.column())),
                    Expr.of(shape.paddedKeys().get(keep.input()).get(keep.column()))));
      }
    }
    return pairs;
  }

  private static Expr condition(Edge edge) {
    List<Expr> terms = new ArrayList<>();
    for (Edge.Equality equality : edge.equalities()) {
      Expr left = col(Input.key(edge.left().input(), equality.leftColumn()));
      Expr right = col(Input.key(edge.right().input(), equality.rightColumn()));
      terms.add(left.matches(right, equality.nullsMatch()));
    }
    for (Edge.Side side : List.of(edge.left(), edge.right())) {
      if (side.matchFlag() >= 0) {
        terms.add(col(Input.key(side.input(), side.matchFlag())));
      }
    }
    return Expr.all(terms);
  }

  private static void refuseIf(boolean refused, String reason) {
    if (refused) {
      throw ErrorCode.NOT_TRANSLATABLE.exception(reason);
    }
  }
}
