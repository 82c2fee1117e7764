package org.joinsample.internal.compat;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Comparators;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;
import org.joinsample.internal.planner.rel.Plans;

/**
 * Orders inner joins by their conditions. Calcite's search for an order runs for minutes on some
 * joins of five inputs, keeps cross products, and finds no key in {@code (k AND p) OR (k AND q)}.
 *
 * <p>Each condition goes to the lowest join that has its columns. The inputs stay in their written
 * order, except that one which no condition links to those before it waits for one that does.
 */
final class JoinOrder {
  private final RexBuilder builder;
  private final List<RelNode> inputs = new ArrayList<>();

  /** Each input's fields, in the whole join. */
  private final List<ImmutableBitSet> fields = new ArrayList<>();

  private final List<RexNode> conditions = new ArrayList<>();
  private int width;

  private JoinOrder(RexBuilder builder) {
    this.builder = builder;
  }

  /** Rewrites a logical plan and its sub-queries. */
  static RelNode rewrite(RelNode rel) {
    return withConditions(rel, List.of());
  }

  /** Returns a node's rows that pass some conditions. */
  private static RelNode withConditions(RelNode rel, List<RexNode> conditions) {
    RexBuilder builder = rel.getCluster().getRexBuilder();
    RexShuttle subQueries = Plans.inSubQueries(JoinOrder::rewrite);
    List<RexNode> below = new ArrayList<>();
    List<RexNode> above = new ArrayList<>();
    if (rel instanceof LogicalFilter filter) {
      conjuncts(filter.getCondition(), builder)
          .forEach(part -> (canMove(part) ? below : above).add(part));
      (above.stream().anyMatch(part -> Plans.anyPart(part, Plans::isRandom)) ? above : below)
          .addAll(conditions);
      RelNode input = withConditions(filter.getInput(), below);
      return above.isEmpty()
          ? input
          : filter.copy(
              filter.getTraitSet(),
              input,
              subQueries.apply(RexUtil.composeConjunction(builder, above)));
    } else if (isInner(rel)) {
      return new JoinOrder(builder).order(rel, conditions);
    }
    boolean keepsLeftRows =
        rel instanceof Correlate
            || (rel instanceof Join join && !join.getJoinType().generatesNullsOnLeft());
    for (RexNode condition : conditions) {
      (keepsLeftRows
                  && RelOptUtil.InputFinder.bits(condition).length()
                      <= rel.getInput(0).getRowType().getFieldCount()
              ? below
              : above)
          .add(condition);
    }
    List<RelNode> inputs = new ArrayList<>();
    rel.getInputs()
        .forEach(input -> inputs.add(withConditions(input, inputs.isEmpty() ? below : List.of())));
    RelNode copy = inputs.equals(rel.getInputs()) ? rel : rel.copy(rel.getTraitSet(), inputs);
    return filter(copy.accept(subQueries), above, builder);
  }

  private static boolean isInner(RelNode rel) {
    return rel instanceof LogicalJoin join
        && join.getJoinType() == JoinRelType.INNER
        && join.getVariablesSet().isEmpty();
  }

  private static boolean canMove(RexNode condition) {
    return !Plans.anyPart(condition, part -> part instanceof RexSubQuery || Plans.isRandom(part));
  }

  private static List<RexNode> conjuncts(RexNode condition, RexBuilder builder) {
    return RelOptUtil.conjunctions(condition).stream()
        .flatMap(
            part ->
                RelOptUtil.conjunctions(
                    part.isA(SqlKind.OR) ? RexUtil.pullFactors(builder, part) : part)
                    .stream())
        .toList();
  }

  /** Filters rows, if there is a condition. */
  static RelNode filter(RelNode rel, List<RexNode> conditions, RexBuilder builder) {
    return conditions.isEmpty()
        ? rel
        : LogicalFilter.create(rel, RexUtil.composeConjunction(builder, conditions));
  }

  private void flatten(RelNode rel) {
    int offset = width;
    if (isInner(rel)) {
      rel.getInputs().forEach(this::flatten);
      conditions.addAll(conjuncts(RexUtil.shift(((Join) rel).getCondition(), offset), builder));
    } else {
      width += rel.getRowType().getFieldCount();
      inputs.add(rel);
      fields.add(ImmutableBitSet.range(offset, width));
    }
  }

  private RelNode order(RelNode join, List<RexNode> more) {
    flatten(join);
    conditions.addAll(more);
    List<RexNode> last = take(condition -> !canMove(condition));
    // A condition on an outer query's row goes last, so that the join runs once and is looked up.
    // But inputs that only such conditions link must each be looked up before they are crossed.
    List<RexNode> correlated = take(RexUtil::containsCorrelation);
    List<Integer> order = new ArrayList<>();
    boolean linked = chooseOrder(order);
    (linked ? last : conditions).addAll(correlated);

    List<Integer> placed = new ArrayList<>();
    RelNode result = null;
    for (int input : order) {
      ImmutableBitSet own = fields.get(input);
      List<RexNode> filters =
          RexUtil.shift(take(condition -> own.contains(reads(condition))), -own.nth(0));
      RelNode rows = withConditions(inputs.get(input), filters);
      placed.addAll(own.asList());
      ImmutableBitSet joined = ImmutableBitSet.of(placed);
      RexNode on =
          RexUtil.composeConjunction(builder, take(condition -> joined.contains(reads(condition))));
      result =
          result == null
              ? rows
              : LogicalJoin.create(
                  result, rows, List.of(), moved(on, placed), Set.of(), JoinRelType.INNER);
    }
    List<RexNode> columns =
        builder.identityProjects(join.getRowType()).stream()
            .map(column -> moved(column, placed))
            .toList();
    RelNode written =
        Comparators.isInOrder(order, Comparator.naturalOrder())
            ? requireNonNull(result)
            : LogicalProject.create(
                requireNonNull(result), List.of(), columns, join.getRowType(), Set.of());
    return filter(written, Plans.inSubQueries(JoinOrder::rewrite).apply(last), builder);
  }

  /** Adds each input to a list in turn, and returns whether an equality linked every one. */
  private boolean chooseOrder(List<Integer> order) {
    boolean linked = true;
    List<Integer> rest = new ArrayList<>(Util.range(inputs.size()));
    ImmutableBitSet joined = ImmutableBitSet.of();
    while (!rest.isEmpty()) {
      ImmutableBitSet before = joined;
      Integer next =
          Collections.max(rest, Comparator.comparingInt(input -> link(before, fields.get(input))));
      linked &= order.isEmpty() || link(before, fields.get(next)) == 2;
      joined = joined.union(fields.get(next));
      rest.remove(next);
      order.add(next);
    }
    return linked;
  }

  /** Returns 2 if an equality links two sets of fields, 1 for another condition, and else 0. */
  private int link(ImmutableBitSet left, ImmutableBitSet right) {
    return conditions.stream()
        .filter(
            condition ->
                left.intersects(reads(condition))
                    && right.intersects(reads(condition))
                    && left.union(right).contains(reads(condition)))
        .mapToInt(condition -> condition.isA(SqlKind.EQUALS) ? 2 : 1)
        .max()
        .orElse(0);
  }

  private List<RexNode> take(Predicate<RexNode> test) {
    List<RexNode> taken =
        conditions.stream().filter(test).collect(Collectors.toCollection(ArrayList::new));
    conditions.removeIf(test);
    return taken;
  }

  private static ImmutableBitSet reads(RexNode condition) {
    return RelOptUtil.InputFinder.bits(condition);
  }

  private static RexNode moved(RexNode rex, List<Integer> placed) {
    return rex.accept(
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef ref) {
            return new RexInputRef(placed.indexOf(ref.getIndex()), ref.getType());
          }
        });
  }
}
