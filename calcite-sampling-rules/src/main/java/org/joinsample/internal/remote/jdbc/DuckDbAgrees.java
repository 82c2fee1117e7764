package org.joinsample.internal.remote.jdbc;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.Sarg;
import org.joinsample.internal.compat.ForeignExpressions;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.planner.scan.ColumnarScan;
import org.joinsample.internal.planner.scan.SqlTable;

/** Decides whether DuckDB gives exactly our answer for one node over file tables. */
final class DuckDbAgrees {
  private static final Set<SqlTypeName> SAME_VALUES =
      Set.of(
          SqlTypeName.BOOLEAN,
          SqlTypeName.TINYINT,
          SqlTypeName.SMALLINT,
          SqlTypeName.INTEGER,
          SqlTypeName.BIGINT,
          SqlTypeName.REAL,
          SqlTypeName.DOUBLE,
          SqlTypeName.VARCHAR,
          SqlTypeName.DATE);
  private static final Set<SqlKind> AGGREGATES =
      Set.of(SqlKind.COUNT, SqlKind.MIN, SqlKind.MAX, SqlKind.SUM, SqlKind.SUM0);

  private DuckDbAgrees() {}

  static boolean on(RelNode node) {
    if (node instanceof ColumnarScan scan) {
      return scan.opener().table() instanceof SqlTable;
    }
    if (node instanceof Aggregate aggregate) {
      return on(aggregate);
    }
    boolean known =
        node instanceof Project
            || node instanceof Filter
            || node instanceof LogicalJoin
            || (node instanceof Sort sort && on(sort));
    return known
        && types(node).stream()
            .allMatch(type -> holds(type) || (isSum(type) && !(node instanceof Join)))
        && !(node instanceof Project project
            && !RelOptUtil.InputFinder.bits(project.getProjects(), null).asList().stream()
                .map(types(project.getInput())::get)
                .allMatch(type -> holds(type) || isSum(type)))
        && !ForeignExpressions.wouldDiffer(node, false)
        && !Plans.anyOwnExpression(node, DuckDbAgrees::differs);
  }

  private static boolean on(Aggregate aggregate) {
    List<RelDataType> input = types(aggregate.getInput());
    return !ForeignExpressions.wouldDiffer(aggregate, false)
        && RelOptUtil.getAllFields(aggregate).stream().map(input::get).allMatch(DuckDbAgrees::holds)
        && aggregate.getAggCallList().stream()
            .allMatch(
                call ->
                    AGGREGATES.contains(call.getAggregation().getKind())
                        && call.getArgList().size() <= 1
                        && !SqlTypeUtil.isCharacter(call.getType())
                        && (holds(call.getType()) || isSum(call.getType())));
  }

  /** DuckDB orders text by code points, and we by UTF-16 units. */
  private static boolean on(Sort sort) {
    return sort.getCollation().getKeys().stream()
        .map(types(sort)::get)
        .noneMatch(SqlTypeUtil::isCharacter);
  }

  private static List<RelDataType> types(RelNode node) {
    return RelOptUtil.getFieldTypeList(node.getRowType());
  }

  private static boolean holds(RelDataType type) {
    return switch (type.getSqlTypeName()) {
      case DECIMAL ->
          !PostgresTypeSystem.isNumeric(type)
              && type.getPrecision() <= PostgresTypeSystem.COMMON_DIGITS;
      case TIMESTAMP, TIMESTAMP_WITH_LOCAL_TIME_ZONE -> type.getPrecision() <= TimeTypes.MICROS;
      default -> SAME_VALUES.contains(type.getSqlTypeName());
    };
  }

  /** A sum's type has room for 10^19 rows. DuckDB fails if its value needs more than 38 digits. */
  private static boolean isSum(RelDataType type) {
    return SqlTypeUtil.isDecimal(type)
        && !PostgresTypeSystem.isNumeric(type)
        && type.getScale() < PostgresTypeSystem.COMMON_DIGITS / 2;
  }

  private static boolean differs(RexNode rex) {
    if (!(rex instanceof RexCall call)) {
      return rex instanceof RexDynamicParam && !holds(rex.getType());
    }
    List<RexNode> operands = call.getOperands();
    if (call instanceof RexOver
        || call instanceof RexSubQuery
        || call.isA(SqlKind.OTHER_FUNCTION)
        || !holds(call.getType())) {
      return true;
    }
    if (call.isA(SqlKind.SEARCH)) {
      Sarg<?> values = requireNonNull(((RexLiteral) operands.get(1)).getValueAs(Sarg.class));
      return SqlTypeUtil.isCharacter(operands.get(0).getType())
          && !values.isPoints()
          && !values.isComplementedPoints()
          && !ordersAlike(operands.get(1));
    } else if (call.isA(SqlKind.ORDER_COMPARISON)
        && SqlTypeUtil.isCharacter(operands.get(0).getType())) {
      return operands.stream().noneMatch(DuckDbAgrees::ordersAlike);
    }
    // DuckDB gives an infinity where a DOUBLE overflows, and holds a TINYINT's arithmetic in
    // another type.
    boolean computes = call.isA(SqlKind.BINARY_ARITHMETIC) || call.isA(SqlKind.MINUS_PREFIX);
    return (computes
            && (SqlTypeUtil.isApproximateNumeric(call.getType())
                || call.getType().getSqlTypeName() == SqlTypeName.TINYINT))
        || operands.stream()
            .anyMatch(operand -> !(operand instanceof RexLiteral) && !holds(operand.getType()));
  }

  /**
   * The two orders agree on every comparison with a text whose characters are below the surrogates.
   */
  private static boolean ordersAlike(RexNode text) {
    return text instanceof RexLiteral literal
        && !literal.isNull()
        && String.valueOf(literal.getValue()).chars().allMatch(c -> c < Character.MIN_SURROGATE);
  }
}
