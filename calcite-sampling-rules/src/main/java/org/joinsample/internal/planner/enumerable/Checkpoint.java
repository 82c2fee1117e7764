package org.joinsample.internal.planner.enumerable;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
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
import org.apache.calcite.linq4j.tree.ParameterExpression;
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
import org.joinsample.internal.runtime.memory.EndingRows;
import org.joinsample.internal.runtime.memory.HeldMemory;
import org.joinsample.internal.runtime.memory.Resources;
import org.joinsample.internal.runtime.memory.StoppableRows;

/**
 * Passes rows through, and stops a query that was cancelled or has timed out. Calcite's own
 * operators never check. It is added as code is generated, so EXPLAIN does not show it.
 *
 * <p>An operator that keeps a whole input gets one beneath it, which reserves the memory, and one
 * above it, which gives that back when the operator's rows end.
 */
public final class Checkpoint extends SingleRel implements EnumerableRel {
  private static final Method STOPPABLE =
      Types.lookupMethod(
          StoppableRows.class,
          "of",
          Enumerable.class,
          DataContext.class,
          HeldMemory.Reservation.class);
  private static final Method RESERVATION =
      Types.lookupMethod(HeldMemory.class, "reservation", DataContext.class, Resources.class);
  private static final Method RELEASING =
      Types.lookupMethod(
          EndingRows.class, "releasing", Enumerable.class, HeldMemory.Reservation.class);

  private enum Role {
    STOPS,
    RESERVES,
    RELEASES
  }

  private final Role role;

  /** The generated variable that the two checkpoints of one operator share. */
  private final ParameterExpression reservation;

  private Checkpoint(RelNode input, Role role, ParameterExpression reservation) {
    super(input.getCluster(), input.getTraitSet(), input);
    this.role = role;
    this.reservation = reservation;
  }

  /**
   * Puts a checkpoint after each source of rows and each operator that multiplies or keeps them.
   */
  public static RelNode insert(RelNode plan) {
    if (!(plan instanceof EnumerableRel)
        || plan instanceof JoinSample
        || plan instanceof ColumnarScan) {
      return plan;
    }
    ParameterExpression reservation =
        Expressions.parameter(HeldMemory.Reservation.class, "held" + ordinal(plan));
    if (plan.getInputs().stream().noneMatch(EnumerableRel.class::isInstance)) {
      return new Checkpoint(plan, Role.STOPS, reservation);
    }
    int kept = keptInput(plan);
    List<RelNode> inputs = new ArrayList<>();
    for (RelNode input : plan.getInputs()) {
      inputs.add(
          inputs.size() == kept
              ? new Checkpoint(insert(input), Role.RESERVES, reservation)
              : insert(input));
    }
    RelNode copy = plan.copy(plan.getTraitSet(), inputs);
    boolean multiplies =
        plan instanceof Join
            || plan instanceof Correlate
            || plan instanceof RepeatUnion
            || plan instanceof Uncollect;
    return kept >= 0 || multiplies
        ? new Checkpoint(copy, kept >= 0 ? Role.RELEASES : Role.STOPS, reservation)
        : copy;
  }

  /**
   * Returns a number that no node beneath this one has, and that is the same for the same query.
   */
  private static int ordinal(RelNode plan) {
    return 1 + plan.getInputs().stream().mapToInt(Checkpoint::ordinal).sum();
  }

  private static int keptInput(RelNode plan) {
    if (plan instanceof Join) {
      return plan instanceof EnumerableMergeJoin || plan instanceof EnumerableNestedLoopJoin
          ? -1
          : 1;
    }
    return plan instanceof EnumerableSort || plan instanceof Window ? 0 : -1;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new Checkpoint(sole(inputs), role, reservation);
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    Result input = implementor.visitChild(this, 0, (EnumerableRel) getInput(), prefer);
    BlockBuilder code = new BlockBuilder();
    if (role == Role.RELEASES) {
      code.add(
          Expressions.declare(
              Modifier.FINAL,
              reservation,
              Expressions.call(
                  RESERVATION,
                  DataContext.ROOT,
                  implementor.stash(Resources.of(this), Resources.class))));
    }
    Expression rows = code.append("rows", input.block);
    code.add(
        Expressions.return_(
            null,
            Expressions.call(
                STOPPABLE,
                role == Role.RELEASES ? Expressions.call(RELEASING, rows, reservation) : rows,
                DataContext.ROOT,
                role == Role.RESERVES
                    ? reservation
                    : Expressions.constant(null, HeldMemory.Reservation.class))));
    return implementor.result(input.physType, code.toBlock());
  }
}
