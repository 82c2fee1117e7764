package org.joinsample.internal.compat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalValues;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;
import org.joinsample.internal.operators.LogicalRowOperator;
import org.joinsample.internal.operators.RowOperation;
import org.jspecify.annotations.Nullable;

/**
 * ROLLUP, CUBE and GROUPING SETS with {@code ()} give a grand total even of no rows. Calcite gives
 * none, so such an aggregate gets a second input with that total, for when it has no rows.
 */
final class EmptyTotals implements RowOperation {
  private static final EmptyTotals INSTANCE = new EmptyTotals();

  private EmptyTotals() {}

  static RelNode rewrite(RelNode node) {
    if (!(node instanceof Aggregate aggregate)
        || aggregate.getGroupCount() == 0
        || !aggregate.getGroupSets().contains(ImmutableBitSet.of())) {
      return node;
    }
    RexBuilder builder = node.getCluster().getRexBuilder();
    List<AggregateCall> calls =
        aggregate.getAggCallList().stream()
            .filter(call -> call.getAggregation().getKind() != SqlKind.GROUPING)
            .toList();
    RelNode none = LogicalValues.createEmpty(node.getCluster(), aggregate.getInput().getRowType());
    RelNode total =
        calls.isEmpty()
            ? LogicalValues.createOneRow(node.getCluster())
            : LogicalAggregate.create(none, List.of(), ImmutableBitSet.of(), null, calls);
    List<RexNode> columns = new ArrayList<>();
    for (RelDataTypeField field : node.getRowType().getFieldList()) {
      AggregateCall call =
          field.getIndex() < aggregate.getGroupCount()
              ? null
              : aggregate.getAggCallList().get(field.getIndex() - aggregate.getGroupCount());
      if (call == null) {
        columns.add(builder.makeNullLiteral(field.getType()));
      } else if (calls.contains(call)) {
        columns.add(builder.makeInputRef(total, calls.indexOf(call)));
      } else {
        // GROUPING has a bit for each argument that is not grouped.
        columns.add(builder.makeLiteral((1L << call.getArgList().size()) - 1, field.getType()));
      }
    }
    return new LogicalRowOperator(
        List.of(
            node,
            LogicalProject.create(
                total, List.of(), columns, node.getRowType().getFieldNames(), Set.of())),
        node.getRowType(),
        INSTANCE,
        List.of());
  }

  @Override
  public Enumerable<@Nullable Object[]> run(Invocation invocation) {
    return RowOperation.lazily(
        () -> {
          List<@Nullable Object[]> groups = invocation.rows(0).toList();
          return groups.isEmpty() ? invocation.rows(1) : groups;
        });
  }

  @Override
  public String toString() {
    return "TOTAL IF EMPTY";
  }
}
