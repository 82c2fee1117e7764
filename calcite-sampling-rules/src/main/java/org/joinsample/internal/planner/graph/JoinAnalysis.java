package org.joinsample.internal.planner.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.planner.rel.JoinShape;

/** Pushes each predicate as far down a join as it can go, and makes a graph of what stays above. */
public final class JoinAnalysis {
  private final WrittenJoin join;
  private final DraftGraph graph;

  /** What became of a join. */
  public sealed interface Outcome {}

  /** The join has a graph. Each input has its key columns, and then its own. */
  public record Counted(JoinShape shape, List<RelNode> inputs) implements Outcome {}

  /** The join must be run. */
  public record Run(String reason) implements Outcome {}

  private JoinAnalysis(RelNode rel) {
    this.join = new WrittenJoin(rel);
    this.graph = new DraftGraph(join);
  }

  /** Analyses a tree of joins and filters. */
  public static Outcome of(RelNode rel) {
    try {
      JoinAnalysis analysis = new JoinAnalysis(rel);
      analysis.visit(analysis.join.root, true);
      JoinShape shape = analysis.graph.build();
      return new Counted(shape, analysis.join.leaves.stream().map(Leaf::build).toList());
    } catch (MustRun e) {
      return new Run(requireNonNull(e.getMessage()));
    }
  }

  /** Fails where a leftover condition would decide which rows an outer join pads. */
  static void requireRejection(boolean canReject) {
    if (!canReject) {
      throw new MustRun("a condition that cannot be counted decides which rows an outer join pads");
    }
  }

  private void visit(JoinNode node, boolean canReject) {
    if (node.isLeaf()) {
      node.where.forEach(predicate -> firstLeaf(node).filter(predicate, join.variables));
      return;
    }
    node.simplify(node.where);
    if (node.type == JoinRelType.INNER) {
      visitInner(node, canReject);
    } else {
      visitOuter(node, canReject);
    }
  }

  private void visitInner(JoinNode node, boolean canReject) {
    List<JoinNode> parts = new ArrayList<>();
    List<RexNode> predicates = new ArrayList<>();
    flatten(node, parts, predicates);
    List<RexNode> spanning = new ArrayList<>();
    for (RexNode predicate : predicates) {
      ImmutableBitSet reads = join.leavesOf(predicate);
      parts.stream()
          .filter(part -> part.leaves.contains(reads))
          .findFirst()
          .map(part -> part.where)
          .orElse(spanning)
          .add(predicate);
    }
    parts.forEach(part -> visit(part, canReject));
    new InnerJoins(join, graph, parts, spanning).connect(canReject);
  }

  /** Gathers the inputs and outer joins under a run of inner joins, and the run's predicates. */
  private static void flatten(JoinNode node, List<JoinNode> parts, List<RexNode> predicates) {
    node.simplify(predicates);
    node.simplify(node.where);
    if (node.isLeaf() || node.type != JoinRelType.INNER) {
      parts.add(node);
      return;
    }
    predicates.addAll(node.on);
    predicates.addAll(node.where);
    node.children.forEach(child -> flatten(child, parts, predicates));
  }

  private void visitOuter(JoinNode node, boolean canReject) {
    // A later predicate can go to a side that is never padded, and ON to one that is never kept.
    List<RexNode> later = pushDown(node.where, node, left -> !node.pads(left));
    List<RexNode> on = pushDown(node.on, node, left -> !node.pads(!left));
    visit(node.side(true), canReject && !node.pads(true));
    visit(node.side(false), canReject && !node.pads(false));
    graph.addEdge(outerEdge(node, on));
    for (RexNode predicate : later) {
      ImmutableBitSet reads = join.leavesOf(predicate);
      if (reads.cardinality() <= 1
          && !(WrittenJoin.isPlain(predicate)
              && PaddedExpressions.canFail(predicate, firstLeaf(node).rel.getCluster()))) {
        graph.addFilter(
            reads.isEmpty() ? firstLeaf(node) : join.leaves.get(reads.nth(0)), predicate);
      } else {
        requireRejection(canReject);
        graph.addResidual(predicate);
      }
    }
  }

  /** Moves each predicate that reads one side only to that side, if allowed; returns the others. */
  private List<RexNode> pushDown(
      List<RexNode> predicates, JoinNode node, Predicate<Boolean> allowed) {
    List<RexNode> rest = new ArrayList<>();
    for (RexNode predicate : predicates) {
      ImmutableBitSet reads = join.leavesOf(predicate);
      Stream.of(true, false)
          .filter(left -> allowed.test(left) && node.side(left).leaves.contains(reads))
          .findFirst()
          .map(left -> node.side(left).where)
          .orElse(rest)
          .add(predicate);
    }
    return rest;
  }

  private DraftEdge outerEdge(JoinNode node, List<RexNode> on) {
    ImmutableBitSet reads = ImmutableBitSet.union(on.stream().map(join::leavesOf).toList());
    DraftEdge edge = new DraftEdge(end(node.side(true), reads), end(node.side(false), reads));
    List<Term> terms = new ArrayList<>();
    Map<Boolean, List<RexNode>> gates = new LinkedHashMap<>();
    for (RexNode predicate : on) {
      WrittenJoin.requirePlain(predicate, "the ON of an outer join");
      Term term = Term.of(predicate, join);
      ImmutableBitSet leaves = join.leavesOf(predicate);
      if (term != null) {
        terms.add(term);
      } else {
        requireRejection(leaves.cardinality() <= 1);
        gates
            .computeIfAbsent(!leaves.get(edge.right.index), left -> new ArrayList<>())
            .add(predicate);
      }
    }
    List<Term> comparisons = Term.countableComparisons(terms);
    for (Term term : terms) {
      requireRejection(term.isEquality() || comparisons.contains(term));
      edge.pairs.add(term.keys());
    }
    gates.forEach(
        (left, predicates) ->
            edge.matchFlags.put(
                left,
                edge.leaf(left)
                    .key(
                        RexUtil.composeConjunction(join.rexBuilder, predicates), KeyType.BOOLEAN)));
    for (boolean left : new boolean[] {true, false}) {
      if (node.pads(left)) {
        edge.padded.put(left, node.side(left).leaves.asList());
        node.side(left).leaves.forEach(index -> join.leaves.get(index).padded = true);
      }
    }
    return edge;
  }

  /** Returns the one input of a side that an outer join's condition reads. */
  private Leaf end(JoinNode side, ImmutableBitSet reads) {
    ImmutableBitSet read = side.leaves.intersect(reads);
    if (read.cardinality() > 1) {
      throw new MustRun("the ON of an outer join reads several inputs of one side");
    }
    return read.isEmpty() ? firstLeaf(side) : join.leaves.get(read.nth(0));
  }

  private Leaf firstLeaf(JoinNode node) {
    return join.leaves.get(node.leaves.nth(0));
  }
}
