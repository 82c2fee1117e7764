package org.joinsample.internal.planner.graph;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Finds a join tree for parts that are inner-joined, in whatever order they were written.
 *
 * <p>Equalities are closed under transitivity, and inputs are connected by a spanning tree that
 * shares as many equal columns as possible. If the join is acyclic, such a tree enforces all its
 * equalities (Bernstein and Goodman, 1981). What the tree does not enforce is left to rejection.
 */
final class InnerJoins {
  private final WrittenJoin join;
  private final DraftGraph graph;
  private final List<Leaf> leaves = new ArrayList<>();
  private final Partition<Leaf> connected = new Partition<>();
  private final List<Term> terms = new ArrayList<>();
  private final List<RexNode> leftOver = new ArrayList<>();

  /** Plain and null-safe equality are each transitive, but they do not mix. */
  private record Member(KeyExpression key, boolean nullsMatch) {}

  private final Partition<Member> equal = new Partition<>();
  private final Partition<Member> enforced = new Partition<>();

  /** Takes the parts, each connected within itself, and the predicates that span them. */
  InnerJoins(WrittenJoin join, DraftGraph graph, List<JoinNode> parts, List<RexNode> predicates) {
    this.join = join;
    this.graph = graph;
    for (JoinNode part : parts) {
      for (int index : part.leaves) {
        leaves.add(join.leaves.get(index));
        connected.merge(join.leaves.get(part.leaves.nth(0)), join.leaves.get(index));
      }
    }
    for (RexNode predicate : predicates) {
      Term term = Term.of(predicate, join);
      if (term == null) {
        leftOver.add(predicate);
      } else {
        terms.add(term);
        if (term.isEquality()) {
          merge(equal, term.keys());
        }
      }
    }
  }

  /**
   * Adds the edges, and what they leave out.
   *
   * @param canReject whether a condition here may as well be tested after all joins
   */
  void connect(boolean canReject) {
    List<List<Leaf>> pairs = new ArrayList<>();
    for (int right = 1; right < leaves.size(); right++) {
      for (int left = 0; left < right; left++) {
        pairs.add(List.of(leaves.get(left), leaves.get(right)));
      }
    }
    Map<List<Leaf>, Integer> strengths =
        Maps.toMap(pairs, pair -> strength(pair.get(0), pair.get(1)));
    pairs.sort(Comparator.comparing(strengths::get).reversed());
    List<Term> uncounted = new ArrayList<>(terms);
    for (List<Leaf> pair : pairs) {
      if (Objects.equals(strengths.get(pair), 0)) {
        refuseIfOnlyRunningHelps();
      }
      if (connected.merge(pair.get(0), pair.get(1))) {
        uncounted.removeAll(addEdge(pair.get(0), pair.get(1)));
      }
    }
    for (List<Leaf> pair : pairs) {
      DraftEdge written = new DraftEdge(pair.get(0), pair.get(1));
      DraftEdge cycle = new DraftEdge(pair.get(0), pair.get(1));
      for (Term term : between(pair.get(0), pair.get(1))) {
        if (term.isEquality() || !uncounted.contains(term)) {
          written.pairs.add(term.keys());
        } else {
          leftOver.add(term.predicate());
        }
        if (term.isEquality() && merge(enforced, term.keys())) {
          cycle.pairs.add(term.keys());
        }
      }
      graph.offerStrata(written, -1);
      if (!cycle.pairs.isEmpty()) {
        JoinAnalysis.requireRejection(canReject);
        graph.addCycle(cycle);
      }
    }
    for (RexNode predicate : leftOver) {
      JoinAnalysis.requireRejection(canReject);
      graph.addResidual(predicate);
    }
  }

  /** Ranks a possible edge: by equal columns, then by a band, then by any comparison. */
  private int strength(Leaf left, Leaf right) {
    long sharedColumns =
        equalities(left, right).stream()
            .map(pair -> equal.find(new Member(pair.left(), pair.nullsMatch())))
            .distinct()
            .count();
    return 3 * (int) sharedColumns
        + Math.min(2, Term.countableComparisons(between(left, right)).size());
  }

  /**
   * Adds an edge with every equality that holds between two inputs, and returns its comparisons.
   */
  private List<Term> addEdge(Leaf left, Leaf right) {
    DraftEdge edge = new DraftEdge(left, right);
    Partition<Member> here = new Partition<>();
    for (KeyPair pair : equalities(left, right)) {
      if (merge(here, pair)) {
        merge(enforced, pair);
        edge.pairs.add(pair);
      }
    }
    List<Term> comparisons = Term.countableComparisons(between(left, right));
    comparisons.forEach(term -> edge.pairs.add(term.keys()));
    graph.addEdge(edge);
    return comparisons;
  }

  private List<KeyPair> equalities(Leaf left, Leaf right) {
    List<KeyPair> pairs = new ArrayList<>();
    for (KeyExpression first : left.keys) {
      for (KeyExpression second : right.keys) {
        for (boolean nullsMatch : new boolean[] {false, true}) {
          if (equal.together(new Member(first, nullsMatch), new Member(second, nullsMatch))) {
            pairs.add(new KeyPair(first, second, null, nullsMatch));
          }
        }
      }
    }
    return pairs;
  }

  /**
   * Inputs that no edge ties together are crossed, and the conditions between them left to
   * rejection. That is a poor plan where those are an OR, or an equality that a hash join can use:
   * they mostly keep very few pairs.
   */
  private void refuseIfOnlyRunningHelps() {
    List<RexNode> linking =
        leftOver.stream()
            .filter(
                predicate ->
                    join.leavesOf(predicate).asList().stream()
                            .map(i -> connected.find(join.leaves.get(i)))
                            .distinct()
                            .count()
                        > 1)
            .toList();
    if (!linking.isEmpty() && linking.stream().allMatch(predicate -> predicate.isA(SqlKind.OR))) {
      throw new MustRun("inputs are joined only by an OR of conditions");
    }
    if (linking.stream()
        .anyMatch(predicate -> predicate.isA(SqlKind.EQUALS) && isHashable((RexCall) predicate))) {
      throw new MustRun(
          "a join key is computed from several inputs, or has a type that cannot be counted");
    }
  }

  private boolean isHashable(RexCall equality) {
    ImmutableBitSet first = join.leavesOf(equality.getOperands().get(0));
    ImmutableBitSet second = join.leavesOf(equality.getOperands().get(1));
    return !first.isEmpty() && !second.isEmpty() && !first.intersects(second);
  }

  private List<Term> between(Leaf left, Leaf right) {
    return terms.stream().filter(term -> term.links(left, right)).toList();
  }

  private static boolean merge(Partition<Member> partition, KeyPair pair) {
    return partition.merge(
        new Member(pair.left(), pair.nullsMatch()), new Member(pair.right(), pair.nullsMatch()));
  }
}
