package org.joinsample.internal.compat;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.validate.SqlValidatorImpl;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.jspecify.annotations.Nullable;

/**
 * Calcite reads the name {@code user} or {@code pi} as a function even where a column has it. It
 * never does so with a quoted name, so each such name that a column has is marked as quoted.
 */
public final class ShadowedColumns {
  private ShadowedColumns() {}

  /** Marks the names in one SELECT, but not those of a nested one, which has its own turn. */
  public static void mark(SqlSelect select, SqlValidatorImpl validator) {
    SqlValidatorScope scope = requireNonNull(validator.getRawSelectScope(select));
    Predicate<String> isColumn =
        name ->
            !scope
                .findQualifyingTableNames(name, select, validator.getCatalogReader().nameMatcher())
                .isEmpty();
    List<String> aliases = ColumnShuttle.aliases(select);
    Predicate<String> isAlias =
        name -> validator.getCatalogReader().nameMatcher().frequency(aliases, name) > 0;
    mark(select.getSelectList(), isColumn, validator);
    mark(select.getWhere(), isColumn, validator);
    mark(select.getWindowList(), isColumn, validator);
    for (SqlNode part :
        Arrays.asList(
            select.getGroup(), select.getHaving(), select.getQualify(), select.getOrderList())) {
      mark(part, isAlias.or(isColumn), validator);
    }
  }

  /** Marks the names in a join's condition. */
  public static void mark(SqlJoin join, SqlValidatorScope scope, SqlValidatorImpl validator) {
    Predicate<String> isColumn =
        name ->
            !scope
                .findQualifyingTableNames(name, join, validator.getCatalogReader().nameMatcher())
                .isEmpty();
    mark(join.getCondition(), isColumn, validator);
  }

  /** Marks a name that is known to be a column's. */
  public static void mark(SqlIdentifier name) {
    name.setNames(name.names, List.of(name.getParserPosition().withQuoting(true)));
  }

  private static void mark(
      @Nullable SqlNode node, Predicate<String> isColumn, SqlValidatorImpl validator) {
    if (node instanceof SqlIdentifier name && name.isSimple() && !name.isComponentQuoted(0)) {
      List<SqlOperator> functions = new ArrayList<>();
      validator
          .getOperatorTable()
          .lookupOperatorOverloads(
              name,
              null,
              SqlSyntax.FUNCTION,
              functions,
              validator.getCatalogReader().nameMatcher());
      if (functions.stream()
              .anyMatch(
                  function ->
                      function.getSyntax() == SqlSyntax.FUNCTION_ID
                          || function.getSyntax() == SqlSyntax.FUNCTION_ID_CONSTANT)
          && isColumn.test(name.getSimple())) {
        mark(name);
      }
    } else if (node instanceof SqlNodeList list) {
      list.forEach(item -> mark(item, isColumn, validator));
    } else if (node instanceof SqlCall call && !(node instanceof SqlSelect)) {
      call.getOperandList().forEach(operand -> mark(operand, isColumn, validator));
    }
  }
}
