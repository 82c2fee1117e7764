package org.joinsample.internal.remote.jdbc;

import com.google.common.base.Joiner;
import com.google.common.collect.ImmutableMap;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableModify;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.ImmutableIntList;
import org.apache.calcite.util.Util;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.operators.RowOperator;
import org.joinsample.internal.planner.rel.GraphSample;
import org.joinsample.internal.planner.rel.JoinSample;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.planner.scan.ColumnarScan;
import org.joinsample.internal.planner.scan.SqlTable;
import org.joinsample.internal.remote.sql.QueryWriter;
import org.joinsample.internal.runtime.memory.ExecutionStop;
import org.joinsample.internal.runtime.memory.Resources;
import org.jspecify.annotations.Nullable;

/**
 * Gives the filters, aggregates and plain joins on file tables to the DuckDB that holds them.
 *
 * <p>A seed picks rows by their order. So in a query with a sample or a random function DuckDB gets
 * only the parts whose order is fixed: a scan, or an aggregate that is sorted by its keys.
 */
public final class FileQueries {
  private final boolean keepsOrder;

  private FileQueries(boolean keepsOrder) {
    this.keepsOrder = keepsOrder;
  }

  /** Rewrites a logical plan whose columns are pruned and whose joins have their conditions. */
  public static RelNode push(RelNode root) {
    boolean applies =
        Resources.of(root).pushDown()
            && !(root instanceof TableModify)
            && Plans.anyNode(root, node -> node instanceof ColumnarScan && DuckDbAgrees.on(node));
    return applies
        ? new FileQueries(
                Plans.anyNode(root, JoinSample.class::isInstance) || Plans.hasRandomRows(root))
            .rewrite(Plans.rewrite(root, FileQueries::pruned))
        : root;
  }

  /** Tells a scan of the filter above it, as the planner would if we ran both. */
  private static RelNode pruned(RelNode node) {
    return node instanceof Filter filter
            && filter.getInput() instanceof ColumnarScan scan
            && scan.canPrune()
        ? filter.copy(filter.getTraitSet(), List.of(scan.prune(filter.getCondition())))
        : node;
  }

  private RelNode rewrite(RelNode written) {
    if (written instanceof GraphSample) {
      // A sample reads a table that is only filtered by itself, and fetches from it by position.
      return Plans.withInputs(written, input -> QueryWriter.isScan(input) ? input : rewrite(input));
    }
    RelNode ready = prepared(written);
    if (runs(ready) && saves(ready) && (!keepsOrder || QueryWriter.isScan(ready))) {
      return query(written, ready);
    }
    if (ready instanceof Aggregate aggregate
        && runs(ready)
        && aggregate.getAggCallList().stream()
            .noneMatch(call -> SqlTypeUtil.isApproximateNumeric(call.getType()))) {
      return query(
          written,
          aggregate.getGroupCount() == 0
              ? ready
              : LogicalSort.create(
                  ready,
                  RelCollations.of(ImmutableIntList.identity(aggregate.getGroupCount())),
                  null,
                  null));
    }
    RelNode split = PlainQueries.split(written, part -> runs(prepared(part)));
    return Plans.withInputs(split, this::rewrite);
  }

  /**
   * Returns a plan with the constant dates in its filters computed, since intervals are not sent.
   */
  private static RelNode prepared(RelNode plan) {
    if (Plans.anyNode(plan, node -> node instanceof JoinSample || node instanceof RowOperator)) {
      return plan;
    }
    RexBuilder builder = plan.getCluster().getRexBuilder();
    RexShuttle constants =
        new RexShuttle() {
          @Override
          public RexNode visitCall(RexCall call) {
            boolean constant =
                !Plans.anyPart(
                    call,
                    part ->
                        !(part instanceof RexLiteral)
                            && !(part instanceof RexCall inner
                                && !(inner instanceof RexOver)
                                && !(inner instanceof RexSubQuery)
                                && inner.getOperator().isDeterministic()
                                && !inner.getOperator().isDynamicFunction()));
            if (!constant || !SqlTypeUtil.isDatetime(call.getType())) {
              return super.visitCall(call);
            }
            List<RexNode> reduced = new ArrayList<>();
            Util.first(plan.getCluster().getPlanner().getExecutor(), RexUtil.EXECUTOR)
                .reduce(builder, List.of(call), reduced);
            return reduced.get(0) instanceof RexLiteral ? reduced.get(0) : call;
          }
        };
    return Plans.rewrite(plan, node -> node instanceof Filter ? node.accept(constants) : node);
  }

  private static boolean runs(RelNode plan) {
    if (Plans.anyNode(plan, node -> !DuckDbAgrees.on(node))
        || Plans.anyExpression(plan, RexCorrelVariable.class::isInstance)) {
      return false;
    }
    try {
      text(plan);
      return true;
    } catch (JoinSampleException e) {
      if (e.code() != ErrorCode.NOT_TRANSLATABLE) {
        throw e;
      }
      return false;
    }
  }

  /** Whole columns are read faster by our own scan, which may find them on the heap. */
  private static boolean saves(RelNode plan) {
    return Plans.anyNode(
        plan,
        node ->
            node instanceof Filter
                || node instanceof Aggregate
                || node instanceof Join
                || (node instanceof Sort sort && !sort.getCollation().getKeys().isEmpty()));
  }

  private static String text(RelNode plan) {
    return QueryWriter.writeOverFiles(
        plan,
        scan ->
            Util.last(scan.getTable().getQualifiedName())
                + (scan.opener().parts().conditions().isEmpty()
                    ? ""
                    : " (parts=[" + scan.opener().parts() + "])"),
        parameter -> null);
  }

  private static RelNode query(RelNode written, RelNode plan) {
    List<ColumnarScan> scans = new ArrayList<>();
    Plans.anyNode(plan, node -> node instanceof ColumnarScan scan && !scans.add(scan));
    List<SqlTable> tables =
        scans.stream().map(scan -> (SqlTable) scan.opener().table()).distinct().toList();
    RemoteRows rows =
        execution ->
            new AbstractEnumerable<>() {
              @Override
              public Enumerator<@Nullable Object[]> enumerator() {
                StopCheck stop = new ExecutionStop(execution);
                String sql =
                    QueryWriter.writeOverFiles(
                        plan,
                        scan -> relation(scan.opener().within(execution), stop),
                        RemoteDatabase.parameters(plan, execution));
                return tables
                    .get(0)
                    .engine()
                    .run(sql, plan.getRowType(), Joiner.on(" or ").join(tables), stop);
              }
            };
    return new EnumerableDatabaseQuery(
        written, rows, ImmutableMap.of("sql", text(plan).replace('\n', ' ')));
  }

  private static String relation(ColumnarScan.Opener opener, StopCheck stop) {
    return ((SqlTable) opener.table()).relation(opener.rowType(), opener.parts(), stop);
  }
}
