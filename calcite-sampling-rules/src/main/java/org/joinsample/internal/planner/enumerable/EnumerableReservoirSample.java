package org.joinsample.internal.planner.enumerable;

import java.lang.reflect.Method;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.linq4j.function.Function0;
import org.apache.calcite.linq4j.tree.Types;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.joinsample.internal.algorithm.method.Reservoir;
import org.joinsample.internal.planner.rel.ReservoirSample;
import org.joinsample.internal.planner.rel.SampleClause;
import org.joinsample.internal.runtime.ReservoirPlan;

/** Runs the join into a {@link Reservoir}. Whatever the method, that is a simple random sample. */
public final class EnumerableReservoirSample extends ReservoirSample implements EnumerableRel {
  private static final Method RUN =
      Types.lookupMethod(
          ReservoirPlan.class,
          "run",
          DataContext.class,
          Object.class,
          Object.class,
          Function0.class);

  /** Creates one. */
  public EnumerableReservoirSample(RelNode join, SampleClause clause, String reason) {
    super(join.getCluster().traitSetOf(EnumerableConvention.INSTANCE), join, clause, reason);
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new EnumerableReservoirSample(sole(inputs), clause(), reason());
  }

  @Override
  protected String algorithm() {
    return "runs the join into a reservoir; a simple random sample";
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    SampleCode code = new SampleCode(implementor, this);
    return code.call(
        implementor.stash(new ReservoirPlan(code.clausePlan()), ReservoirPlan.class),
        RUN,
        code.rows(0));
  }
}
