package org.joinsample.internal.planner.enumerable;

import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.adapter.enumerable.AggAddContext;
import org.apache.calcite.adapter.enumerable.AggContext;
import org.apache.calcite.adapter.enumerable.AggImplementor;
import org.apache.calcite.adapter.enumerable.AggResetContext;
import org.apache.calcite.adapter.enumerable.AggResultContext;
import org.apache.calcite.adapter.enumerable.EnumUtils;
import org.apache.calcite.adapter.enumerable.RexImpTable;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.Types;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.FunctionParameter;
import org.apache.calcite.schema.ImplementableAggFunction;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.internal.algorithm.estimate.Estimator;

/**
 * Implements an estimate or a margin for Calcite's own aggregate operator. The arguments are the
 * value, the sample's design column and the confidence level.
 */
public record EstimateAggregate(Estimator.Statistic statistic, boolean margin)
    implements ImplementableAggFunction, AggImplementor {
  private static final Method ADD =
      Types.lookupMethod(
          Estimator.class, "add", Object.class, Object.class, Object.class, boolean.class);

  @Override
  public RelDataType getReturnType(RelDataTypeFactory typeFactory) {
    boolean nullable = margin || statistic != Estimator.Statistic.COUNT;
    return typeFactory.createTypeWithNullability(
        typeFactory.createSqlType(SqlTypeName.DOUBLE), nullable);
  }

  @Override
  public List<FunctionParameter> getParameters() {
    return List.of();
  }

  @Override
  public AggImplementor getImplementor(boolean windowContext) {
    return this;
  }

  @Override
  public List<Type> getStateType(AggContext info) {
    return List.of(Estimator.class);
  }

  @Override
  public void implementReset(AggContext info, AggResetContext reset) {
    Expression fresh = Expressions.new_(Estimator.class, Expressions.constant(statistic));
    reset
        .currentBlock()
        .add(Expressions.statement(Expressions.assign(reset.accumulator().get(0), fresh)));
  }

  @Override
  public void implementAdd(AggContext info, AggAddContext add) {
    List<Expression> arguments = new ArrayList<>();
    add.arguments().forEach(argument -> arguments.add(Expressions.box(argument)));
    RexNode filter = add.rexFilterArgument();
    arguments.add(
        filter == null
            ? Expressions.constant(true)
            : add.rowTranslator().translateList(List.of(filter), RexImpTable.NullAs.FALSE).get(0));
    add.currentBlock()
        .add(Expressions.statement(Expressions.call(add.accumulator().get(0), ADD, arguments)));
  }

  @Override
  public Expression implementResult(AggContext info, AggResultContext result) {
    Expression value =
        Expressions.call(result.accumulator().get(0), margin ? "margin" : "estimate");
    return EnumUtils.convert(value, info.returnType());
  }
}
