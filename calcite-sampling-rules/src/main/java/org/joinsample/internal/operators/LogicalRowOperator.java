package org.joinsample.internal.operators;

import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterRule;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;

/** A {@link RowOperator} before planning. It brings its own rule to any planner. */
public final class LogicalRowOperator extends RowOperator {
  private static final RelOptRule RULE = new ToEnumerable();

  /** Creates a node. */
  public LogicalRowOperator(
      List<RelNode> inputs, RelDataType rowType, RowOperation operation, List<RexNode> arguments) {
    super(Convention.NONE, inputs, rowType, operation, arguments);
  }

  /** Creates a node whose rows are some of its input's. */
  public static RelNode over(RelNode input, RowOperation operation, List<RexNode> arguments) {
    return new LogicalRowOperator(List.of(input), input.getRowType(), operation, arguments);
  }

  @Override
  RowOperator with(List<RelNode> newInputs, List<RexNode> newArguments) {
    return new LogicalRowOperator(newInputs, getRowType(), operation, newArguments);
  }

  @Override
  public void register(RelOptPlanner planner) {
    planner.addRule(RULE);
  }

  /** Converts the node and its inputs. */
  private static final class ToEnumerable extends ConverterRule {
    ToEnumerable() {
      super(
          Config.INSTANCE.withConversion(
              LogicalRowOperator.class,
              Convention.NONE,
              EnumerableConvention.INSTANCE,
              "EnumerableRowOperatorRule"));
    }

    @Override
    public RelNode convert(RelNode rel) {
      RowOperator node = (RowOperator) rel;
      RelTraitSet traits = rel.getCluster().traitSetOf(EnumerableConvention.INSTANCE);
      return new EnumerableRowOperator(
          rel.getInputs().stream().map(input -> convert(input, traits)).toList(),
          rel.getRowType(),
          node.operation,
          node.arguments);
    }
  }
}
