package org.joinsample.internal.remote.jdbc;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.rules.AggregateReduceFunctionsRule;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.joinsample.internal.compat.ForeignExpressions;
import org.joinsample.internal.planner.rel.JoinSample;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.remote.compare.Origins;
import org.joinsample.internal.remote.sql.QueryWriter;
import org.joinsample.internal.remote.sql.Target;
import org.joinsample.internal.runtime.memory.ExecutionStop;
import org.jspecify.annotations.Nullable;

/**
 * Finds the largest parts of a plan that a database computes just as we would, and sends them
 * there.
 */
final class PlainQueries {
  private PlainQueries() {}

  /**
   * Returns the node by which a database runs a whole plan, or null if it would not give our
   * answer.
   */
  static @Nullable RelNode whole(RelNode rel) {
    RemoteDatabase database = RemoteDatabase.of(rel);
    boolean alike =
        database != null
            && RemoteDatabase.hasOurTables(rel)
            && !Plans.anyNode(
                rel,
                node ->
                    ForeignExpressions.wouldDiffer(node, database.target() == Target.POSTGRESQL)
                        || hasOtherAnswer(node, database.target()));
    return alike ? query(rel, null) : null;
  }

  /** Outside PostgreSQL, a mean or a variance of exact numbers is a DOUBLE. */
  private static boolean hasOtherAnswer(RelNode node, Target target) {
    if (node instanceof Aggregate aggregate) {
      return target != Target.POSTGRESQL
          && aggregate.getAggCallList().stream()
              .anyMatch(
                  call ->
                      !call.getAggregation()
                              .getKind()
                              .belongsTo(
                                  Set.of(
                                      SqlKind.COUNT,
                                      SqlKind.MIN,
                                      SqlKind.MAX,
                                      SqlKind.SUM,
                                      SqlKind.SUM0))
                          && !(call.getAggregation().getKind() == SqlKind.AVG
                              && SqlTypeUtil.isApproximateNumeric(call.getType())));
    }
    return Plans.anyOwnExpression(
        node, rex -> rex instanceof RexSubQuery query && query.getOperands().size() > 1);
  }

  /** Rewrites a plan above its samples, which another function rewrites. */
  static RelNode push(RelNode rel, Function<JoinSample, RelNode> samples) {
    RelNode whole = rel instanceof JoinSample sample ? samples.apply(sample) : whole(rel);
    if (whole != null) {
      return whole;
    }
    RelNode split = split(rel, part -> whole(part) != null);
    return Plans.withInputs(split, input -> push(input, samples));
  }

  /** Rewrites a sample's input. A seed picks rows by their order, which only a scan keeps. */
  static RelNode stream(
      RelNode rel, @Nullable RemoteCounts counts, Function<JoinSample, RelNode> samples) {
    RelNode whole =
        rel instanceof JoinSample sample
            ? samples.apply(sample)
            : QueryWriter.isScan(rel) ? query(rel, counts) : null;
    if (whole != null) {
      return whole;
    }
    RelNode split = split(rel, part -> QueryWriter.isScan(part) && query(part, null) != null);
    return Plans.withInputs(split, input -> stream(input, null, samples));
  }

  /** Returns a node that a database cannot run as two, of which it can run the lower. */
  static RelNode split(RelNode rel, Predicate<RelNode> runs) {
    if (rel instanceof LogicalAggregate aggregate
        && aggregate.getAggCallList().stream()
            .anyMatch(call -> call.getAggregation().getKind() == SqlKind.AVG)
        && runs.test(aggregate.getInput())) {
      HepPlanner planner =
          new HepPlanner(
              HepProgram.builder()
                  .addRuleInstance(
                      AggregateReduceFunctionsRule.Config.DEFAULT
                          .withFunctionsToReduce(Set.of(SqlKind.AVG))
                          .toRule())
                  .build());
      planner.setRoot(aggregate);
      return planner.findBestExp();
    }
    if (!(rel instanceof LogicalFilter filter) || !runs.test(filter.getInput())) {
      return rel;
    }
    RexBuilder builder = rel.getCluster().getRexBuilder();
    Map<Boolean, List<RexNode>> parts =
        RelOptUtil.conjunctions(filter.getCondition()).stream()
            .collect(
                Collectors.partitioningBy(
                    part ->
                        !mayFail(part)
                            && runs.test(LogicalFilter.create(filter.getInput(), part))));
    List<RexNode> theirs = requireNonNull(parts.get(true));
    List<RexNode> ours = requireNonNull(parts.get(false));
    return theirs.isEmpty() || ours.isEmpty()
        ? rel
        : filter.copy(
            filter.getTraitSet(),
            LogicalFilter.create(filter.getInput(), RexUtil.composeConjunction(builder, theirs)),
            RexUtil.composeConjunction(builder, ours));
  }

  /** Such a condition stays with the others, which may be there to guard it. */
  private static boolean mayFail(RexNode condition) {
    return Plans.anyPart(
        condition,
        part ->
            part instanceof RexCall call
                && SqlTypeUtil.isNumeric(call.getType())
                && !RexUtil.isLosslessCast(call)
                && !(call.isA(SqlKind.CAST) && !SqlTypeUtil.isIntType(call.getType()))
                && !call.isA(Set.of(SqlKind.EXTRACT, SqlKind.CASE, SqlKind.COALESCE)));
  }

  private static @Nullable RelNode query(RelNode rel, @Nullable RemoteCounts counts) {
    RemoteDatabase database = RemoteDatabase.of(rel);
    String sql = database == null || Origins.givesKeys(rel) ? null : database.explain(rel);
    if (database == null || sql == null) {
      return null;
    }
    ImmutableMap.Builder<String, Object> terms = ImmutableMap.builder();
    terms.put("sql", sql.replace('\n', ' '));
    if (counts != null) {
      terms.put("counts", requireNonNull(database.explain(counts.plan())).replace('\n', ' '));
    }
    RemoteRows rows =
        context ->
            new AbstractEnumerable<>() {
              @Override
              public Enumerator<@Nullable Object[]> enumerator() {
                return database.run(
                    rel, RemoteDatabase.parameters(rel, context), new ExecutionStop(context));
              }
            };
    return new EnumerableDatabaseQuery(rel, rows, terms.buildOrThrow());
  }
}
