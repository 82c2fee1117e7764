package org.joinsample.internal.planner.enumerable;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.Types;
import org.apache.calcite.rel.RelNode;
import org.joinsample.internal.algorithm.method.Sampler;
import org.joinsample.internal.columnar.RowFunction;
import org.joinsample.internal.planner.rel.GraphSample;
import org.joinsample.internal.runtime.GraphPlan;
import org.joinsample.internal.runtime.InputPlan;

/** What the operators over a join graph have in common. */
public abstract class EnumerableGraphSample extends GraphSample implements EnumerableRel {
  private static final Method RUN =
      Types.lookupMethod(
          GraphPlan.class,
          "run",
          DataContext.class,
          Object.class,
          Object.class,
          Object[].class,
          RowFunction[].class,
          RowFunction[].class);

  EnumerableGraphSample(List<RelNode> inputs, Parts parts) {
    super(inputs.get(0).getCluster().traitSetOf(EnumerableConvention.INSTANCE), inputs, parts);
  }

  abstract Sampler sampler();

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    SampleCode code = new SampleCode(implementor, this);
    List<InputPlan> plans = new ArrayList<>();
    List<Expression> sources = new ArrayList<>();
    for (int input = 0; input < getInputs().size(); input++) {
      InputCode compiled = InputCode.of(code, this, input);
      plans.add(compiled.plan());
      sources.add(compiled.source());
    }
    List<Expression> paddedKeys = shape().paddedKeys().stream().map(code::function).toList();
    List<Expression> residuals =
        shape().residuals().stream().map(rex -> code.function(List.of(rex))).toList();
    GraphPlan plan = new GraphPlan(code.clausePlan(), shape().graph(), sampler(), plans);
    return code.call(
        implementor.stash(plan, GraphPlan.class),
        RUN,
        Expressions.newArrayInit(Object.class, sources),
        Expressions.newArrayInit(RowFunction.class, paddedKeys),
        Expressions.newArrayInit(RowFunction.class, residuals));
  }
}
