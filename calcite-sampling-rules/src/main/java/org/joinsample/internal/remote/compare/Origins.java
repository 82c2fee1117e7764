package org.joinsample.internal.remote.compare;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sample;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.joinsample.internal.operators.RowOperator;
import org.joinsample.internal.planner.rel.GraphSample;
import org.joinsample.internal.planner.rel.JoinSample;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.remote.catalog.DatabaseColumn;
import org.joinsample.internal.remote.catalog.DatabaseKey;
import org.joinsample.internal.remote.catalog.DatabaseOrder;
import org.joinsample.internal.remote.catalog.DatabaseTable;

/** Follows a text down a plan to its {@link Origin}. */
public final class Origins {
  /** The operators whose result is one of their operands. */
  private static final ImmutableSet<SqlKind> CHOOSING =
      Sets.immutableEnumSet(
          SqlKind.CAST,
          SqlKind.CASE,
          SqlKind.COALESCE,
          SqlKind.NULLIF,
          SqlKind.MIN,
          SqlKind.MAX,
          SqlKind.ANY_VALUE,
          SqlKind.SINGLE_VALUE,
          SqlKind.LAG,
          SqlKind.LEAD,
          SqlKind.FIRST_VALUE,
          SqlKind.LAST_VALUE,
          SqlKind.NTH_VALUE);

  private final Map<CorrelationId, List<RelNode>> outerRows = new HashMap<>();

  /** Learns the correlation variables of a plan. */
  public Origins(RelNode root) {
    Plans.anyNode(
        root,
        node -> {
          node.getVariablesSet().forEach(id -> outerRows.put(id, node.getInputs()));
          return false;
        });
  }

  /** Returns whether a plan's rows hold a key, which means nothing apart from the other keys. */
  public static boolean givesKeys(RelNode rel) {
    Origins origins = new Origins(rel);
    return Plans.anyExpression(rel, rex -> DatabaseKey.calledBy(rex) != null)
        && IntStream.range(0, rel.getRowType().getFieldCount())
            .anyMatch(column -> origins.of(rel, column) == Origin.Other.KEY);
  }

  /** Returns the origin of an expression over the columns of some inputs, one after another. */
  Origin of(RexNode rex, List<RelNode> inputs) {
    DatabaseKey key = DatabaseKey.calledBy(rex);
    if (!SqlTypeUtil.isCharacter(rex.getType())) {
      return Origin.Other.CONSTANT;
    } else if (key != null) {
      DatabaseOrder order = key.order();
      return key.isInverse()
          ? new Origin.Column(order.source(), order, order.isText() ? order : null, true, false)
          : Origin.Other.KEY;
    } else if (rex instanceof RexInputRef ref) {
      return of(inputs, ref.getIndex());
    } else if (rex instanceof RexFieldAccess field) {
      List<RelNode> outer =
          field.getReferenceExpr() instanceof RexCorrelVariable row ? outerRows.get(row.id) : null;
      return outer == null ? Origin.Other.ELSEWHERE : of(outer, field.getField().getIndex());
    } else if (rex instanceof RexSubQuery query) {
      return of(query.rel, 0);
    } else if (rex instanceof RexCall call) {
      return result(
          call.getKind(),
          call.getOperands().stream()
              .filter(
                  operand -> SqlTypeUtil.isCharacter(operand.getType()) && !RexUtil.isNull(operand))
              .map(operand -> of(operand, inputs)));
    }
    return Origin.Other.CONSTANT;
  }

  private static Origin result(SqlKind operator, Stream<Origin> operands) {
    Origin common = operands.reduce(Origin::common).orElse(Origin.Other.CONSTANT);
    return common instanceof Origin.Column column && !CHOOSING.contains(operator)
        ? column.computed()
        : common;
  }

  private Origin of(List<RelNode> inputs, int column) {
    int rest = column;
    for (RelNode input : inputs) {
      if (rest < input.getRowType().getFieldCount()) {
        return of(input, rest);
      }
      rest -= input.getRowType().getFieldCount();
    }
    return Origin.Other.ELSEWHERE;
  }

  /** Returns the origin of a node's column. */
  Origin of(RelNode node, int column) {
    DatabaseTable table = DatabaseTable.scannedBy(node);
    if (!SqlTypeUtil.isCharacter(node.getRowType().getFieldList().get(column).getType())
        || node instanceof Values) {
      return Origin.Other.CONSTANT;
    } else if (table != null) {
      DatabaseColumn declared = table.columns().get(column);
      return new Origin.Column(
          table.source(),
          declared.order(),
          declared.textOrder(),
          true,
          declared.paddedBesideChar());
    } else if (node instanceof Project project) {
      return of(project.getProjects().get(column), node.getInputs());
    } else if (node instanceof Aggregate aggregate) {
      if (column < aggregate.getGroupCount()) {
        return of(aggregate.getInput(), aggregate.getGroupSet().nth(column));
      }
      AggregateCall call = aggregate.getAggCallList().get(column - aggregate.getGroupCount());
      return result(
          call.getAggregation().getKind(),
          call.getArgList().stream().map(argument -> of(aggregate.getInput(), argument)));
    } else if (node instanceof SetOp) {
      return result(SqlKind.CASE, node.getInputs().stream().map(input -> of(input, column)));
    } else if (node instanceof GraphSample sample) {
      return ofPayload(sample, column);
    }
    boolean passesOn =
        node instanceof Filter
            || node instanceof Sort
            || node instanceof Sample
            || node instanceof Join
            || node instanceof Correlate
            || node instanceof JoinSample
            || node instanceof RowOperator;
    return passesOn ? of(node.getInputs(), column) : Origin.Other.ELSEWHERE;
  }

  private Origin ofPayload(GraphSample sample, int column) {
    int input = 0;
    int rest = column;
    for (; rest >= sample.infos().get(input).payloadWidth(); input++) {
      rest -= sample.infos().get(input).payloadWidth();
    }
    return of(sample.getInput(input), sample.shape().keyWidth(input) + rest);
  }
}
