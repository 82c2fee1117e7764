package org.joinsample.internal.remote.lower;

import static org.joinsample.internal.remote.lower.Expr.col;
import static org.joinsample.internal.remote.lower.Expr.real;
import static org.joinsample.internal.remote.lower.Expr.when;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.validate.SqlUserDefinedAggFunction;
import org.apache.calcite.util.Util;
import org.joinsample.ErrorCode;
import org.joinsample.internal.algorithm.estimate.Estimator;
import org.joinsample.internal.planner.enumerable.EstimateAggregate;
import org.joinsample.internal.planner.rel.JoinSample;
import org.jspecify.annotations.Nullable;

/** Rewrites an aggregate with estimates to plain sums over a lowered sample. */
final class Estimates {
  private final Project arguments;
  private final JoinSample sample;
  private final Aggregate aggregate;
  private final Sums sums;

  private Estimates(Aggregate aggregate, Project arguments, JoinSample sample, RelNode lowered) {
    this.aggregate = aggregate;
    this.arguments = arguments;
    this.sample = sample;
    // The arguments keep their places, so the other aggregate calls and the keys stay valid.
    Map<String, Expr> columns = new LinkedHashMap<>();
    for (RexNode value : arguments.getProjects()) {
      boolean design = value instanceof RexInputRef ref && ref.getIndex() > sample.visibleColumns();
      columns.put(argument(columns.size()), design ? real(0) : Expr.of(value));
    }
    Util.skip(lowered.getRowType().getFieldNames(), sample.visibleColumns())
        .forEach(name -> columns.put(name, col(name)));
    this.sums =
        new Sums(
            new Relation(lowered, Set.of()).project(columns),
            aggregate.getGroupSet().asList().stream().map(Estimates::argument).toList());
  }

  static boolean areIn(Aggregate aggregate) {
    return aggregate.getAggCallList().stream().anyMatch(call -> estimateOf(call) != null);
  }

  static RelNode lower(Aggregate aggregate, Project arguments, JoinSample sample, RelNode lowered) {
    return new Estimates(aggregate, arguments, sample, lowered).lower();
  }

  private RelNode lower() {
    List<Expr> results = new ArrayList<>(Expr.cols(sums.group()));
    for (AggregateCall call : aggregate.getAggCallList()) {
      EstimateAggregate estimate = estimateOf(call);
      results.add(estimate == null ? sums.keep(call) : estimate(estimate, call));
    }
    RelNode totals = sums.aggregate(aggregate);
    RexBuilder builder = totals.getCluster().getRexBuilder();
    List<RexNode> values = results.stream().map(e -> e.bind(builder, totals.getRowType())).toList();
    RelDataType type = aggregate.getRowType();
    RelNode named =
        LogicalProject.create(totals, List.of(), values, type.getFieldNames(), Set.of());
    return new Relation(named, Set.of()).typedAs(type.getFieldList());
  }

  private Expr estimate(EstimateAggregate estimate, AggregateCall call) {
    Estimator.Statistic statistic = estimate.statistic();
    Expr given = col(argument(call.getArgList().get(0)));
    Expr counts = given.isPresent();
    if (call.hasFilter()) {
      counts = counts.and(col(argument(call.filterArg)));
    }
    Expr one = sums.perRow(when(counts, real(1)));
    Expr value =
        statistic == Estimator.Statistic.COUNT ? one : sums.perRow(when(counts, given.asDouble()));
    Expr weight = col(Columns.WEIGHT);
    if (!estimate.margin()) {
      Expr total = sums.sum(value.times(weight));
      return switch (statistic) {
        case COUNT -> total.orElse(real(0));
        case SUM -> total;
        case AVG -> total.over(sums.sum(one.times(weight)));
      };
    }
    if (aggregate.getGroupType() != Aggregate.Group.SIMPLE) {
      throw ErrorCode.NOT_TRANSLATABLE.exception("a margin is used with grouping sets");
    }
    RexNode level = arguments.getProjects().get(call.getArgList().get(2));
    if (!(level instanceof RexLiteral literal)) {
      throw ErrorCode.NOT_TRANSLATABLE.exception("a confidence level is a ?; write the value");
    }
    if (statistic == Estimator.Statistic.AVG) {
      // A ratio varies as the total of its residuals does, over the count.
      Expr count = sums.perRow(one.times(weight).sumOver(sums.group()));
      Expr total = sums.perRow(value.times(weight).sumOver(sums.group()));
      value = sums.perRow(value.minus(total.over(count)).over(count));
    }
    Expr margin = new Margin(sample, sums, one, value).at(Estimator.level(literal.getValue()));
    return statistic == Estimator.Statistic.COUNT
        ? margin
        : when(sums.sum(one).isPresent(), margin);
  }

  private static @Nullable EstimateAggregate estimateOf(AggregateCall call) {
    return call.getAggregation() instanceof SqlUserDefinedAggFunction function
            && function.function instanceof EstimateAggregate estimate
        ? estimate
        : null;
  }

  private static String argument(int index) {
    return "argument" + index;
  }
}
