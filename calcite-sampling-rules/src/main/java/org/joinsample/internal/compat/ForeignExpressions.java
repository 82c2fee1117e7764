package org.joinsample.internal.compat;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.util.List;
import java.util.Set;
import org.apache.calcite.adapter.enumerable.RexImpTable;
import org.apache.calcite.adapter.jdbc.JdbcConvention;
import org.apache.calcite.interpreter.Bindables;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.dialect.PostgresqlSqlDialect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.joinsample.internal.functions.JavaAggregate;
import org.joinsample.internal.functions.JavaFunction;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.planner.rel.Plans;

/**
 * Calcite hands expressions to a database, or to its own interpreter, whatever they mean there. In
 * DuckDB and MySQL, for one, {@code 7 / 2} is 3.5. This finds the nodes that must stay with us.
 */
public final class ForeignExpressions {
  /** The operators that mean in any database what they mean here, and that Calcite writes well. */
  private static final ImmutableSet<SqlKind> PORTABLE =
      Sets.immutableEnumSet(
          SqlKind.AND,
          SqlKind.OR,
          SqlKind.NOT,
          SqlKind.EQUALS,
          SqlKind.NOT_EQUALS,
          SqlKind.LESS_THAN,
          SqlKind.LESS_THAN_OR_EQUAL,
          SqlKind.GREATER_THAN,
          SqlKind.GREATER_THAN_OR_EQUAL,
          SqlKind.SEARCH,
          SqlKind.IS_NULL,
          SqlKind.IS_NOT_NULL,
          SqlKind.CASE,
          SqlKind.COALESCE,
          SqlKind.PLUS,
          SqlKind.MINUS,
          SqlKind.TIMES,
          SqlKind.MINUS_PREFIX);

  /** Those that do so in PostgreSQL too. */
  private static final ImmutableSet<String> IN_POSTGRESQL =
      ImmutableSet.of(
          "/",
          "MOD",
          "||",
          "LIKE",
          "ILIKE",
          "ABS",
          "UPPER",
          "LOWER",
          "CHAR_LENGTH",
          "EXTRACT",
          "IS TRUE",
          "IS NOT TRUE",
          "IS FALSE",
          "IS NOT FALSE",
          "IS NOT DISTINCT FROM",
          "+",
          "-");

  private ForeignExpressions() {}

  /** Returns whether a node would compute something in another way than we do. */
  static boolean wouldDiffer(RelNode node) {
    if (node instanceof Bindables.BindableTableScan scan) {
      // The interpreter evaluates the filters that the table declines.
      RexShuttle ours = ExecutablePlans.calls(node.getCluster().getRexBuilder());
      return scan.filters.stream()
          .anyMatch(filter -> Plans.anyPart(ours.apply(filter), ForeignExpressions::isOurs));
    }
    return node.getConvention() instanceof JdbcConvention database
        && wouldDiffer(node, database.dialect instanceof PostgresqlSqlDialect);
  }

  /**
   * Returns whether PostgreSQL, or any other database, may compute a node in another way than we
   * do.
   */
  public static boolean wouldDiffer(RelNode node, boolean postgres) {
    if (node instanceof Values values) {
      // Calcite writes no rows as a row of NULLs, with types that databases do not read.
      return values.getTuples().isEmpty();
    } else if (node instanceof Aggregate aggregate) {
      return aggregate.getGroupType() != Aggregate.Group.SIMPLE
          || aggregate.getAggCallList().stream()
              .anyMatch(call -> call.hasFilter() || sumsReals(call, aggregate));
    } else if (node instanceof Join join
        && join.getJoinType() == JoinRelType.FULL
        && !hasPlainKey(join)) {
      return true;
    }

    return Plans.anyOwnExpression(
        node,
        rex ->
            rex instanceof RexCall call
                ? differs(call, postgres)
                : !postgres && RexUtil.isNull(rex) && SqlTypeUtil.isCharacter(rex.getType()));
  }

  private static boolean sumsReals(AggregateCall call, Aggregate aggregate) {
    return call.getAggregation().getKind() == SqlKind.SUM
        && SqlTypeUtil.projectTypes(aggregate.getInput().getRowType(), call.getArgList())
                .get(0)
                .getSqlTypeName()
            == SqlTypeName.REAL;
  }

  /** PostgreSQL runs no other FULL join. */
  private static boolean hasPlainKey(Join join) {
    return join.analyzeCondition().nullExclusionFlags.contains(true);
  }

  private static boolean isOurs(RexNode rex) {
    return rex instanceof RexCall call
        && (call.getOperator() instanceof JavaFunction
            || call.getOperator() instanceof JavaAggregate);
  }

  private static boolean differs(RexCall call, boolean postgres) {
    List<RexNode> operands = call.getOperands();
    if (call instanceof RexOver over) {
      return !over.isA(Set.of(SqlKind.ROW_NUMBER, SqlKind.RANK, SqlKind.DENSE_RANK))
          && WindowRule.isOurs(over);
    } else if (call.isA(SqlKind.CAST)) {
      return !isPortableCast(operands.get(0).getType(), call.getType());
    } else if (postgres && IN_POSTGRESQL.contains(call.getOperator().getName())) {
      return false;
    } else if (call.getOperator().equals(SqlStdOperatorTable.LIKE)) {
      return !(operands.get(1) instanceof RexLiteral pattern) || pattern.toString().contains("\\");
    } else if (PORTABLE.contains(call.getKind())) {
      // Engines differ on the types of dates, and on the digits of wide decimals.
      return call.isA(SqlKind.BINARY_ARITHMETIC)
          && (!SqlTypeUtil.isNumeric(call.getType())
              || (!postgres && call.getType().getPrecision() > PostgresTypeSystem.COMMON_DIGITS));
    }
    // A function that Calcite has no code for can only be the database's.
    return RexImpTable.INSTANCE.get(call.getOperator()) != null;
  }

  private static boolean isPortableCast(RelDataType from, RelDataType to) {
    return !isWide(to)
        && !SqlTypeUtil.isCharacter(to)
        && (RexUtil.isLosslessCast(from, to)
            || SqlTypeUtil.equalSansNullability(from, to)
            || (SqlTypeUtil.isNumeric(from) && to.getSqlTypeName() == SqlTypeName.DOUBLE));
  }

  /** Calcite writes no more than 19 digits in a type, whatever the database has. */
  private static boolean isWide(RelDataType type) {
    return SqlTypeUtil.isDecimal(type)
        && type.getPrecision() > RelDataTypeSystem.DEFAULT.getMaxPrecision(SqlTypeName.DECIMAL);
  }
}
