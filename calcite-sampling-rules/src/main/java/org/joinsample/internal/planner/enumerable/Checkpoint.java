package org.joinsample.internal.planner.enumerable;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableMergeJoin;
import org.apache.calcite.adapter.enumerable.EnumerableNestedLoopJoin;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.EnumerableSort;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.tree.BlockBuilder;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.Types;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.RepeatUnion;
import org.apache.calcite.rel.core.Uncollect;
import org.apache.calcite.rel.core.Window;
import org.joinsample.internal.planner.rel.JoinSample;
import org.joinsample.internal.planner.scan.ColumnarScan;
import org.joinsample.internal.runtime.memory.Resources;
import org.joinsample.internal.runtime.memory.Watched;

/**
 * Passes rows through, and stops a query that was cancelled or has timed out. Calcite's own
 * operators never look. It is added as code is generated, so EXPLAIN does not show it.
 */
public final class Checkpoint extends SingleRel implements EnumerableRel {
  private static final Method WATCH =
      Types.lookupMethod(Watched.class, "of", Enumerable.class, DataContext.class, Resources.class);

  private final boolean held;

  private Checkpoint(RelNode input, boolean held) {
    super(input.getCluster(), input.getTraitSet(), input);
    this.held = held;
  }

  /**
   * Puts a checkpoint after each source of rows and each operator that multiplies them. Where an
   * operator holds a whole input, that input is also held to the memory limit.
   */
  public static RelNode insert(RelNode plan) {
    if (!(plan instanceof EnumerableRel)
        || plan instanceof JoinSample
        || plan instanceof ColumnarScan) {
      return plan;
    }
    boolean source = plan.getInputs().stream().noneMatch(EnumerableRel.class::isInstance);
    List<RelNode> inputs = new ArrayList<>();
    for (RelNode input : plan.getInputs()) {
      boolean holds =
          plan instanceof Join
              ? inputs.size() == 1
                  && !(plan instanceof EnumerableMergeJoin
                      || plan instanceof EnumerableNestedLoopJoin)
              : plan instanceof EnumerableSort || plan instanceof Window;
      inputs.add(holds && !source ? new Checkpoint(insert(input), true) : insert(input));
    }
    RelNode copy = source ? plan : plan.copy(plan.getTraitSet(), inputs);
    boolean multiplies =
        plan instanceof Join
            || plan instanceof Correlate
            || plan instanceof RepeatUnion
            || plan instanceof Uncollect;
    return source || multiplies ? new Checkpoint(copy, false) : copy;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new Checkpoint(sole(inputs), held);
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    Result rows = implementor.visitChild(this, 0, (EnumerableRel) getInput(), prefer);
    BlockBuilder code = new BlockBuilder();
    Expression resources = implementor.stash(held ? Resources.of(this) : null, Resources.class);
    code.add(
        Expressions.return_(
            null,
            Expressions.call(WATCH, code.append("rows", rows.block), DataContext.ROOT, resources)));
    return implementor.result(rows.physType, code.toBlock());
  }
}
