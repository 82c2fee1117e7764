package org.joinsample.internal.compat;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableCalc;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableValues;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.RepeatUnion;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexProgram;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.internal.functions.JavaFunction;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.time.FineTime;
import org.joinsample.internal.values.TimeArithmetic;

/**
 * Calcite writes every literal time as milliseconds, and joins and unites columns of two precisions
 * as they are. This gives fine literals their digits, and both sides of such an operator one class.
 */
final class FineTimes {
  private FineTimes() {}

  static boolean isFine(RexNode value, RexBuilder builder) {
    return TimeTypes.isFine(value.getType(), builder.getTypeFactory());
  }

  /** Returns a value as a literal, or as code if Calcite has no literal for it. */
  static RexNode constant(FineTime value, RelDataType type, RexBuilder builder) {
    RexLiteral literal = TimeTypes.literal(value, type, builder);
    return literal == null ? code(value, type, builder) : literal;
  }

  /** Returns a literal that is fine as code, and any other as it is. */
  static RexNode code(RexLiteral literal, RexBuilder builder) {
    if (!isFine(literal, builder)) {
      return literal;
    }
    return literal.isNull()
        ? JavaFunction.call(builder, literal.getType(), TimeArithmetic.class, "none")
        : code(TimeTypes.valueOf(literal), literal.getType(), builder);
  }

  /** Returns a parameter that is fine as code, and any other as it is. */
  static RexNode code(RexDynamicParam parameter, RexBuilder builder) {
    return isFine(parameter, builder)
        ? JavaFunction.call(
            builder,
            parameter.getType(),
            TimeArithmetic.class,
            "parameter",
            List.of(),
            parameter.getName())
        : parameter;
  }

  private static RexNode code(FineTime value, RelDataType type, RexBuilder builder) {
    return JavaFunction.call(
        builder,
        type,
        FineTime.class,
        "constant",
        List.of(),
        value.seconds(),
        (long) value.nanos());
  }

  /**
   * Gives the sides of a comparison one class. A column of milliseconds stays bare where the other
   * side is a literal that needs no more, since that is faster to compare.
   */
  static List<RexNode> comparable(List<RexNode> sides, RexBuilder builder) {
    RelDataTypeFactory types = builder.getTypeFactory();
    for (int side = 0; side < 2; side++) {
      RexNode value = sides.get(side);
      RexNode bare = value.isA(SqlKind.CAST) ? ((RexCall) value).getOperands().get(0) : value;
      if (sides.get(1 - side) instanceof RexLiteral literal
          && !literal.isNull()
          && !isFine(bare, builder)
          && TimeTypes.hasClock(bare.getType().getSqlTypeName())
          && bare.getType().getSqlTypeName() == literal.getType().getSqlTypeName()
          && TimeTypes.valueOf(literal).digits() <= TimeTypes.MILLIS) {
        RexNode coarse =
            constant(
                TimeTypes.valueOf(literal),
                TimeTypes.withDigits(literal.getType(), TimeTypes.MILLIS, types),
                builder);
        return side == 0 ? List.of(bare, coarse) : List.of(coarse, bare);
      }
    }
    RelDataType common = types.leastRestrictive(RexUtil.types(sides));
    return common == null
        ? sides
        : sides.stream()
            .map(
                side ->
                    isFine(side, builder)
                            && (TimeTypes.isSpan(common)
                                || side.getType().getSqlTypeName() == common.getSqlTypeName())
                        ? side
                        : builder.ensureType(common, side, true))
            .toList();
  }

  /** Mends the operators that would meet a fine time outside any expression. */
  static RelNode rewrite(RelNode node) {
    RexBuilder builder = node.getCluster().getRexBuilder();
    if (!TimeTypes.hasFinePart(node.getRowType(), builder.getTypeFactory())) {
      return node;
    } else if (node instanceof EnumerableValues values) {
      return fromText(values);
    }
    return node instanceof SetOp || node instanceof RepeatUnion
        ? Plans.withInputs(node, input -> converted(input, node.getRowType()))
        : node;
  }

  /**
   * Calcite writes a row of literals as numbers. So the fine ones go as text, and are read back.
   */
  private static RelNode fromText(Values values) {
    RexBuilder builder = values.getCluster().getRexBuilder();
    RelDataTypeFactory types = builder.getTypeFactory();
    RelDataType text =
        types.createTypeWithNullability(types.createSqlType(SqlTypeName.VARCHAR), true);
    RelDataTypeFactory.Builder row = types.builder();
    List<RexNode> columns = new ArrayList<>();
    for (RelDataTypeField field : values.getRowType().getFieldList()) {
      boolean fine = TimeTypes.isFine(field.getType(), types);
      RexNode held = new RexInputRef(field.getIndex(), fine ? text : field.getType());
      row.add(field.getName(), held.getType());
      columns.add(
          fine
              ? JavaFunction.call(
                  builder, field.getType(), TimeArithmetic.class, "parseSeconds", held)
              : held);
    }
    ImmutableList.Builder<ImmutableList<RexLiteral>> tuples = ImmutableList.builder();
    for (List<RexLiteral> tuple : values.getTuples()) {
      List<RexLiteral> written = new ArrayList<>(tuple);
      for (int i = 0; i < written.size(); i++) {
        if (!(columns.get(i) instanceof RexInputRef)) {
          written.set(
              i,
              tuple.get(i).isNull()
                  ? builder.makeNullLiteral(text)
                  : builder.makeLiteral(
                      TimeTypes.valueOf(tuple.get(i)).toSeconds().toPlainString()));
        }
      }
      tuples.add(ImmutableList.copyOf(written));
    }
    return calc(
        EnumerableValues.create(values.getCluster(), row.build(), tuples.build()),
        columns,
        values.getRowType());
  }

  private static RelNode converted(RelNode input, RelDataType rowType) {
    RexBuilder builder = input.getCluster().getRexBuilder();
    List<RexNode> columns = new ArrayList<>(builder.identityProjects(input.getRowType()));
    for (RelDataTypeField field : rowType.getFieldList()) {
      RexNode column = columns.get(field.getIndex());
      if (TimeTypes.isFine(field.getType(), builder.getTypeFactory()) && !isFine(column, builder)) {
        columns.set(field.getIndex(), ExactCasts.to(field.getType(), column, builder));
      }
    }
    return columns.stream().allMatch(RexInputRef.class::isInstance)
        ? input
        : calc(input, columns, RexUtil.createStructType(builder.getTypeFactory(), columns));
  }

  private static RelNode calc(RelNode input, List<RexNode> columns, RelDataType rowType) {
    RelOptCluster cluster = input.getCluster();
    return new EnumerableCalc(
        cluster,
        cluster.traitSetOf(EnumerableConvention.INSTANCE),
        input,
        RexProgram.create(input.getRowType(), columns, null, rowType, cluster.getRexBuilder()));
  }
}
