package org.joinsample.internal.remote.lower;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Uncollect;
import org.apache.calcite.rel.hint.RelHint;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalCorrelate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.logical.LogicalValues;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Builds logical operators over columns that are known by name. Unlike RelBuilder it never merges
 * or simplifies, so a relation that is read twice stays one node, which a target can compute once.
 *
 * @param nullableKeys the columns in which NULL is a key like any other, for {@link #joinUsing}
 */
record Relation(RelNode rel, Set<String> nullableKeys) {
  private static final String RIGHT = "right_";

  /** An aggregate function over one column. */
  record Measure(String name, SqlAggFunction function, boolean distinct, List<String> columns) {
    static Measure sum(String name, String column) {
      return new Measure(name, SqlStdOperatorTable.SUM, false, List.of(column));
    }

    static Measure count(String name) {
      return new Measure(name, SqlStdOperatorTable.COUNT, false, List.of());
    }
  }

  /** Returns lists of names, one after the other, with each name once. */
  static List<String> names(List<String> first, String... more) {
    return Stream.concat(first.stream(), Stream.of(more)).distinct().toList();
  }

  List<String> names() {
    return rel.getRowType().getFieldNames();
  }

  Relation project(Map<String, Expr> columns) {
    List<RexNode> values = columns.values().stream().map(this::bind).toList();
    return next(
        LogicalProject.create(rel, List.of(), values, List.copyOf(columns.keySet()), Set.of()));
  }

  /** Marks a projection as having few enough rows to hold in one place. */
  Relation markFew() {
    return next(((Project) rel).withHints(List.of(Lowering.FEW_ROWS)));
  }

  Relation select(List<String> kept) {
    return project(identity(kept));
  }

  /** Adds a column, or replaces the one of that name. */
  Relation with(String name, Expr value) {
    return with(Map.of(name, value));
  }

  Relation with(Map<String, Expr> added) {
    Map<String, Expr> columns = identity(names());
    columns.putAll(new TreeMap<>(added));
    return project(columns);
  }

  Relation where(Expr condition) {
    return next(LogicalFilter.create(rel, bind(condition)));
  }

  Relation distinct(List<String> columns) {
    return aggregate(columns);
  }

  Relation aggregate(List<String> group, Measure... measures) {
    ImmutableBitSet keys = ImmutableBitSet.of(indexes(group));
    List<AggregateCall> calls = Stream.of(measures).map(m -> call(m, group.isEmpty())).toList();
    return next(LogicalAggregate.create(rel, List.of(), keys, null, calls));
  }

  AggregateCall call(Measure measure, boolean hasEmptyGroup) {
    return AggregateCall.create(
        SqlParserPos.ZERO,
        measure.function(),
        measure.distinct(),
        false,
        false,
        List.of(),
        indexes(measure.columns()),
        -1,
        null,
        RelCollations.EMPTY,
        hasEmptyGroup,
        rel,
        null,
        measure.name());
  }

  /** Gives the leading columns the types of some fields, from which only nullability differs. */
  RelNode typedAs(List<RelDataTypeField> fields) {
    RexBuilder builder = rel.getCluster().getRexBuilder();
    List<RexNode> values = new ArrayList<>(builder.identityProjects(rel.getRowType()));
    for (int i = 0; i < fields.size(); i++) {
      if (!values.get(i).getType().equals(fields.get(i).getType())) {
        values.set(i, builder.makeAbstractCast(fields.get(i).getType(), values.get(i), false));
      }
    }
    return LogicalProject.create(rel, List.of(), values, names(), Set.of());
  }

  /** Keeps so many rows, those with the smallest values of a column. */
  Relation first(String order, BigDecimal rows) {
    RexNode limit = rel.getCluster().getRexBuilder().makeExactLiteral(rows);
    return next(LogicalSort.create(rel, RelCollations.of(names().indexOf(order)), null, limit));
  }

  /** Joins a relation that has no column name in common with this. */
  Relation join(Relation right, JoinRelType type, Expr condition) {
    return join(right, type, condition, List.of(Lowering.BULK));
  }

  /** Does the same for a table, of which the target has statistics, and may have an index. */
  Relation joinTable(Relation right, Expr condition) {
    return join(right, JoinRelType.INNER, condition, List.of());
  }

  private Relation join(Relation right, JoinRelType type, Expr condition, List<RelHint> hints) {
    RexBuilder builder = rel.getCluster().getRexBuilder();
    RelDataType both =
        builder
            .getTypeFactory()
            .builder()
            .addAll(rel.getRowType().getFieldList())
            .addAll(right.rel.getRowType().getFieldList())
            .build();
    return next(
        LogicalJoin.create(rel, right.rel, hints, condition.bind(builder, both), Set.of(), type));
  }

  /**
   * Joins on columns of the same name. Of any name that both have, this side's column is kept.
   *
   * @param small whether the right side is known to be small enough to copy to every worker
   */
  Relation joinUsing(Relation right, JoinRelType type, List<String> keys, boolean small) {
    Map<String, Expr> renamed = new LinkedHashMap<>();
    for (String name : right.names()) {
      renamed.put(names().contains(name) ? RIGHT + name : name, Expr.col(name));
    }
    List<Expr> equalities =
        keys.stream()
            .map(key -> Expr.col(key).matches(Expr.col(RIGHT + key), nullableKeys.contains(key)))
            .toList();
    List<RelHint> hints =
        small ? List.of(Lowering.BULK, Lowering.BROADCAST_RIGHT) : List.of(Lowering.BULK);
    return join(right.project(renamed), type, Expr.all(equalities), hints)
        .select(names(names(), right.names().toArray(String[]::new)));
  }

  /** Repeats each row a positive number of times, and numbers the copies from 0. */
  Relation repeat(Expr times, String counter) {
    RelNode left = with("copies", times).rel;
    RelOptCluster cluster = rel.getCluster();
    RexBuilder builder = cluster.getRexBuilder();
    CorrelationId id = cluster.createCorrel();
    int copies = left.getRowType().getFieldNames().indexOf("copies");
    RexNode length = builder.makeFieldAccess(builder.makeCorrel(left.getRowType(), id), copies);
    RelNode array =
        LogicalProject.create(
            LogicalValues.createOneRow(cluster),
            List.of(),
            List.of(builder.makeCall(Functions.SERIES, length)),
            List.of(counter),
            Set.of());
    RelNode series = Uncollect.create(array.getTraitSet(), array, false, List.of());
    return next(LogicalCorrelate.create(
            left, series, List.of(), id, ImmutableBitSet.of(copies), JoinRelType.INNER))
        .select(names(names(), counter));
  }

  private RexNode bind(Expr expr) {
    return expr.bind(rel.getCluster().getRexBuilder(), rel.getRowType());
  }

  private List<Integer> indexes(List<String> columns) {
    return columns.stream().map(name -> ((RexInputRef) bind(Expr.col(name))).getIndex()).toList();
  }

  private Relation next(RelNode node) {
    return new Relation(node, nullableKeys);
  }

  private static Map<String, Expr> identity(List<String> names) {
    Map<String, Expr> columns = new LinkedHashMap<>();
    names.forEach(name -> columns.put(name, Expr.col(name)));
    return columns;
  }
}
