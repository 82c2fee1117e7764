package org.joinsample.internal.planner.scan;

import com.google.common.base.Suppliers;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.calcite.DataContext;
import org.apache.calcite.DataContexts;
import org.apache.calcite.linq4j.function.Function1;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexExecutorImpl;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;
import org.joinsample.internal.compat.ExecutablePlans;
import org.joinsample.internal.planner.rel.Plans;
import org.jspecify.annotations.Nullable;

/**
 * What a query's filter demands of a table's partition columns. It runs as the same code as that
 * filter, which still checks each row.
 *
 * @param execution where parameters and the time come from, if that is known
 */
public record PartFilter(List<Condition> conditions, @Nullable DataContext execution) {
  static final PartFilter NONE = new PartFilter(List.of(), null);

  /** The name under which Calcite's code asks for its row. */
  private static final String ROW = "inputRecord";

  /** A condition on the table's columns. It is compiled when it is first used. */
  private record Condition(
      RexNode expression, Supplier<Function1<DataContext, @Nullable Object @Nullable []>> code) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Condition condition && expression.equals(condition.expression);
    }

    @Override
    public int hashCode() {
      return expression.hashCode();
    }
  }

  static PartFilter of(
      RexNode filter, ImmutableBitSet partitionColumns, RelDataType rowType, RexBuilder builder) {
    return new PartFilter(
        RelOptUtil.conjunctions(implied(filter, partitionColumns, builder)).stream()
            .map(
                term ->
                    new Condition(
                        term,
                        Suppliers.memoize(
                            () ->
                                RexExecutorImpl.getExecutable(
                                        builder,
                                        List.of(ExecutablePlans.calls(builder).apply(term)),
                                        rowType)
                                    .getFunction())))
            .toList(),
        null);
  }

  /** Returns a condition on some columns alone that is true wherever a filter is. */
  private static RexNode implied(RexNode filter, ImmutableBitSet columns, RexBuilder builder) {
    if (filter instanceof RexCall call && (call.isA(SqlKind.AND) || call.isA(SqlKind.OR))) {
      List<RexNode> terms =
          call.getOperands().stream().map(term -> implied(term, columns, builder)).toList();
      if (call.isA(SqlKind.AND)) {
        return RexUtil.composeConjunction(builder, terms);
      }
      return terms.stream().anyMatch(RexNode::isAlwaysTrue)
          ? builder.makeLiteral(true)
          : RexUtil.composeDisjunction(builder, terms);
    }
    boolean varies =
        Plans.anyPart(
            filter,
            rex ->
                Plans.isRandom(rex)
                    || rex instanceof RexSubQuery
                    || rex instanceof RexCorrelVariable);
    ImmutableBitSet read = RelOptUtil.InputFinder.bits(filter);
    return !varies && !read.isEmpty() && columns.contains(read)
        ? filter
        : builder.makeLiteral(true);
  }

  PartFilter within(DataContext context) {
    return new PartFilter(conditions, context);
  }

  boolean isEmpty() {
    return conditions.isEmpty();
  }

  /** Returns whether a part may have a row that passes, given its values in the known columns. */
  public boolean mayMatch(ImmutableBitSet known, @Nullable Object[] row) {
    DataContext values =
        DataContexts.of(
            name -> name.equals(ROW) ? row : Objects.requireNonNull(execution).get(name));
    return conditions.stream()
        .filter(condition -> known.contains(RelOptUtil.InputFinder.bits(condition.expression)))
        .allMatch(condition -> mayHold(condition, values));
  }

  private static boolean mayHold(Condition condition, DataContext values) {
    try {
      return Boolean.TRUE.equals(Objects.requireNonNull(condition.code.get().apply(values))[0]);
    } catch (RuntimeException e) {
      // It lacks a parameter, or fails as 1 / 0 does. The query's own filter has the last word.
      return true;
    }
  }

  @Override
  public String toString() {
    return String.join(" AND ", conditions.stream().map(c -> c.expression.toString()).toList());
  }
}
