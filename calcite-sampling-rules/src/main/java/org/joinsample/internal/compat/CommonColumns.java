package org.joinsample.internal.compat;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.validate.SqlNameMatcher;
import org.apache.calcite.sql.validate.SqlValidatorImpl;
import org.apache.calcite.sql.validate.SqlValidatorNamespace;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.sql.validate.SqlValidatorUtil;

/**
 * USING and NATURAL merge two columns into one. Calcite knows the merged column's name only in the
 * select list and in GROUP BY, and only for two tables. This spells it out wherever it stands.
 */
public final class CommonColumns {
  private final SqlValidatorImpl validator;
  private final SqlNameMatcher names;
  private final SqlJoin from;

  /**
   * A column of a join.
   *
   * @param parts the tables' columns that it merges
   * @param deciding those of them whose first value that is not NULL is its value
   */
  private record Column(List<SqlNode> parts, List<SqlNode> deciding) {}

  private CommonColumns(SqlValidatorImpl validator, SqlJoin from) {
    this.validator = validator;
    this.names = validator.getCatalogReader().nameMatcher();
    this.from = from;
  }

  /** Spells out the names in one SELECT, whose FROM is validated, but not in its sub-queries. */
  public static void spellOut(SqlSelect select, SqlValidatorImpl validator) {
    if (!(select.getFrom() instanceof SqlJoin join) || !mergesColumns(join)) {
      return;
    }
    CommonColumns columns = new CommonColumns(validator, join);
    List<String> aliases = ColumnShuttle.aliases(select);
    List<String> outputs = ColumnShuttle.outputs(select);
    columns.spelling(Column::parts, List.of()).applyToColumnsAndKeys(select);
    // A condition on one table's column can be applied before the join.
    select.setWhere(columns.spelling(Column::deciding, List.of()).apply(select.getWhere()));
    select.setHaving(columns.spelling(Column::parts, aliases).apply(select.getHaving()));
    select.setQualify(columns.spelling(Column::parts, aliases).apply(select.getQualify()));
    SqlNodeList order = select.getOrderList();
    if (order != null) {
      order.replaceAll(columns.spelling(Column::parts, outputs)::apply);
    }
  }

  /** Spells out the names in a join's ON. */
  public static void spellOut(SqlJoin join, SqlValidatorImpl validator) {
    if (join.getConditionType() == JoinConditionType.ON && mergesColumns(join)) {
      ColumnShuttle spelling =
          new CommonColumns(validator, join).spelling(Column::deciding, List.of());
      join.setOperand(5, spelling.apply(join.getCondition()));
    }
  }

  /** Tells the validator's coercion of the columns that a validated join compares without an ON. */
  public static void noteComparisons(
      SqlJoin join, SqlValidatorScope scope, SqlValidatorImpl validator) {
    List<String> merged = validator.usingNames(join);
    if (merged != null && validator.getTypeCoercion() instanceof CompatCoercion coercion) {
      CommonColumns columns = new CommonColumns(validator, join);
      for (String name : merged) {
        columns.find(join, new SqlIdentifier(name, join.getParserPosition())).stream()
            .filter(column -> column.parts().size() == 2)
            .forEach(column -> coercion.noteComparison(column.parts(), scope));
      }
    }
  }

  private static boolean mergesColumns(SqlNode node) {
    return node instanceof SqlJoin join
        && (join.isNatural()
            || join.getConditionType() == JoinConditionType.USING
            || mergesColumns(join.getLeft())
            || mergesColumns(join.getRight()));
  }

  private ColumnShuttle spelling(Function<Column, List<SqlNode>> values, List<String> taken) {
    return new ColumnShuttle(
        name -> {
          List<Column> found =
              name.isSimple() && names.indexOf(taken, name.getSimple()) < 0
                  ? find(from, name)
                  : List.of();
          if (found.size() != 1 || found.get(0).parts().size() == 1) {
            return name;
          }
          List<SqlNode> parts = values.apply(found.get(0));
          return parts.size() == 1
              ? parts.get(0)
              : SqlStdOperatorTable.COALESCE.createCall(name.getParserPosition(), parts);
        });
  }

  private List<Column> find(SqlNode node, SqlIdentifier name) {
    if (!(node instanceof SqlJoin join)) {
      String table = SqlValidatorUtil.alias(node);
      SqlValidatorNamespace namespace = validator.getNamespace(node);
      if (table == null
          || namespace == null
          || names.field(namespace.getRowType(), name.getSimple()) == null) {
        return List.of();
      }
      List<SqlNode> column =
          List.of(new SqlIdentifier(List.of(table, name.getSimple()), name.getParserPosition()));
      return List.of(new Column(column, column));
    }
    List<Column> left = find(join.getLeft(), name);
    List<Column> right = find(join.getRight(), name);
    List<String> merged = left.size() == 1 && right.size() == 1 ? validator.usingNames(join) : null;
    if (merged == null || names.indexOf(merged, name.getSimple()) < 0) {
      return both(left, right);
    }
    List<SqlNode> deciding =
        switch (join.getJoinType()) {
          case FULL -> both(left.get(0).deciding(), right.get(0).deciding());
          case RIGHT -> right.get(0).deciding();
          default -> left.get(0).deciding();
        };
    return List.of(new Column(both(left.get(0).parts(), right.get(0).parts()), deciding));
  }

  private static <T> List<T> both(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
