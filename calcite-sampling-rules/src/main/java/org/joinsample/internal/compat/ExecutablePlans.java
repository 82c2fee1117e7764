package org.joinsample.internal.compat;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.adapter.enumerable.EnumerableHashJoin;
import org.apache.calcite.adapter.enumerable.EnumerableMergeJoin;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinInfo;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexExecutor;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexProgram;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.internal.planner.rel.Plans;

/**
 * Applies the workarounds that concern generated code. They come last, so that the optimizer, a
 * database and EXPLAIN all see the standard operators.
 */
public final class ExecutablePlans {
  private static final List<CallRewrite> REWRITES =
      List.of(
          new ZonedParts(),
          new TimeFormats(),
          new FineTimeCalls(),
          new CheckedArithmetic(),
          new ExactCasts(),
          new FloatComparisons(),
          new TextOperators(),
          new DateParts(),
          new MixedCoalesce(),
          new EagerConditions());

  private ExecutablePlans() {}

  /** Rewrites an enumerable plan, which must not have been rewritten before. */
  public static RelNode of(RelNode plan) {
    return Plans.rewrite(
        plan,
        node ->
            node instanceof EnumerableRel
                ? WideRows.rewrite(
                    FloatComparisons.withCanonicalKeys(
                        RandomValues.buffered(FineTimes.rewrite(rewriteCalls(node)))))
                : node);
  }

  /** Returns an executor that folds constants to the values that they would have at run time. */
  static RexExecutor executor(RexExecutor stock) {
    return (builder, constants, results) -> {
      List<RexNode> rewritten = calls(builder).apply(constants);
      List<RexNode> reduced = new ArrayList<>();
      stock.reduce(builder, rewritten, reduced);
      for (int i = 0; i < constants.size(); i++) {
        results.add(reduced.get(i).equals(rewritten.get(i)) ? constants.get(i) : reduced.get(i));
      }
    };
  }

  private static RelNode rewriteCalls(RelNode node) {
    RexBuilder builder = node.getCluster().getRexBuilder();
    RexShuttle calls = calls(builder);
    if (node instanceof Calc calc) {
      RexProgram program = calc.getProgram();
      List<RexNode> columns = program.expandList(program.getProjectList());
      RexNode condition =
          program.getCondition() == null
              ? null
              : calls.apply(program.expandLocalRef(program.getCondition()));
      return calc.copy(
          calc.getTraitSet(),
          calc.getInput(),
          RexProgram.create(
              program.getInputRowType(),
              calls.apply(columns),
              condition,
              program.getOutputRowType(),
              builder));
    } else if (node instanceof EnumerableHashJoin || node instanceof EnumerableMergeJoin) {
      // These find their keys in the condition.
      Join join = (Join) node;
      JoinInfo parts = join.analyzeCondition();
      RexNode rest = calls.apply(RexUtil.composeConjunction(builder, parts.nonEquiConditions));
      RexNode condition =
          RexUtil.composeConjunction(
              builder,
              List.of(parts.getEquiCondition(join.getLeft(), join.getRight(), builder), rest));
      return parts.isEqui()
          ? join
          : join.copy(
              join.getTraitSet(),
              condition,
              join.getLeft(),
              join.getRight(),
              join.getJoinType(),
              join.isSemiJoinDone());
    }
    return node.accept(calls);
  }

  public static RexShuttle calls(RexBuilder builder) {
    SharedFlags flags = new SharedFlags();
    return new RexShuttle() {
      @Override
      public RexNode visitLiteral(RexLiteral literal) {
        return literal.getTypeName() == SqlTypeName.SYMBOL
            ? flags.apart(literal, builder)
            : FineTimes.code(literal, builder);
      }

      @Override
      public RexNode visitDynamicParam(RexDynamicParam parameter) {
        return FineTimes.code(parameter, builder);
      }

      @Override
      public RexNode visitCall(RexCall written) {
        RexNode lookUp = LongLists.rewrite(written, builder);
        if (lookUp != null || written.isA(SqlKind.SEARCH)) {
          return (lookUp != null ? lookUp : RexUtil.expandSearch(builder, null, written))
              .accept(this);
        }
        RexCall call = (RexCall) super.visitCall(written);
        return mended(call, builder);
      }
    };
  }

  /** Rewrites one call, whose operands are rewritten. */
  static RexNode mended(RexCall call, RexBuilder builder) {
    return REWRITES.stream()
        .map(rewrite -> rewrite.rewrite(call, builder))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(call);
  }
}
