package org.joinsample.internal.remote.jdbc;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalValues;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.functions.JavaFunction;
import org.joinsample.internal.operators.LogicalRowOperator;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.remote.catalog.DatabaseKey;
import org.joinsample.internal.values.TextFunctions;

/**
 * Computes the keys of one {@link DatabaseKey} site that no query took into the database.
 *
 * <pre>
 * Filter(KEY(a) &lt; KEY(b))    to    Filter(ka &lt; kb) over Ranking over Project(*, a, b)
 * </pre>
 */
final class LocalKeys {
  private final DatabaseKey key;

  /** For each place where the key is computed, a plan with a column of its operands. */
  private final List<RelNode> values = new ArrayList<>();

  private LocalKeys(DatabaseKey key) {
    this.key = key;
  }

  /** Rewrites a plan whose sub-queries are joins, so that it calls no such function. */
  static RelNode compute(RelNode root) {
    Map<Integer, DatabaseKey> sites = new TreeMap<>();
    Plans.anyExpression(
        root,
        rex -> {
          DatabaseKey key = DatabaseKey.calledBy(rex);
          if (key != null && !key.isInverse()) {
            sites.put(key.site(), key);
          }
          return false;
        });
    RelNode plan =
        sites.isEmpty()
            ? root
            : Plans.rewrite(
                root, node -> node.accept(new Plain(node.getCluster().getRexBuilder())));
    for (DatabaseKey key : sites.values()) {
      LocalKeys site = new LocalKeys(key);
      Plans.anyNode(plan, site::collect);
      plan = Plans.rewrite(plan, site::rewrite);
    }
    return plan;
  }

  /** Rewrites what needs no ranks: the text of a key, and whether a key is NULL. */
  private static final class Plain extends RexShuttle {
    private final RexBuilder builder;

    Plain(RexBuilder builder) {
      this.builder = builder;
    }

    @Override
    public RexNode visitCall(RexCall written) {
      RexCall call = (RexCall) super.visitCall(written);
      DatabaseKey key = DatabaseKey.calledBy(call);
      if (key != null && key.isInverse()) {
        RexNode start = builder.makeExactLiteral(BigDecimal.valueOf(Ranking.RANK_DIGITS + 1));
        return JavaFunction.call(
            builder,
            call.getType(),
            TextFunctions.class,
            "substring",
            call.getOperands().get(0),
            start);
      }
      boolean testsKey =
          call.isA(Set.of(SqlKind.IS_NULL, SqlKind.IS_NOT_NULL))
              && DatabaseKey.calledBy(call.getOperands().get(0)) != null;
      return testsKey
          ? call.clone(call.getType(), ((RexCall) call.getOperands().get(0)).getOperands())
          : call;
    }
  }

  private boolean isCall(RexNode rex) {
    return key.equals(DatabaseKey.calledBy(rex));
  }

  /** Returns the calls in a node that one of its inputs computes. A constant is the first one's. */
  private List<RexCall> calls(RelNode node, int input) {
    Set<RexCall> calls = new LinkedHashSet<>();
    int split = node.getInput(0).getRowType().getFieldCount();
    Plans.anyOwnExpression(
        node,
        rex -> {
          ImmutableBitSet reads = isCall(rex) ? RelOptUtil.InputFinder.bits(rex) : null;
          if (reads != null && (reads.length() > split) == (input == 1)) {
            if (input == 1 && reads.nth(0) < split) {
              throw unsupported();
            }
            calls.add((RexCall) rex);
          }
          return false;
        });
    return List.copyOf(calls);
  }

  private static List<RexNode> operands(List<RexCall> calls, RelNode node, int input) {
    int offset = input * node.getInput(0).getRowType().getFieldCount();
    return calls.stream().map(call -> RexUtil.shift(call.getOperands().get(0), -offset)).toList();
  }

  private boolean collect(RelNode node) {
    for (int input = 0; input < Math.min(2, node.getInputs().size()); input++) {
      RelNode rows = node.getInput(input);
      for (RexNode operand : operands(calls(node, input), node, input)) {
        boolean constant = RelOptUtil.InputFinder.bits(operand).isEmpty();
        if (!constant && Plans.anyExpression(rows, this::isCall)) {
          throw unsupported();
        }
        values.add(
            LogicalProject.create(
                constant ? LogicalValues.createOneRow(node.getCluster()) : rows,
                List.of(),
                List.of(operand),
                List.of("v"),
                Set.of()));
      }
    }
    return false;
  }

  private JoinSampleException unsupported() {
    return ErrorCode.UNSUPPORTED_QUERY.exception(
        "This comparison of text that its database orders as " + key.order().name(),
        "select each side as a column of a sub-query, and compare those");
  }

  private RelNode rewrite(RelNode node) {
    if (!Plans.anyOwnExpression(node, this::isCall)) {
      return node;
    }
    List<RelNode> inputs = new ArrayList<>();
    Map<RexNode, Integer> keys = new HashMap<>();
    List<Integer> own = new ArrayList<>();
    int offset = 0;
    for (RelNode input : node.getInputs()) {
      List<RexCall> calls = calls(node, inputs.size());
      int width = input.getRowType().getFieldCount();
      own.addAll(Util.range(offset, offset + width));
      for (RexCall call : calls) {
        keys.put(call, offset + width++);
      }
      inputs.add(
          calls.isEmpty()
              ? input
              : ranked(Plans.append(input, operands(calls, node, inputs.size())), calls.size()));
      offset += width;
    }
    RexShuttle moved =
        new RexShuttle() {
          @Override
          public RexNode visitCall(RexCall call) {
            Integer column = keys.get(call);
            return column == null ? super.visitCall(call) : new RexInputRef(column, call.getType());
          }

          @Override
          public RexNode visitInputRef(RexInputRef ref) {
            return new RexInputRef(own.get(ref.getIndex()), ref.getType());
          }
        };
    if (node instanceof Project project) {
      return LogicalProject.create(
          inputs.get(0),
          List.of(),
          moved.apply(project.getProjects()),
          node.getRowType(),
          Set.of());
    } else if (node instanceof Filter filter) {
      return Plans.leading(
          LogicalFilter.create(inputs.get(0), moved.apply(filter.getCondition())),
          node.getRowType());
    } else if (node instanceof Join join) {
      RelNode joined =
          join.copy(
              join.getTraitSet(),
              moved.apply(join.getCondition()),
              inputs.get(0),
              inputs.get(1),
              join.getJoinType(),
              false);
      List<RexInputRef> columns =
          own.stream()
              .limit(node.getRowType().getFieldCount())
              .map(i -> RexInputRef.of(i, joined.getRowType()))
              .toList();
      return LogicalProject.create(joined, List.of(), columns, node.getRowType(), Set.of());
    }
    throw unsupported();
  }

  private RelNode ranked(RelNode rows, int columns) {
    RemoteDatabase database = RemoteDatabase.of(key.order().source());
    List<RelNode> unpushed = values.stream().map(EnumerableDatabaseQuery::asWritten).toList();
    boolean there =
        unpushed.stream()
            .allMatch(
                plan -> database.equals(RemoteDatabase.of(plan)) && database.explain(plan) != null);
    List<RelNode> inputs = new ArrayList<>(List.of(rows));
    inputs.addAll(there ? List.of() : values);
    return new LogicalRowOperator(
        inputs,
        rows.getRowType(),
        new Ranking(database, key, columns, there ? unpushed : List.of()),
        List.of());
  }
}
