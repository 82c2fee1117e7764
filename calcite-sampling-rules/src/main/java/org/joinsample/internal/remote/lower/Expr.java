package org.joinsample.internal.remote.lower;

import static java.util.Objects.requireNonNull;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.CASE;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.rex.RexWindowBounds;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;

/** A scalar expression over columns that are known by name, until it is bound to a row type. */
@FunctionalInterface
interface Expr {
  RexNode bind(RexBuilder builder, RelDataType row);

  static Expr col(String name) {
    return (builder, row) -> {
      RelDataTypeField field = requireNonNull(row.getField(name, true, false), name);
      return builder.makeInputRef(field.getType(), field.getIndex());
    };
  }

  static List<Expr> cols(List<String> names) {
    return names.stream().map(Expr::col).toList();
  }

  static Expr of(RexNode bound) {
    return (builder, row) -> bound;
  }

  static Expr integer(long value) {
    return (builder, row) -> builder.makeBigintLiteral(BigDecimal.valueOf(value));
  }

  static Expr real(double value) {
    return (builder, row) ->
        builder.makeApproxLiteral(
            value, builder.getTypeFactory().createSqlType(SqlTypeName.DOUBLE));
  }

  static Expr call(SqlOperator operator, Expr... operands) {
    return call(operator, List.of(operands));
  }

  static Expr call(SqlOperator operator, List<Expr> operands) {
    return (builder, row) -> builder.makeCall(operator, bindAll(operands, builder, row));
  }

  static Expr all(List<Expr> conditions) {
    return (builder, row) -> RexUtil.composeConjunction(builder, bindAll(conditions, builder, row));
  }

  static Expr when(Expr condition, Expr then, Expr otherwise) {
    return call(CASE, condition, then, otherwise);
  }

  /** Returns a value where a condition holds, and else NULL. */
  static Expr when(Expr condition, Expr then) {
    return when(
        condition,
        then,
        (builder, row) -> builder.makeNullLiteral(then.bind(builder, row).getType()));
  }

  static Expr hash(List<Expr> values) {
    return call(Functions.HASH, call(SqlStdOperatorTable.ROW, values));
  }

  /** Numbers a partition's rows from 1. */
  static Expr rowNumber(List<String> partition, List<Expr> order) {
    return window(SqlStdOperatorTable.ROW_NUMBER, List.of(), cols(partition), order);
  }

  private static Expr window(
      SqlAggFunction function, List<Expr> arguments, List<Expr> partition, List<Expr> order) {
    return (builder, row) ->
        window(
            builder,
            function,
            bindAll(arguments, builder, row),
            bindAll(partition, builder, row),
            bindAll(order, builder, row).stream()
                .map(key -> new RexFieldCollation(key, Set.of()))
                .toList());
  }

  /** Makes a window function over the rows so far, or with no order, over the whole partition. */
  static RexNode window(
      RexBuilder builder,
      SqlAggFunction function,
      List<RexNode> arguments,
      List<RexNode> partition,
      Iterable<RexFieldCollation> order) {
    return builder.makeOver(
        arguments.isEmpty()
            ? builder.getTypeFactory().createSqlType(SqlTypeName.BIGINT)
            : arguments.get(0).getType(),
        function,
        arguments,
        partition,
        ImmutableList.copyOf(order),
        RexWindowBounds.UNBOUNDED_PRECEDING,
        Iterables.isEmpty(order)
            ? RexWindowBounds.UNBOUNDED_FOLLOWING
            : RexWindowBounds.CURRENT_ROW,
        true,
        true,
        false,
        false,
        false);
  }

  private static List<RexNode> bindAll(List<Expr> list, RexBuilder builder, RelDataType row) {
    return list.stream().map(expr -> expr.bind(builder, row)).toList();
  }

  /** Sums this over the whole of each row's partition. */
  default Expr sumOver(List<String> partition) {
    return window(SqlStdOperatorTable.SUM, List.of(this), cols(partition), List.of());
  }

  /** Sums this over the rows of the partition that come before each row. */
  default Expr sumBefore(List<String> partition, List<String> order) {
    return window(SqlStdOperatorTable.SUM, List.of(this), cols(partition), cols(order)).minus(this);
  }

  default Expr plus(Expr other) {
    return call(SqlStdOperatorTable.PLUS, this, other);
  }

  default Expr minus(Expr other) {
    return call(SqlStdOperatorTable.MINUS, this, other);
  }

  default Expr times(Expr other) {
    return call(SqlStdOperatorTable.MULTIPLY, this, other);
  }

  default Expr over(Expr other) {
    return call(SqlStdOperatorTable.DIVIDE, this, other);
  }

  default Expr quotient(Expr other) {
    return call(Functions.QUOTIENT, this, other);
  }

  default Expr mod(Expr other) {
    return call(SqlStdOperatorTable.MOD, this, other);
  }

  default Expr floor() {
    return call(SqlStdOperatorTable.FLOOR, this);
  }

  default Expr power(double exponent) {
    return call(SqlStdOperatorTable.POWER, this, real(exponent));
  }

  default Expr atMost(Expr bound) {
    return when(lessThan(bound), this, bound);
  }

  default Expr atLeast(Expr bound) {
    return when(lessThan(bound), bound, this);
  }

  default Expr orElse(Expr other) {
    return call(SqlStdOperatorTable.COALESCE, this, other);
  }

  default Expr equalTo(Expr other) {
    return call(SqlStdOperatorTable.EQUALS, this, other);
  }

  /** Compares as {@code =} does, or with NULL equal to NULL. */
  default Expr matches(Expr other, boolean nullsMatch) {
    return nullsMatch
        ? call(SqlStdOperatorTable.IS_NOT_DISTINCT_FROM, this, other)
        : equalTo(other);
  }

  default Expr lessThan(Expr other) {
    return call(SqlStdOperatorTable.LESS_THAN, this, other);
  }

  default Expr notAbove(Expr other) {
    return call(SqlStdOperatorTable.LESS_THAN_OR_EQUAL, this, other);
  }

  default Expr and(Expr other) {
    return all(List.of(this, other));
  }

  default Expr or(Expr other) {
    return call(SqlStdOperatorTable.OR, this, other);
  }

  default Expr isPresent() {
    return call(SqlStdOperatorTable.IS_NOT_NULL, this);
  }

  default Expr isAbsent() {
    return call(SqlStdOperatorTable.IS_NULL, this);
  }

  /** Returns TRUE where this is, and fails the query elsewhere. */
  default Expr orFail(Failure failure) {
    return call(Functions.CHECK, this, (builder, row) -> builder.makeLiteral(failure.message()));
  }

  default Expr wide() {
    return call(Functions.WIDE, this);
  }

  default Expr asDouble() {
    return cast(SqlTypeName.DOUBLE);
  }

  default Expr asLong() {
    return cast(SqlTypeName.BIGINT);
  }

  private Expr cast(SqlTypeName name) {
    return (builder, row) -> {
      RexNode value = bind(builder, row);
      RelDataTypeFactory types = builder.getTypeFactory();
      return builder.makeAbstractCast(
          types.createTypeWithNullability(types.createSqlType(name), value.getType().isNullable()),
          value,
          false);
    };
  }
}
