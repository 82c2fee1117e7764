package org.joinsample.internal.planner.enumerable;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableNestedLoopJoin;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.EnumerableRules;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.function.Function2;
import org.apache.calcite.linq4j.function.Predicate2;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.GotoStatement;
import org.apache.calcite.linq4j.tree.MethodCallExpression;
import org.apache.calcite.linq4j.tree.Types;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterRule;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.joinsample.internal.operators.LoopJoin;

/**
 * A nested loop. Calcite's own collects the whole result of a RIGHT or FULL join in a list, with
 * the unmatched rows in an order that differs from run to run, and only once if they are the same
 * object.
 */
public final class EnumerableLoopJoin extends Join implements EnumerableRel {
  private static final Method JOIN =
      Types.lookupMethod(
          LoopJoin.class,
          "of",
          Enumerable.class,
          Enumerable.class,
          Predicate2.class,
          Function2.class,
          boolean.class,
          boolean.class,
          DataContext.class);

  private EnumerableLoopJoin(
      RelNode left,
      RelNode right,
      RexNode condition,
      Set<CorrelationId> variables,
      JoinRelType type) {
    super(
        left.getCluster(),
        left.getCluster().traitSetOf(EnumerableConvention.INSTANCE),
        List.of(),
        left,
        right,
        condition,
        variables,
        type);
  }

  /**
   * Implements a join over enumerable inputs: by a hash table if it has keys, and else by a loop.
   */
  public static RelNode implement(Join join, List<RelNode> inputs) {
    ConverterRule stock = (ConverterRule) EnumerableRules.ENUMERABLE_JOIN_RULE;
    return join.analyzeCondition().leftKeys.isEmpty()
            && join.getJoinType().projectsRight()
            && join.getJoinType() != JoinRelType.LEFT_MARK
        ? new EnumerableLoopJoin(
            inputs.get(0),
            inputs.get(1),
            join.getCondition(),
            join.getVariablesSet(),
            join.getJoinType())
        : requireNonNull(stock.convert(join.copy(join.getTraitSet(), inputs)));
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    // Calcite keeps its code generator for conditions and joined rows to itself. So its own
    // operator
    // generates the call, and only the method is exchanged.
    Result stock =
        EnumerableNestedLoopJoin.create(left, right, condition, variablesSet, joinType)
            .implement(implementor, prefer);
    List<org.apache.calcite.linq4j.tree.Statement> statements =
        new ArrayList<>(stock.block.statements);
    MethodCallExpression call =
        (MethodCallExpression) requireNonNull(((GotoStatement) Util.last(statements)).expression);
    List<Expression> arguments = new ArrayList<>(call.expressions.subList(0, 4));
    arguments.add(Expressions.constant(joinType.generatesNullsOnLeft()));
    arguments.add(Expressions.constant(joinType.generatesNullsOnRight()));
    arguments.add(DataContext.ROOT);
    statements.set(
        statements.size() - 1, Expressions.return_(null, Expressions.call(JOIN, arguments)));
    return implementor.result(stock.physType, Expressions.block(statements));
  }

  @Override
  public Join copy(
      RelTraitSet traits,
      RexNode condition,
      RelNode left,
      RelNode right,
      JoinRelType type,
      boolean semiJoinDone) {
    return new EnumerableLoopJoin(left, right, condition, variablesSet, type);
  }

  /** Dearer than a hash join over the same inputs, which the planner may yet find. */
  @Override
  public RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery mq) {
    return planner
        .getCostFactory()
        .makeCost(10 * (mq.getRowCount(left) + 10) * (mq.getRowCount(right) + 10), 0, 0);
  }
}
