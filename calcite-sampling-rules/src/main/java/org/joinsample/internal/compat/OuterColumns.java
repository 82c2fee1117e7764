package org.joinsample.internal.compat;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlInternalOperator;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.util.SqlBasicVisitor;
import org.apache.calcite.sql.util.SqlVisitor;
import org.apache.calcite.sql.validate.SqlNameMatcher;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorImpl;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.joinsample.ErrorCode;
import org.jspecify.annotations.Nullable;

/**
 * Within a grouped sub-query, a column of the query around it is a constant. Calcite demands that
 * it be grouped. This wraps each such column in a call that the check does not look into.
 */
public final class OuterColumns {
  /** Its value is that of its one operand. */
  static final SqlOperator CONSTANT =
      new SqlInternalOperator("$OUTER", SqlKind.OTHER_FUNCTION) {
        @Override
        public RelDataType deriveType(
            SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
          return validator.deriveType(scope, call.operand(0));
        }

        @Override
        public void validateCall(
            SqlCall call,
            SqlValidator validator,
            SqlValidatorScope scope,
            SqlValidatorScope operandScope) {}

        @Override
        public <R> void acceptCall(
            SqlVisitor<R> visitor,
            SqlCall call,
            boolean onlyExpressions,
            SqlBasicVisitor.ArgHandler<R> handler) {}

        @Override
        public void unparse(SqlWriter writer, SqlCall call, int left, int right) {
          call.operand(0).unparse(writer, left, right);
        }
      };

  private OuterColumns() {}

  /** Wraps the columns of one SELECT, whose FROM is validated. */
  public static void wrap(SqlSelect select, SqlValidatorImpl validator) {
    if (!validator.isAggregate(select)) {
      return;
    }
    SqlValidatorScope scope = validator.getWhereScope(select);
    ColumnShuttle wrapping = wrapping(scope, ColumnShuttle.aliases(select));
    wrapping.applyToColumnsAndKeys(select);
    select.setHaving(wrapping.apply(select.getHaving()));
    SqlNodeList order = select.getOrderList();
    if (order != null) {
      order.replaceAll(wrapping(scope, ColumnShuttle.outputs(select))::apply);
    }
    Stream.of(select.getSelectList(), select.getHaving(), order)
        .flatMap(clause -> leaves(clause, OuterColumns::isAggregate))
        .filter(OuterColumns::isAggregate)
        .forEach(OuterColumns::refuseIfOuter);
  }

  private static ColumnShuttle wrapping(SqlValidatorScope scope, List<String> aliases) {
    SqlNameMatcher matcher = scope.getValidator().getCatalogReader().nameMatcher();
    return new ColumnShuttle(
        name ->
            (!name.isSimple() || matcher.indexOf(aliases, name.getSimple()) < 0)
                    && isOuter(name, scope)
                ? CONSTANT.createCall(name.getParserPosition(), scope.fullyQualify(name).identifier)
                : name);
  }

  /** SQL gives such an aggregate to the outer query, and Calcite computes it in the inner one. */
  private static void refuseIfOuter(SqlNode aggregate) {
    List<SqlNode> read = leaves(aggregate, part -> false).toList();
    if (read.stream().anyMatch(OuterColumns::isWrapped)
        && read.stream()
            .noneMatch(part -> part instanceof SqlIdentifier || part.isA(SqlKind.QUERY))) {
      throw ErrorCode.UNSUPPORTED_QUERY.exception(
          "An aggregate of an outer query's columns alone",
          "compute it in a CTE, or let it read a column of the sub-query");
    }
  }

  /** Takes an expression apart, down to wrapped columns, windows, queries and some other parts. */
  private static Stream<SqlNode> leaves(@Nullable SqlNode node, Predicate<SqlNode> whole) {
    if (node instanceof SqlNodeList list) {
      return list.stream().flatMap(item -> leaves(item, whole));
    } else if (node instanceof SqlCall call
        && !whole.test(call)
        && !isWrapped(call)
        && !call.isA(SqlKind.QUERY)
        && call.getKind() != SqlKind.OVER) {
      return call.getOperandList().stream().flatMap(operand -> leaves(operand, whole));
    }
    return Stream.ofNullable(node);
  }

  private static boolean isAggregate(SqlNode node) {
    return node instanceof SqlCall call
        && (call.getOperator().isAggregator()
            || call.isA(Set.of(SqlKind.FILTER, SqlKind.WITHIN_GROUP)));
  }

  private static boolean isWrapped(SqlNode node) {
    return node instanceof SqlCall call && call.getOperator().equals(CONSTANT);
  }

  private static boolean isOuter(SqlIdentifier name, SqlValidatorScope scope) {
    SqlNameMatcher matcher = scope.getValidator().getCatalogReader().nameMatcher();
    Set<String> tables =
        name.isSimple()
            ? scope.findQualifyingTableNames(name.getSimple(), name, matcher).keySet()
            : Set.of(name.names.get(0));
    SqlNode owner = tables.size() == 1 ? owner(tables.iterator().next(), scope) : null;
    return owner != null && !owner.equals(scope.getNode());
  }

  /** Returns the query or join whose FROM has a table, if any has. */
  static @Nullable SqlNode owner(String table, SqlValidatorScope scope) {
    SqlValidatorScope.ResolvedImpl found = new SqlValidatorScope.ResolvedImpl();
    scope.resolve(
        List.of(table), scope.getValidator().getCatalogReader().nameMatcher(), false, found);
    SqlValidatorScope owner = found.count() == 1 ? found.only().scope : null;
    return owner == null ? null : owner.getNode();
  }
}
