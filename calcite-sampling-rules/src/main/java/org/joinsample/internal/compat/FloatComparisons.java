package org.joinsample.internal.compat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.adapter.enumerable.EnumerableCalc;
import org.apache.calcite.adapter.enumerable.EnumerableHashJoin;
import org.apache.calcite.adapter.enumerable.EnumerableMergeJoin;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.RepeatUnion;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.Union;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexProgram;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.Util;
import org.joinsample.internal.functions.Conversions;
import org.joinsample.internal.functions.JavaFunction;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.values.ValueOrder;
import org.jspecify.annotations.Nullable;

/**
 * In Calcite, whether NaN equals NaN and 0.0 equals -0.0 depends on the operator that compares them
 * (CALCITE-6059), and so does whether 1.5 equals 1.50. Here they always do, and NaN is the
 * greatest.
 */
final class FloatComparisons implements CallRewrite {
  @Override
  public @Nullable RexNode rewrite(RexCall call, RexBuilder builder) {
    if (!call.isA(SqlKind.BINARY_COMPARISON)
        || !CallRewrite.allOperands(call, Conversions::isNumber)) {
      return null;
    } else if (!CallRewrite.allOperands(call, SqlTypeUtil::isExactNumeric)) {
      return with(
          call,
          operand ->
              JavaFunction.call(
                  builder,
                  CallRewrite.typeLike(operand, SqlTypeName.BIGINT, builder),
                  ValueOrder.class,
                  "sortKey",
                  operand));
    }
    return call.isA(Set.of(SqlKind.IS_DISTINCT_FROM, SqlKind.IS_NOT_DISTINCT_FROM))
        ? with(call, operand -> canonical(operand, builder))
        : null;
  }

  private static RexNode with(RexCall call, UnaryOperator<RexNode> change) {
    return call.clone(call.getType(), call.getOperands().stream().map(change).toList());
  }

  private static RexNode canonical(RexNode value, RexBuilder builder) {
    RelDataType type = value.getType();
    if (SqlTypeUtil.isApproximateNumeric(type)) {
      return JavaFunction.call(builder, type, ValueOrder.class, "canonical", value);
    } else if (SqlTypeUtil.isDecimal(type)) {
      int scale = PostgresTypeSystem.isNumeric(type) ? 0 : type.getScale();
      return JavaFunction.call(
          builder,
          type,
          ValueOrder.class,
          "canonical",
          value,
          builder.makeExactLiteral(BigDecimal.valueOf(scale)));
    }
    return value;
  }

  /** Gives an operator that hashes or sorts its rows the same object for all equal keys. */
  static RelNode withCanonicalKeys(RelNode node) {
    List<RelNode> inputs = new ArrayList<>();
    for (RelNode input : node.getInputs()) {
      List<Integer> keys = keys(node, inputs.size());
      RexBuilder builder = node.getCluster().getRexBuilder();
      List<RexNode> columns = new ArrayList<>(builder.identityProjects(input.getRowType()));
      for (int key : keys) {
        boolean sortsAlike =
            node instanceof Sort && SqlTypeUtil.isDecimal(columns.get(key).getType());
        columns.set(key, sortsAlike ? columns.get(key) : canonical(columns.get(key), builder));
      }
      inputs.add(
          columns.stream().allMatch(RexInputRef.class::isInstance)
              ? input
              : new EnumerableCalc(
                  node.getCluster(),
                  input.getTraitSet(),
                  input,
                  RexProgram.create(
                      input.getRowType(), columns, null, input.getRowType(), builder)));
    }
    return inputs.equals(node.getInputs()) ? node : node.copy(node.getTraitSet(), inputs);
  }

  private static List<Integer> keys(RelNode node, int input) {
    if (node instanceof Aggregate aggregate) {
      return aggregate.getGroupSet().asList();
    } else if (node instanceof Sort sort) {
      return sort.getCollation().getKeys();
    } else if (node instanceof EnumerableHashJoin || node instanceof EnumerableMergeJoin) {
      return ((Join) node).analyzeCondition().keys().get(input);
    }
    boolean compares =
        node instanceof SetOp operation
            ? !(node instanceof Union && operation.all)
            : node instanceof RepeatUnion union && !union.all;
    return compares ? Util.range(node.getRowType().getFieldCount()) : List.of();
  }
}
