package org.joinsample.internal.planner.graph;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AsofJoin;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;
import org.joinsample.internal.planner.rel.Correlations;
import org.joinsample.internal.planner.rel.Plans;

/**
 * Reads a tree of joins and filters into inputs and predicates. Anything else in it is an input.
 */
final class WrittenJoin {
  final List<Leaf> leaves = new ArrayList<>();
  final RexBuilder rexBuilder;
  final JoinNode root;

  /** The correlation variables that stand for the join's own row. */
  final Set<CorrelationId> variables = new HashSet<>();

  private final RelDataType rowType;
  private int width;

  WrittenJoin(RelNode rel) {
    this.rexBuilder = rel.getCluster().getRexBuilder();
    this.rowType = rel.getRowType();
    this.root = read(rel);
    if (root.isLeaf()) {
      throw new MustRun("the sampled relation is not a join");
    }
  }

  private JoinNode read(RelNode input) {
    RelNode rel = input.stripped();
    int offset = width;
    if (rel instanceof Filter filter && isJoin(filter.getInput())) {
      JoinNode node = read(filter.getInput());
      node.where.addAll(conjuncts(filter.getCondition(), filter, offset));
      return node;
    }
    if (rel instanceof Correlate) {
      throw new MustRun("an input depends on another, through LATERAL or UNNEST");
    }
    if (rel instanceof Join join) {
      if (join instanceof AsofJoin || !join.getJoinType().projectsRight()) {
        throw new MustRun(join.getJoinType().name().replace('_', ' ') + " joins cannot be counted");
      }
      JoinNode left = read(join.getLeft());
      JoinNode node = new JoinNode(left, read(join.getRight()), join.getJoinType());
      node.on.addAll(conjuncts(join.getCondition(), join, offset));
      return node;
    }
    Leaf leaf = new Leaf(leaves.size(), rel, offset);
    leaves.add(leaf);
    width += leaf.width();
    return new JoinNode(leaf);
  }

  private static boolean isJoin(RelNode input) {
    RelNode rel = input.stripped();
    return rel instanceof Join
        || rel instanceof Correlate
        || (rel instanceof Filter filter && isJoin(filter.getInput()));
  }

  private List<RexNode> conjuncts(RexNode condition, RelNode owner, int offset) {
    if (Plans.anyPart(condition, Plans::isRandom)) {
      throw new MustRun("a condition is not deterministic");
    }
    RexNode shifted = RexUtil.shift(condition, offset);
    if (!owner.getVariablesSet().isEmpty()) {
      CorrelationId id = owner.getCluster().createCorrel();
      variables.add(id);
      RexNode row = rexBuilder.makeCorrel(rowType, id);
      shifted =
          shifted.accept(
              Correlations.replacing(
                  owner.getVariablesSet(),
                  field -> rexBuilder.makeFieldAccess(row, field + offset)));
    }
    List<RexNode> conjuncts = new ArrayList<>();
    for (RexNode written : RelOptUtil.conjunctions(shifted)) {
      // (k AND p) OR (k AND q) is the key k, with a further predicate.
      RexNode factored =
          written.isA(SqlKind.OR) ? RexUtil.pullFactors(rexBuilder, written) : written;
      conjuncts.addAll(RelOptUtil.conjunctions(factored));
    }
    return conjuncts;
  }

  /** Returns the inputs that an expression reads, directly or from within a sub-query. */
  ImmutableBitSet leavesOf(RexNode rex) {
    ImmutableBitSet fields =
        RelOptUtil.InputFinder.bits(rex).union(Correlations.fieldsUsed(rex, variables));
    return ImmutableBitSet.of(fields.asList().stream().map(field -> leafOf(field).index).toList());
  }

  Leaf leafOf(int field) {
    return leaves.stream()
        .filter(leaf -> field < leaf.offset + leaf.width())
        .findFirst()
        .orElseThrow();
  }

  String describe(RexNode rex) {
    return Leaf.describe(
        rex,
        field -> {
          Leaf leaf = leafOf(field);
          return leaf.describe(rexBuilder.makeInputRef(leaf.rel, field - leaf.offset));
        });
  }

  /** Returns whether the sampler can evaluate an expression from its inputs' columns alone. */
  static boolean isPlain(RexNode rex) {
    return !Plans.anyPart(
        rex, part -> part instanceof RexSubQuery || part instanceof RexCorrelVariable);
  }

  /** Fails unless an expression is plain. */
  static void requirePlain(RexNode rex, String place) {
    if (!isPlain(rex)) {
      throw new MustRun("a sub-query or an outer query's column stands in " + place);
    }
  }
}
