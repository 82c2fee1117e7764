package org.joinsample.internal.planner.graph;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.rex.RexNode;
import org.joinsample.internal.algorithm.graph.Edge;
import org.joinsample.internal.algorithm.graph.JoinGraph;
import org.joinsample.internal.algorithm.graph.Step;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.planner.rel.JoinShape;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.remote.catalog.DatabaseKey;
import org.jspecify.annotations.Nullable;

/** Collects a join graph, and at the end numbers its key columns. */
final class DraftGraph {
  private final WrittenJoin join;
  private final List<Supplier<Step>> steps = new ArrayList<>();
  private final List<Supplier<String>> stepsText = new ArrayList<>();
  private final List<DraftEdge> cycles = new ArrayList<>();
  private final List<RexNode> residuals = new ArrayList<>();
  private final List<List<KeyExpression>> residualKeys = new ArrayList<>();
  private final List<String> residualsText = new ArrayList<>();
  private @Nullable DraftEdge first;
  private int firstStep = -1;

  DraftGraph(WrittenJoin join) {
    this.join = join;
  }

  void addEdge(DraftEdge edge) {
    if (!edge.padded.isEmpty()) {
      offerStrata(edge, steps.size());
    }
    steps.add(edge::build);
    stepsText.add(edge::text);
  }

  /** Offers a written join's key as the strata. The one between the earliest inputs wins. */
  void offerStrata(DraftEdge edge, int outerStep) {
    Comparator<DraftEdge> order =
        Comparator.<DraftEdge>comparingInt(e -> e.right.index).thenComparingInt(e -> e.left.index);
    if (!edge.pairs.isEmpty() && (first == null || order.compare(edge, first) < 0)) {
      first = edge;
      firstStep = outerStep;
    }
  }

  void addCycle(DraftEdge edge) {
    cycles.add(edge);
    residualsText.add(edge.text());
  }

  /** Filters an input that an outer join has padded. */
  void addFilter(Leaf leaf, RexNode predicate) {
    WrittenJoin.requirePlain(predicate, "a condition on an input that an outer join pads");
    KeyExpression key = leaf.key(predicate, KeyType.BOOLEAN);
    steps.add(() -> new Step.Keep(leaf.index, key.index()));
    stepsText.add(() -> "WHERE " + key.text());
  }

  void addResidual(RexNode predicate) {
    WrittenJoin.requirePlain(predicate, "a condition across inputs");
    if (Plans.anyPart(predicate, part -> DatabaseKey.calledBy(part) != null)) {
      throw new MustRun(
          "only the database can compare the text in a condition that cannot be counted");
    }
    List<KeyExpression> keys = new ArrayList<>();
    residuals.add(
        Leaf.replaceFields(
            predicate,
            ref -> {
              KeyExpression key =
                  join.leafOf(ref.getIndex())
                      .key(ref, KeyTypes.verbatim(ref.getType(), join.rexBuilder.getTypeFactory()));
              if (!keys.contains(key)) {
                keys.add(key);
              }
              return join.rexBuilder.makeInputRef(ref.getType(), keys.indexOf(key));
            }));
    residualKeys.add(keys);
    residualsText.add(join.describe(predicate));
  }

  JoinShape build() {
    List<KeyExpression> leftStrata = strataKeys(true);
    List<KeyExpression> rightStrata = strataKeys(false);
    List<JoinGraph.Input> inputs = new ArrayList<>();
    for (Leaf leaf : join.leaves) {
      // Keys are sorted by their leading columns, so that a stratum, or a join key, is one run.
      leaf.keys.sort(
          Comparator.comparingInt(
              key ->
                  leftStrata.contains(key) || rightStrata.contains(key) ? 0 : key.joins ? 1 : 2));
      inputs.add(
          new JoinGraph.Input(
              leaf.keys.stream().map(key -> key.type).toList(),
              (int) leaf.keys.stream().filter(key -> key.joins).count()));
    }
    JoinGraph.FirstKey strata = new JoinGraph.FirstKey(0, 0, 0, -1);
    List<KeyExpression> rootStrata = List.of();
    if (first != null) {
      // A band is fastest when counted from the side that gives the bounds.
      Edge edge = first.build();
      boolean fromLeft = edge.comparisons().isEmpty() || edge.boundsOneColumnOf(false);
      rootStrata = fromLeft ? leftStrata : rightStrata;
      int partnerColumns = (fromLeft ? rightStrata : leftStrata).size();
      strata =
          new JoinGraph.FirstKey(
              first.leaf(fromLeft).index, rootStrata.size(), partnerColumns, firstStep);
    }
    JoinGraph graph =
        new JoinGraph(
            inputs,
            steps.stream().map(Supplier::get).toList(),
            cycles.stream().map(DraftEdge::build).toList(),
            residualKeys.stream()
                .map(
                    keys ->
                        keys.stream()
                            .map(key -> new JoinGraph.ColumnRef(key.leaf.index, key.index()))
                            .toList())
                .toList(),
            strata);
    return new JoinShape(
        graph,
        join.leaves.stream().map(Leaf::paddedKeys).toList(),
        residuals,
        stepsText.stream().map(Supplier::get).toList(),
        residualsText,
        rootStrata.stream().map(KeyExpression::text).toList());
  }

  /** Returns one side of the first join's equalities, or failing those, of its first comparison. */
  private List<KeyExpression> strataKeys(boolean ofLeft) {
    if (first == null) {
      return List.of();
    }
    List<KeyPair> equalities =
        first.pairs.stream().filter(pair -> pair.operator() == null).toList();
    return (equalities.isEmpty() ? first.pairs.subList(0, 1) : equalities)
        .stream().map(pair -> pair.key(ofLeft)).distinct().toList();
  }
}
