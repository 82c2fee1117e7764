package org.joinsample.internal.remote.lower;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;

/** An aggregate in the making: the columns that it needs for each row, and its calls. */
final class Sums {
  private final List<String> group;
  private final List<AggregateCall> kept = new ArrayList<>();
  private final List<Relation.Measure> measures = new ArrayList<>();
  private Relation rows;
  private int terms;

  Sums(Relation rows, List<String> group) {
    this.rows = rows;
    this.group = group;
  }

  List<String> group() {
    return group;
  }

  /** Replaces the rows. The columns that they had must keep their places. */
  void transform(UnaryOperator<Relation> change) {
    rows = change.apply(rows);
  }

  /** Adds a column to the rows, and returns its name. */
  String add(Expr value) {
    String name = "term" + terms++;
    rows = rows.with(name, value);
    return name;
  }

  Expr perRow(Expr value) {
    return Expr.col(add(value));
  }

  /** Returns the result of a call that the query itself has. */
  Expr keep(AggregateCall call) {
    String name = "kept" + kept.size();
    kept.add(call.withName(name));
    return Expr.col(name);
  }

  Expr sum(Expr value) {
    return measure(SqlStdOperatorTable.SUM, false, add(value));
  }

  /** Returns a column that is the same in every row. */
  Expr constant(String column) {
    return measure(SqlStdOperatorTable.MAX, false, column);
  }

  Expr countDistinct(Expr value) {
    return measure(SqlStdOperatorTable.COUNT, true, add(value)).asDouble();
  }

  private Expr measure(SqlAggFunction function, boolean distinct, String column) {
    String name = "measure" + measures.size();
    measures.add(new Relation.Measure(name, function, distinct, List.of(column)));
    return Expr.col(name);
  }

  /** Computes all calls, grouped as another aggregate is. */
  RelNode aggregate(Aggregate like) {
    List<AggregateCall> calls = new ArrayList<>(kept);
    measures.forEach(measure -> calls.add(rows.call(measure, like.hasEmptyGroup())));
    return LogicalAggregate.create(
        rows.rel(), List.of(), like.getGroupSet(), like.getGroupSets(), calls);
  }
}
