package org.joinsample.internal.compat;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.adapter.enumerable.EnumerableHashJoin;
import org.apache.calcite.adapter.enumerable.EnumerableMergeJoin;
import org.apache.calcite.plan.RelOptSamplingParameters;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sample;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.joinsample.ErrorCode;
import org.joinsample.internal.functions.JavaFunction;
import org.joinsample.internal.operators.Barrier;
import org.joinsample.internal.operators.EnumerableRowOperator;
import org.joinsample.internal.operators.LogicalRowOperator;
import org.joinsample.internal.operators.RowOperation;
import org.joinsample.internal.operators.RowOperator;
import org.joinsample.internal.operators.Spool;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.values.Randoms;

/**
 * Gives an expression that is not deterministic one value for each row. Calcite takes two calls of
 * RAND for one, copies a call into each filter and expression that reads its column, evaluates a
 * CTE for each reader, and keeps the state of a seeded call from one execution to the next.
 */
final class RandomValues {
  private RandomValues() {}

  /** Returns a call of RAND or RAND_INTEGER as one that only calls with the same site equal. */
  static RexNode distinct(RexCall call, int site, RexBuilder builder) {
    boolean integer = SqlTypeUtil.isIntType(call.getType());
    boolean seeded = call.operandCount() > (integer ? 1 : 0);
    List<RexNode> operands = new ArrayList<>(call.getOperands());
    operands.add(0, builder.makeExactLiteral(BigDecimal.valueOf(site)));
    String method = "random" + (seeded ? "Seeded" : "") + (integer ? "Integer" : "");
    return JavaFunction.call(
        builder, call.getType(), Randoms.class, method, operands.toArray(RexNode[]::new));
  }

  /**
   * Makes TABLESAMPLE BERNOULLI a filter, and keeps the rows of each random sub-query, which
   * Calcite may read twice. The rows of a CTE with one reader need not be kept.
   */
  static RelNode prepare(RelNode plan) {
    Multiset<RowOperation> readers = HashMultiset.create();
    Plans.anyNode(
        plan, node -> node instanceof RowOperator operator && !readers.add(operator.operation()));
    RexShuttle spoolSubQueries =
        Plans.inSubQueries(
            query ->
                Plans.hasRandomRows(query) && !Plans.variesWithinExecution(query)
                    ? LogicalRowOperator.over(query, new Spool(query.getCluster()), List.of())
                    : query);
    return Plans.rewriteAll(
        plan,
        node -> {
          if (node instanceof RowOperator cte && cte.operation() instanceof Spool) {
            return shared(cte, readers.count(cte.operation()));
          }
          return node instanceof Sample sample && sample.getSamplingParameters().isBernoulli()
              ? bernoulli(sample)
              : node.accept(spoolSubQueries);
        });
  }

  private static RelNode shared(RowOperator cte, int readers) {
    if (readers > 1 && Plans.variesWithinExecution(cte)) {
      throw ErrorCode.UNSUPPORTED_QUERY.exception(
          "A random CTE that reads an outer query's row and is read twice",
          "read it once, or move it out of the sub-query");
    }
    return readers > 1 ? cte : cte.getInput(0);
  }

  private static RelNode bernoulli(Sample sample) {
    RexBuilder builder = sample.getCluster().getRexBuilder();
    RelOptSamplingParameters coin = sample.getSamplingParameters();
    List<RexNode> seed =
        coin.isRepeatable()
            ? List.of(builder.makeExactLiteral(BigDecimal.valueOf(coin.getRepeatableSeed())))
            : List.of();
    RexNode draw =
        distinct(
            (RexCall) builder.makeCall(SqlStdOperatorTable.RAND, seed),
            sample.getCluster().createCorrel().getId(),
            builder);
    return LogicalFilter.create(
        sample.getInput(),
        builder.makeCall(
            SqlStdOperatorTable.LESS_THAN, draw, builder.makeApproxLiteral(coin.sampleRate)));
  }

  /** Computes a node's random calls as columns of its input, behind a fence. */
  static RelNode fence(RelNode node) {
    if (!Plans.anyOwnExpression(node, Plans::isRandom)) {
      return node;
    } else if (node instanceof Join join) {
      return anchored(join);
    } else if (!(node instanceof Project || node instanceof Filter)) {
      return node;
    }
    RelNode input = node.getInput(0);
    List<RexNode> calls = new ArrayList<>();
    RexShuttle toColumns =
        replacingRandom(
            call -> {
              if (!calls.contains(call)) {
                calls.add(call);
              }
              return new RexInputRef(
                  input.getRowType().getFieldCount() + calls.indexOf(call), call.getType());
            });
    if (node instanceof Project project) {
      List<RexNode> columns = toColumns.apply(project.getProjects());
      return project.copy(
          project.getTraitSet(), fenced(input, calls), columns, project.getRowType());
    }
    RexNode condition = toColumns.apply(((Filter) node).getCondition());
    return Plans.leading(LogicalFilter.create(fenced(input, calls), condition), node.getRowType());
  }

  private static RelNode fenced(RelNode input, List<RexNode> calls) {
    return LogicalRowOperator.over(Plans.append(input, calls), Barrier.FENCE, List.of());
  }

  /** A call in an outer join's ON is drawn for each pair. It stays there if it reads both sides. */
  private static RelNode anchored(Join join) {
    RexBuilder builder = join.getCluster().getRexBuilder();
    RelDataType right = join.getRight().getRowType().getFieldList().get(0).getType();
    return join.accept(
        replacingRandom(
            call ->
                JavaFunction.call(
                    builder,
                    call.getType(),
                    Randoms.class,
                    "perPair",
                    call,
                    builder.makeInputRef(join.getLeft(), 0),
                    builder.makeInputRef(right, join.getLeft().getRowType().getFieldCount()))));
  }

  private static RexShuttle replacingRandom(UnaryOperator<RexNode> replacement) {
    return new RexShuttle() {
      @Override
      public RexNode visitCall(RexCall call) {
        return Plans.isRandom(call) && !RexOver.containsOver(call)
            ? replacement.apply(call)
            : super.visitCall(call);
      }
    };
  }

  /** A nested loop reads its right input again for each left row, so random rows are kept. */
  static RelNode buffered(RelNode node) {
    if (!(node instanceof Join join)
        || node instanceof EnumerableHashJoin
        || node instanceof EnumerableMergeJoin
        || !Plans.hasRandomRows(join.getRight())) {
      return node;
    }
    RelNode right =
        new EnumerableRowOperator(
            List.of(join.getRight()), join.getRight().getRowType(), Barrier.BUFFER, List.of());
    return join.copy(join.getTraitSet(), List.of(join.getLeft(), right));
  }
}
