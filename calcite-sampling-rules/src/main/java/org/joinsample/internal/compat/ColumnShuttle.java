package org.joinsample.internal.compat;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.util.SqlShuttle;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Replaces the columns in an expression, but not those in its sub-queries. */
final class ColumnShuttle extends SqlShuttle {
  private final Function<SqlIdentifier, SqlNode> replacement;

  ColumnShuttle(Function<SqlIdentifier, SqlNode> replacement) {
    this.replacement = replacement;
  }

  @Nullable SqlNode apply(@Nullable SqlNode node) {
    return node == null ? null : node.accept(this);
  }

  /** Replaces the columns in the select list, whose names stay, and in WINDOW and GROUP BY. */
  void applyToColumnsAndKeys(SqlSelect select) {
    select
        .getSelectList()
        .replaceAll(
            item -> {
              SqlNode replaced = requireNonNull(apply(item));
              return item instanceof SqlIdentifier name && replaced instanceof SqlCall
                  ? SqlValidatorUtil.addAlias(replaced, Util.last(name.names))
                  : replaced;
            });
    select.getWindowList().replaceAll(this::apply);
    select.setGroupBy((SqlNodeList) apply(select.getGroup()));
  }

  /** Returns the names that a select list gives with AS. */
  static List<String> aliases(SqlSelect select) {
    return names(select, item -> item.getKind() == SqlKind.AS);
  }

  /** Returns the names of all the items of a select list. */
  static List<String> outputs(SqlSelect select) {
    return names(select, item -> true);
  }

  private static List<String> names(SqlSelect select, Predicate<SqlNode> test) {
    return select.getSelectList().stream()
        .filter(test)
        .map(item -> SqlValidatorUtil.alias(item, 0))
        .toList();
  }

  @Override
  public SqlNode visit(SqlIdentifier name) {
    return name.isStar() ? name : replacement.apply(name);
  }

  @Override
  public SqlNode visit(SqlCall call) {
    if (call.isA(SqlKind.QUERY)) {
      return call;
    }
    CallCopyingArgHandler copy = new CallCopyingArgHandler(call, false);
    call.getOperator().acceptCall(this, call, true, copy);
    return copy.result();
  }
}
