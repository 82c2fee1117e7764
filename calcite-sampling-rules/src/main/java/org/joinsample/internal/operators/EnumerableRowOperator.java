package org.joinsample.internal.operators;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.JavaRowFormat;
import org.apache.calcite.adapter.enumerable.PhysType;
import org.apache.calcite.adapter.enumerable.PhysTypeImpl;
import org.apache.calcite.adapter.enumerable.RexToLixTranslator;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.function.Function0;
import org.apache.calcite.linq4j.tree.BlockBuilder;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.Types;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexProgram;
import org.apache.calcite.util.BuiltInMethod;
import org.joinsample.internal.runtime.memory.EndingRows;
import org.joinsample.internal.runtime.memory.HeldMemory;
import org.joinsample.internal.runtime.memory.Resources;
import org.jspecify.annotations.Nullable;

/** A {@link RowOperator} that generates one call to its operation. */
public final class EnumerableRowOperator extends RowOperator implements EnumerableRel {
  private static final Method RUN =
      Types.lookupMethod(
          EnumerableRowOperator.class,
          "run",
          RowOperation.class,
          DataContext.class,
          Resources.class,
          Object[].class,
          Object[].class);

  /** Creates a node. */
  public EnumerableRowOperator(
      List<RelNode> inputs, RelDataType rowType, RowOperation operation, List<RexNode> arguments) {
    super(EnumerableConvention.INSTANCE, inputs, rowType, operation, arguments);
  }

  /** Runs an operation. Generated code calls this, with a function for each input's rows. */
  @SuppressWarnings("unchecked") // Generated code has no type arguments.
  public static Enumerable<@Nullable Object[]> run(
      RowOperation operation,
      DataContext execution,
      Resources resources,
      @Nullable Object[] arguments,
      Object[] inputs) {
    HeldMemory.Reservation held = HeldMemory.reservation(execution, resources);
    return EndingRows.releasing(
        operation.run(
            new RowOperation.Invocation(
                execution,
                resources,
                held,
                Arrays.asList(arguments),
                Arrays.stream(inputs)
                    .map(input -> (Function0<Enumerable<@Nullable Object[]>>) input)
                    .toList())),
        held);
  }

  @Override
  RowOperator with(List<RelNode> newInputs, List<RexNode> newArguments) {
    return new EnumerableRowOperator(newInputs, getRowType(), operation, newArguments);
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    List<Expression> inputs =
        getInputs().stream().map(input -> ArrayRows.supplier(implementor, input)).toList();
    BlockBuilder code = new BlockBuilder();
    JavaTypeFactory types = implementor.getTypeFactory();
    List<Expression> values =
        RexToLixTranslator.translateProjects(
            RexProgram.create(
                types.builder().build(),
                arguments,
                null,
                (List<String>) null,
                getCluster().getRexBuilder()),
            types,
            implementor.getConformance(),
            code,
            null,
            null,
            DataContext.ROOT,
            new RexToLixTranslator.InputGetterImpl(Map.of()),
            implementor::getCorrelVariableGetter);
    Expression rows =
        Expressions.call(
            RUN,
            implementor.stash(operation, RowOperation.class),
            DataContext.ROOT,
            implementor.stash(Resources.of(this), Resources.class),
            Expressions.newArrayInit(Object.class, values.stream().map(Expressions::box).toList()),
            Expressions.newArrayInit(Object.class, inputs));
    PhysType type = PhysTypeImpl.of(types, getRowType(), JavaRowFormat.ARRAY);
    boolean scalar = type.getFormat() == JavaRowFormat.SCALAR;
    code.add(
        Expressions.return_(
            null, scalar ? Expressions.call(BuiltInMethod.SLICE0.method, rows) : rows));
    return implementor.result(type, code.toBlock());
  }
}
