package org.joinsample.internal.planner.enumerable;

import com.google.common.collect.Lists;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.JavaRowFormat;
import org.apache.calcite.adapter.enumerable.PhysType;
import org.apache.calcite.adapter.enumerable.PhysTypeImpl;
import org.apache.calcite.adapter.enumerable.RexToLixTranslator;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.linq4j.tree.BlockBuilder;
import org.apache.calcite.linq4j.tree.Blocks;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.ParameterExpression;
import org.apache.calcite.plan.RelOptPredicateList;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexProgram;
import org.apache.calcite.rex.RexSimplify;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.rex.RexVisitorImpl;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.BuiltInMethod;
import org.joinsample.internal.columnar.RowFunction;
import org.joinsample.internal.columnar.Selection;
import org.joinsample.internal.compat.FineTimeImplementor;
import org.joinsample.internal.operators.ArrayRows;
import org.joinsample.internal.planner.rel.JoinSample;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.planner.rel.SampleClause;
import org.joinsample.internal.runtime.ClausePlan;
import org.joinsample.internal.runtime.ClauseState;
import org.joinsample.internal.runtime.memory.Resources;
import org.jspecify.annotations.Nullable;

/** Generates the pieces of code that a sample hands to its runtime. */
final class SampleCode {
  private final EnumerableRelImplementor implementor;
  private final JoinSample sample;

  SampleCode(EnumerableRelImplementor implementor, JoinSample sample) {
    this.implementor = implementor;
    this.sample = sample;
  }

  Resources resources() {
    return Resources.of(sample);
  }

  ClausePlan clausePlan() {
    SampleClause clause = sample.clause();

    ClauseState state =
        (ClauseState)
            implementor.map.computeIfAbsent(
                "joinsample.clause" + clause.id(), unused -> new ClauseState());
    return clause.compile(
        state,
        sample.getRowType().getFieldNames(),
        nesting(sample),
        Plans.variesWithinExecution(sample),
        resources());
  }

  private static int nesting(RelNode rel) {
    return rel.getInputs().stream()
        .mapToInt(input -> nesting(input) + (input instanceof JoinSample ? 1 : 0))
        .max()
        .orElse(0);
  }

  /** Returns a call of a plan's method with the context, the size, the seed and more arguments. */
  EnumerableRel.Result call(Expression plan, Method method, Expression... more) {
    List<Expression> arguments =
        Lists.newArrayList(
            DataContext.ROOT, value(sample.clause().size()), value(sample.clause().seed()));
    arguments.addAll(List.of(more));
    PhysType type =
        PhysTypeImpl.of(implementor.getTypeFactory(), sample.getRowType(), JavaRowFormat.ARRAY);
    return implementor.result(
        type, Blocks.toFunctionBlock(Expressions.call(plan, method, arguments)));
  }

  /** A parameter is passed on as it was set: a cast to its declared type would hide a fraction. */
  private Expression value(SampleClause.@Nullable Operand operand) {
    if (operand == null) {
      return Expressions.constant(null);
    }
    RexDynamicParam parameter = operand.parameter();
    if (parameter != null) {
      return Expressions.call(
          DataContext.ROOT,
          BuiltInMethod.DATA_CONTEXT_GET.method,
          Expressions.constant("?" + parameter.getIndex()));
    }
    return implementor.stash(operand.literal(), BigDecimal.class);
  }

  /** Returns a function that starts a new scan of an input, with its rows as arrays. */
  Expression rows(int input) {
    RelNode plan = sample.getInput(input);
    // The sample checks for cancellation between rows, so a scan without a filter needs no
    // checkpoint.

    boolean direct =
        (plan instanceof Calc calc && calc.getProgram().getCondition() == null
                ? calc.getInput()
                : plan)
            instanceof TableScan;
    return ArrayRows.supplier(implementor, direct ? plan : Checkpoint.insert(plan));
  }

  /** Returns a {@link RowFunction} that computes expressions, with Calcite's own semantics. */
  Expression function(List<RexNode> expressions) {
    if (expressions.stream()
        .allMatch(rex -> rex instanceof RexInputRef || RexUtil.isNullLiteral(rex, false))) {
      int[] fields =
          expressions.stream()
              .mapToInt(rex -> rex instanceof RexInputRef ref ? ref.getIndex() : -1)
              .toArray();
      return implementor.stash(new Selection(fields), RowFunction.class);
    }
    RexBuilder rexBuilder = sample.getCluster().getRexBuilder();
    JavaTypeFactory typeFactory = implementor.getTypeFactory();
    ParameterExpression row = Expressions.parameter(Object[].class, "sampleRow");
    BlockBuilder block = new BlockBuilder();

    RelDataType inputType = inputType(expressions);
    RexProgram program =
        RexProgram.create(inputType, expressions, null, (List<String>) null, rexBuilder)
            .normalize(
                rexBuilder,
                new RexSimplify(rexBuilder, RelOptPredicateList.EMPTY, RexUtil.EXECUTOR));
    PhysType input = PhysTypeImpl.of(typeFactory, inputType, JavaRowFormat.ARRAY, false);
    PhysType output =
        PhysTypeImpl.of(
            typeFactory,
            RexUtil.createStructType(typeFactory, expressions),
            JavaRowFormat.ARRAY,
            false);
    List<Expression> values =
        RexToLixTranslator.translateProjects(
            program,
            typeFactory,
            implementor.getConformance(),
            block,
            null,
            output,
            DataContext.ROOT,
            new RexToLixTranslator.InputGetterImpl(row, FineTimeImplementor.withoutCasts(input)),
            implementor::getCorrelVariableGetter);
    block.add(Expressions.return_(null, Expressions.newArrayInit(Object.class, values)));
    return ArrayRows.implementing(RowFunction.class, Object[].class, List.of(row), block);
  }

  /** Returns a row type in which each field that the expressions read has the type they expect. */
  private RelDataType inputType(List<RexNode> expressions) {
    NavigableMap<Integer, RelDataType> types = new TreeMap<>();
    new RexVisitorImpl<Boolean>(true) {
      @Override
      public Boolean visitInputRef(RexInputRef ref) {
        types.put(ref.getIndex(), ref.getType());
        return true;
      }
    }.visitEach(expressions);
    RelDataTypeFactory typeFactory = implementor.getTypeFactory();
    RelDataTypeFactory.Builder type = typeFactory.builder();
    for (int field = 0; !types.isEmpty() && field <= types.lastKey(); field++) {
      type.add("f" + field, types.getOrDefault(field, typeFactory.createSqlType(SqlTypeName.ANY)));
    }
    return type.build();
  }
}
