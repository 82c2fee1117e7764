package org.joinsample.internal.compat;

import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRules;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterRule;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.joinsample.internal.aggregate.AggregateKind;
import org.joinsample.internal.functions.JavaAggregate;
import org.jspecify.annotations.Nullable;

/**
 * Takes the place of Calcite's rule for enumerable aggregates. Calcite sums in the type of the
 * result without a check, gets a variance from a sum of squares in the type of the argument, and
 * fails on an ordered aggregate with DISTINCT (CALCITE-5101), and drops NULLs from ARRAY_AGG. Those
 * calls get our code.
 */
final class ExactAggregateRule extends ConverterRule {
  ExactAggregateRule() {
    super(
        Config.INSTANCE.withConversion(
            LogicalAggregate.class,
            Convention.NONE,
            EnumerableConvention.INSTANCE,
            "ExactAggregateRule"));
  }

  /** Returns whether Calcite must first rewrite a DISTINCT, for a function that only it has. */
  static boolean needsRewriteOfDistinct(Aggregate aggregate) {
    return aggregate.getAggCallList().stream()
        .anyMatch(call -> call.isDistinct() && kindOf(call, aggregate) == null);
  }

  private static @Nullable AggregateKind kindOf(AggregateCall call, Aggregate aggregate) {
    return call.ignoreNulls() && call.getAggregation().getKind() == SqlKind.ARRAY_AGG
        ? null
        : JavaAggregate.kindOf(
            call.getAggregation(),
            SqlTypeUtil.projectTypes(aggregate.getInput().getRowType(), call.getArgList()));
  }

  @Override
  public @Nullable RelNode convert(RelNode rel) {
    Aggregate aggregate = (Aggregate) rel;
    List<AggregateCall> calls =
        aggregate.getAggCallList().stream().map(call -> exact(call, aggregate)).toList();
    return ((ConverterRule) EnumerableRules.ENUMERABLE_AGGREGATE_RULE)
        .convert(
            aggregate.copy(
                aggregate.getTraitSet(),
                aggregate.getInput(),
                aggregate.getGroupSet(),
                aggregate.getGroupSets(),
                calls));
  }

  private static AggregateCall exact(AggregateCall call, Aggregate aggregate) {
    AggregateKind kind = kindOf(call, aggregate);
    if (kind == null || (kind == AggregateKind.COUNT && !call.isDistinct())) {
      return call;
    }
    return AggregateCall.create(
        call.getParserPosition(),
        JavaAggregate.standIn(kind, call.isDistinct(), call.getType()),
        false,
        false,
        false,
        call.rexList,
        call.getArgList(),
        call.filterArg,
        call.distinctKeys,
        call.collation,
        call.getType(),
        call.name);
  }
}
