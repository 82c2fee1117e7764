package org.joinsample.internal.remote.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexWindow;
import org.apache.calcite.rex.RexWindowBound;
import org.apache.calcite.rex.RexWindowExclusion;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlUserDefinedAggFunction;

/** Writes aggregate and window functions. */
record Aggregates(Scalars scalars) {
  private static final Set<String> ALIKE =
      Set.of("COUNT", "MIN", "MAX", "LAG", "LEAD", "FIRST_VALUE", "LAST_VALUE");
  private static final Set<String> RANKS = Set.of("ROW_NUMBER", "RANK", "DENSE_RANK", "NTILE");
  private static final Set<String> SPREADS =
      Set.of(
          "STDDEV_POP",
          "STDDEV_SAMP",
          "STDDEV",
          "VAR_POP",
          "VAR_SAMP",
          "VARIANCE",
          "COVAR_POP",
          "COVAR_SAMP");

  String aggregate(AggregateCall call, RelDataType input) {
    if (!call.getCollation().getKeys().isEmpty() || call.distinctKeys != null) {
      throw Scalars.refuse("WITHIN GROUP or WITHIN DISTINCT");
    }
    List<RexNode> arguments =
        call.getArgList().stream().<RexNode>map(column -> RexInputRef.of(column, input)).toList();
    String filter =
        call.hasFilter() ? " FILTER (WHERE " + scalars.columns().get(call.filterArg) + ")" : "";
    return function(call.getAggregation(), call.isDistinct(), arguments, filter, call.getType());
  }

  String window(RexOver over) {
    RexWindow window = over.getWindow();
    if (over.ignoreNulls() || window.getExclude() != RexWindowExclusion.EXCLUDE_NO_OTHER) {
      throw Scalars.refuse("IGNORE NULLS or EXCLUDE");
    }
    List<String> clauses = new ArrayList<>();
    if (!window.partitionKeys.isEmpty()) {
      clauses.add("PARTITION BY " + String.join(", ", scalars.write(window.partitionKeys)));
    }
    if (!window.orderKeys.isEmpty()) {
      clauses.add(
          window.orderKeys.stream()
              .map(
                  key ->
                      sortKey(
                          scalars.target(),
                          scalars.write(key.left),
                          key.getDirection(),
                          key.getNullDirection()))
              .collect(Collectors.joining(", ", "ORDER BY ", "")));
    }
    if (over.getAggOperator().allowsFraming() && !window.orderKeys.isEmpty()) {
      String unit = window.isRows() ? "ROWS" : "RANGE";
      clauses.add(
          unit
              + " BETWEEN "
              + bound(window.getLowerBound())
              + " AND "
              + bound(window.getUpperBound()));
    } else if (over.getAggOperator().allowsFraming()
        && window.isRows()
        && !(window.getLowerBound().isUnbounded() && window.getUpperBound().isUnbounded())) {
      throw Scalars.refuse("a window with ROWS but no ORDER BY");
    }
    return function(
        over.getAggOperator(),
        over.isDistinct(),
        over.getOperands(),
        " OVER (" + String.join(" ", clauses) + ")",
        over.getType());
  }

  /** Writes a sort key. The targets differ on where NULLs go, so it always says. */
  static String sortKey(
      Target target,
      String value,
      RelFieldCollation.Direction direction,
      RelFieldCollation.NullDirection nulls) {
    boolean first =
        nulls == RelFieldCollation.NullDirection.UNSPECIFIED
            ? direction.isDescending()
            : nulls == RelFieldCollation.NullDirection.FIRST;
    if (target == Target.MARIADB) {
      return value
          + (first ? " IS NOT NULL, " : " IS NULL, ")
          + value
          + (direction.isDescending() ? " DESC" : "");
    }
    return value
        + (direction.isDescending() ? " DESC" : "")
        + (first ? " NULLS FIRST" : " NULLS LAST");
  }

  private String bound(RexWindowBound bound) {
    RexNode offset = bound.getOffset();
    return offset == null
        ? bound.toString()
        : scalars.write(offset) + (bound.isPreceding() ? " PRECEDING" : " FOLLOWING");
  }

  /** PostgreSQL sums a REAL as one. Spark sums a BIGINT as one, and cuts a decimal mean short. */
  private String argument(RexNode value, SqlKind function, RelDataType result) {
    String text = scalars.write(value);
    SqlTypeName type = value.getType().getSqlTypeName();
    boolean sums = function == SqlKind.SUM || function == SqlKind.SUM0;
    boolean inSpark = scalars.target() == Target.SPARK && SqlTypeUtil.isDecimal(result);
    return (sums && type == SqlTypeName.REAL)
            || (inSpark && (sums ? type == SqlTypeName.BIGINT : function == SqlKind.AVG))
        ? scalars.literals().as(text, result)
        : text;
  }

  private String function(
      SqlAggFunction function,
      boolean distinct,
      List<RexNode> arguments,
      String suffix,
      RelDataType type) {
    String name = function.getName();
    boolean star = arguments.isEmpty() && function.getKind() == SqlKind.COUNT;
    String rest =
        "("
            + (distinct ? "DISTINCT " : "")
            + (star
                ? "*"
                : arguments.stream()
                    .map(argument -> argument(argument, function.getKind(), type))
                    .collect(Collectors.joining(", ")))
            + ")"
            + suffix;
    boolean integer = SqlTypeUtil.isIntType(type) && scalars.target().computes();
    if (scalars.target() == Target.SQLITE
        && name.contains("SUM")
        && SqlTypeUtil.isDecimal(arguments.get(0).getType())) {
      throw Scalars.refuse("a sum of decimals, which SQLite holds as doubles,");
    }
    // DuckDB and PostgreSQL sum integers in a wider type, which would change a later division.
    String sum = integer ? "CAST(SUM" + rest + " AS BIGINT)" : "SUM" + rest;
    if (function instanceof SqlUserDefinedAggFunction) {
      throw Scalars.refuse("the function " + name);
    } else if (function.getKind() == SqlKind.SUM) {
      return sum;
    } else if (function.getKind() == SqlKind.SUM0) {
      return "COALESCE(" + sum + ", 0)";
    } else if (function.getKind() == SqlKind.AVG) {
      return integer
          ? scalars.target().integerQuotient(sum, "NULLIF(COUNT" + rest + ", 0)")
          : name + rest;
    } else if (RANKS.contains(name) || (name.equals("GROUPING") && arguments.size() == 1)) {
      return "CAST(" + name + rest + " AS BIGINT)";
    } else if (ALIKE.contains(name) || (SPREADS.contains(name) && !integer)) {
      return name + rest;
    }
    throw Scalars.refuse("this use of " + name);
  }
}
