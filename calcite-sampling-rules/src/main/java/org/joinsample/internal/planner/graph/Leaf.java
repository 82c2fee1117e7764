package org.joinsample.internal.planner.graph;

import com.google.common.collect.ImmutableSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.joinsample.internal.algorithm.keys.KeyBatch;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.planner.rel.Correlations;
import org.jspecify.annotations.Nullable;

/** One input of the join, with the filters and key columns that analysis has given it so far. */
final class Leaf {
  private static final Pattern REFERENCE = Pattern.compile("'(?:[^']|'')*'|\\$(\\d+)");

  final int index;
  final RelNode rel;
  final int offset;
  final List<KeyExpression> keys = new ArrayList<>();
  private final List<RexNode> filters = new ArrayList<>();
  private final RexBuilder rexBuilder;
  private @Nullable RexCorrelVariable variable;

  /** Whether a join that has been analysed can pad this input. */
  boolean padded;

  /** Creates the input whose first field has the given index in the whole join. */
  Leaf(int index, RelNode rel, int offset) {
    this.index = index;
    this.rel = rel;
    this.offset = offset;
    this.rexBuilder = rel.getCluster().getRexBuilder();
  }

  int width() {
    return rel.getRowType().getFieldCount();
  }

  /** Filters the input. The variables are those that stand for the whole join's row. */
  void filter(RexNode predicate, Set<CorrelationId> variables) {
    filters.add(local(predicate).accept(Correlations.replacing(variables, this::correlated)));
  }

  private RexNode correlated(int field) {
    if (variable == null) {
      variable =
          (RexCorrelVariable)
              rexBuilder.makeCorrel(rel.getRowType(), rel.getCluster().createCorrel());
    }
    return rexBuilder.makeFieldAccess(variable, field - offset);
  }

  /** Returns the key column for an expression over the whole join's fields. */
  KeyExpression key(RexNode expression, KeyType type) {
    RexNode own = local(expression);
    KeyExpression key =
        keys.stream()
            .filter(k -> k.expression.equals(own) && k.type == type)
            .findFirst()
            .orElse(null);
    if (key == null) {
      if (keys.size() == KeyBatch.MAX_COLUMNS) {
        throw new MustRun("the conditions read more than " + keys.size() + " values of one input");
      }
      key = new KeyExpression(this, own, type);
      keys.add(key);
    }
    if (padded) {
      if (PaddedExpressions.canFail(expression, rel.getCluster())) {
        throw new MustRun("a key that can fail reads an input that an outer join pads");
      }
      key.padded = PaddedExpressions.onNulls(expression, rexBuilder);
    }
    return key;
  }

  /** Returns the key columns on a row of NULLs. */
  List<RexNode> paddedKeys() {
    return keys.stream()
        .map(
            key ->
                key.padded == null
                    ? rexBuilder.makeNullLiteral(key.expression.getType())
                    : key.padded)
        .toList();
  }

  /** Returns the filtered input, with its key columns before its own. */
  RelNode build() {
    RelNode result = rel;
    if (!filters.isEmpty()) {
      RexNode condition = RexUtil.composeConjunction(rexBuilder, filters);
      result =
          LogicalFilter.create(
              rel, condition, variable == null ? ImmutableSet.of() : ImmutableSet.of(variable.id));
    }
    List<RexNode> projects = new ArrayList<>();
    List<String> names = new ArrayList<>();
    for (KeyExpression key : keys) {
      projects.add(key.expression);
      names.add("$key" + names.size());
    }
    projects.addAll(rexBuilder.identityProjects(rel.getRowType()));
    names.addAll(rel.getRowType().getFieldNames());
    return LogicalProject.create(
        result, List.of(), projects, SqlValidatorUtil.uniquify(names, true), Set.of());
  }

  String describe(RexNode own) {
    return describe(own, field -> "#" + index + "." + rel.getRowType().getFieldNames().get(field));
  }

  /** Writes an expression with names in place of field numbers. */
  static String describe(RexNode rex, IntFunction<String> names) {
    return REFERENCE
        .matcher(rex.toString())
        .replaceAll(
            m ->
                Matcher.quoteReplacement(
                    m.group(1) == null ? m.group() : names.apply(Integer.parseInt(m.group(1)))));
  }

  private RexNode local(RexNode expression) {
    return replaceFields(expression, ref -> rexBuilder.makeInputRef(rel, ref.getIndex() - offset));
  }

  static RexNode replaceFields(RexNode expression, Function<RexInputRef, RexNode> replacement) {
    return expression.accept(
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef ref) {
            return replacement.apply(ref);
          }
        });
  }
}
