package org.joinsample.internal.planner.rules;

import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.plan.RelOptCostImpl;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.plan.hep.HepMatchOrder;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.core.TableModify;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql2rel.RelDecorrelator;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;
import org.apache.calcite.util.Util;
import org.joinsample.internal.compat.CompatPlanner;
import org.joinsample.internal.planner.rel.JoinSample;
import org.joinsample.internal.planner.rel.OrderedJoin;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.remote.compare.KeyMarks;
import org.joinsample.internal.remote.jdbc.FileQueries;
import org.joinsample.internal.remote.jdbc.PushDown;

/** The phases that plan a query with samples in it. */
public final class SamplePrograms {
  private SamplePrograms() {}

  /** Returns whether a plan has a sample, in a sub-query or elsewhere. */
  public static boolean hasSample(RelNode rel) {
    return Plans.anyNode(rel, JoinSample.class::isInstance);
  }

  /**
   * Fuses every sample with its join. This must come before sub-queries are rewritten to joins, and
   * before columns are pruned: both blur which inputs the user joined.
   */
  public static RelNode fuse(RelNode root) {
    if (!hasSample(root)) {
      return root;
    }
    RexShuttle subQueries = Plans.inSubQueries(SamplePrograms::fuse);
    HepProgram program =
        HepProgram.builder()
            .addMatchOrder(HepMatchOrder.BOTTOM_UP)
            .addRuleInstance(SampleRules.FUSE)
            .build();
    HepPlanner planner = new HepPlanner(program, null, true, null, RelOptCostImpl.FACTORY);
    planner.setRoot(Plans.rewrite(root, node -> node.accept(subQueries)));
    return planner.findBestExp();
  }

  /**
   * Returns Calcite's standard program, preceded by the phases that samples need. Under our own
   * planner, and only there, it also has the phases of the workarounds.
   */
  public static Program standard() {
    return (planner, rel, traits, materializations, lattices) -> {
      CompatPlanner compat = planner instanceof CompatPlanner ours ? ours : null;
      if (compat == null && !hasSample(rel)) {
        return Programs.standard().run(planner, rel, traits, materializations, lattices);
      }
      SampleRules.ENUMERABLE.forEach(planner::addRule);
      RelNode marked = rel instanceof TableModify ? rel : KeyMarks.mark(rel);
      RelTraitSet wanted =
          KeyMarks.sortsByKeys(marked) ? traits.replace(RelCollations.EMPTY) : traits;
      RelNode plan = fuse(Util.first(PushDown.withSubQueries(marked), marked));
      PushDown pushDown = PushDown.survey(plan);
      plan = compat == null ? plan : compat.beforeSubQueries(plan);
      plan =
          Programs.subQuery(DefaultRelMetadataProvider.INSTANCE)
              .run(planner, plan, traits, materializations, lattices);
      plan =
          Programs.measure(DefaultRelMetadataProvider.INSTANCE)
              .run(planner, decorrelate(planner, plan), traits, materializations, lattices);
      plan = pushDown.apply(SampleFieldTrimmer.trimAll(plan));
      plan =
          compat == null
              ? pinColumns(plan)
              : keepUnmatchedRows(FileQueries.push(compat.afterPruning(plan)));
      // The standard program cannot start from a root that is physical already.
      plan = plan instanceof EnumerableRel ? Plans.projected(plan) : plan;
      return Programs.standard(false)
          .run(planner, fixJoinOrder(plan), wanted, materializations, lattices);
    };
  }

  private static RelNode decorrelate(RelOptPlanner planner, RelNode rel) {
    CalciteConnectionConfig config =
        planner
            .getContext()
            .maybeUnwrap(CalciteConnectionConfig.class)
            .orElse(CalciteConnectionConfig.DEFAULT);
    return config.forceDecorrelate() && !config.topDownGeneralDecorrelationEnabled()
        ? RelDecorrelator.decorrelateQuery(
            rel, RelFactories.LOGICAL_BUILDER.create(rel.getCluster(), null))
        : rel;
  }

  /** Pruning drops needless projections, but the standard program tries to decorrelate again. */
  private static RelNode pinColumns(RelNode root) {
    if (!Plans.anyNode(root, Correlate.class::isInstance)) {
      return root;
    }
    return Plans.rewrite(
        root,
        node ->
            node instanceof JoinSample
                ? node.copy(
                    node.getTraitSet(), node.getInputs().stream().map(Plans::projected).toList())
                : node);
  }

  /** See {@link EnumerableLoopJoin}, which runs an {@link OrderedJoin} that has no keys. */
  private static RelNode keepUnmatchedRows(RelNode root) {
    return Plans.rewrite(
        root,
        node ->
            node instanceof LogicalJoin join && join.getJoinType().generatesNullsOnLeft()
                ? OrderedJoin.of(join)
                : node);
  }

  private static RelNode fixJoinOrder(RelNode root) {
    return Plans.rewrite(
        root,
        node ->
            node instanceof JoinSample
                ? Plans.rewrite(
                    node, below -> below instanceof LogicalJoin join ? OrderedJoin.of(join) : below)
                : node);
  }
}
