package org.joinsample.internal.compat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.rex.RexWindow;
import org.apache.calcite.rex.RexWindowBound;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.joinsample.internal.functions.JavaAggregate;
import org.joinsample.internal.operators.LogicalRowOperator;
import org.joinsample.internal.operators.WindowCall;
import org.joinsample.internal.operators.WindowOperation;
import org.joinsample.internal.planner.rel.Plans;

/** Makes a column of each expression that a window reads, and the window over them. */
final class WindowColumns {
  private final RelNode input;
  private final RexBuilder builder;
  private final List<RexNode> computed = new ArrayList<>();

  WindowColumns(RelNode input) {
    this.input = input;
    this.builder = input.getCluster().getRexBuilder();
  }

  /** Returns the input's columns, the computed ones, and one for each call. */
  RelNode window(List<RexOver> overs) {
    RexWindow window = overs.get(0).getWindow();
    WindowOperation operation =
        new WindowOperation(
            window.partitionKeys.stream().map(this::column).toList(),
            window.orderKeys.stream()
                .map(
                    key ->
                        new RelFieldCollation(
                            column(key.left), key.getDirection(), key.getNullDirection()))
                .toList(),
            overs.stream().map(this::call).toList());
    RelNode rows = Plans.append(input, computed);
    RelDataTypeFactory.Builder type =
        builder.getTypeFactory().builder().addAll(rows.getRowType().getFieldList());
    overs.forEach(over -> type.add("w", over.getType()));
    return new LogicalRowOperator(List.of(rows), type.uniquify().build(), operation, List.of());
  }

  private int column(RexNode value) {
    if (value instanceof RexInputRef ref) {
      return ref.getIndex();
    } else if (!computed.contains(value)) {
      computed.add(value);
    }
    return input.getRowType().getFieldCount() + computed.indexOf(value);
  }

  private WindowCall call(RexOver over) {
    List<RexNode> arguments = new ArrayList<>(over.getOperands());
    if (over.isA(Set.of(SqlKind.LAG, SqlKind.LEAD)) && arguments.size() == 3) {
      // The value and the default both become the result.
      for (int i : List.of(0, 2)) {
        arguments.set(i, builder.ensureType(over.getType(), arguments.get(i), true));
      }
    }
    RexWindow window = over.getWindow();
    return new WindowCall(
        over.getKind(),
        JavaAggregate.kindOf(over.getAggOperator(), RexUtil.types(arguments)),
        arguments.stream().map(this::column).toList(),
        over.isDistinct(),
        over.ignoreNulls(),
        over.getType().getSqlTypeName(),
        window.isRows(),
        bound(window, window.getLowerBound()),
        bound(window, window.getUpperBound()),
        window.getExclude());
  }

  private WindowCall.Bound bound(RexWindow window, RexWindowBound bound) {
    RexNode offset = bound.getOffset();
    if (offset == null) {
      return bound.isCurrentRow()
          ? WindowCall.Fixed.CURRENT_ROW
          : bound.isPreceding() ? WindowCall.Fixed.FIRST_ROW : WindowCall.Fixed.LAST_ROW;
    } else if (window.isRows()) {
      return new WindowCall.RowOffset(column(offset), bound.isPreceding());
    }
    RexFieldCollation order = window.orderKeys.get(0);
    RexNode key = builder.ensureType(roomy(order.left.getType()), order.left, true);
    boolean lower = bound.isPreceding() != order.getDirection().isDescending();
    RexNode limit =
        SqlTypeUtil.isDatetime(key.getType())
            ? builder.makeCall(
                key.getType(),
                lower ? SqlStdOperatorTable.MINUS_DATE : SqlStdOperatorTable.DATETIME_PLUS,
                List.of(key, offset))
            : builder.makeCall(
                lower ? SqlStdOperatorTable.MINUS : SqlStdOperatorTable.PLUS, key, offset);
    return new WindowCall.ValueOffset(
        column(builder.ensureType(limit.getType(), key, true)), column(limit));
  }

  /** Returns a type in which a key plus an offset can neither overflow nor lose a part of a day. */
  private RelDataType roomy(RelDataType key) {
    RelDataTypeFactory types = builder.getTypeFactory();
    if (SqlTypeUtil.isIntType(key)) {
      return types.decimalOf(types.createSqlType(SqlTypeName.BIGINT));
    }
    return SqlTypeUtil.isDate(key) ? types.createSqlType(SqlTypeName.TIMESTAMP) : key;
  }
}
