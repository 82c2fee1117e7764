package org.joinsample.internal.planner.enumerable;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.calcite.adapter.enumerable.EnumerableTableScan;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexProgram;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.functions.JavaFunction;
import org.joinsample.internal.planner.rel.GraphSample;
import org.joinsample.internal.planner.rel.InputInfo;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.planner.scan.ColumnarScan;
import org.joinsample.internal.runtime.InputPlan;
import org.joinsample.internal.runtime.count.ColumnarInput;
import org.joinsample.internal.runtime.count.RowCounter;
import org.joinsample.internal.runtime.count.RowInput;
import org.jspecify.annotations.Nullable;

/** One input of a sample, compiled: how to read it, and the generated code that this needs. */
record InputCode(InputPlan plan, Expression source) {
  /** A table this small is kept in memory rather than scanned again. */
  private static final long SMALL_TABLE_BYTES = 4 << 20;

  static InputCode of(SampleCode code, GraphSample sample, int index) {
    RelNode input = sample.getInput(index);
    InputInfo info = sample.infos().get(index);
    List<KeyType> keyTypes = sample.shape().graph().inputs().get(index).types();
    boolean random = Plans.anyExpression(input, Plans::isRandom);
    RelNode base = input instanceof Calc calc ? calc.getInput() : input;
    if (base instanceof ColumnarScan scan && !random) {
      RexProgram program =
          input instanceof Calc calc
              ? calc.getProgram()
              : RexProgram.createIdentity(scan.getRowType());
      return columnar(code, scan, program, keyTypes, info.payloadWidth());
    }
    // A second scan of a table in memory is cheap; that of a database or a sub-query is not.
    long keepBytes = base instanceof EnumerableTableScan ? SMALL_TABLE_BYTES : Long.MAX_VALUE;
    return new InputCode(
        new InputPlan.Rows(
            new RowInput(
                "Input #" + index,
                keyTypes,
                info.payloadWidth(),
                keepBytes,
                random,
                info.sorted(),
                info.offered()),
            random ? RowCounter.Mode.FOR_SCAN : info.statistics().mode()),
        code.rows(index));
  }

  private static InputCode columnar(
      SampleCode code,
      ColumnarScan scan,
      RexProgram program,
      List<KeyType> keyTypes,
      int payloadWidth) {
    List<RexNode> columns = program.expandList(program.getProjectList());
    List<RexNode> keys = columns.subList(0, keyTypes.size());
    List<RexNode> payload = columns.subList(keys.size(), keys.size() + payloadWidth);
    List<RexNode> filter =
        program.getCondition() == null
            ? List.of()
            : List.of(program.expandLocalRef(program.getCondition()));
    List<RexNode> computedKeys =
        keys.stream().filter(key -> !(key instanceof RexInputRef)).toList();
    ColumnarInput input =
        new ColumnarInput(
            scan.opener(),
            scan.columns(),
            keyTypes,
            keys.stream().map(key -> key instanceof RexInputRef ref ? ref.getIndex() : -1).toList(),
            RelOptUtil.InputFinder.bits(
                    ImmutableList.copyOf(Iterables.concat(filter, computedKeys)), null)
                .asList(),
            RelOptUtil.InputFinder.bits(payload, null).asList(),
            digest(scan, filter, keys));
    Expression functions =
        Expressions.new_(
            ColumnarInput.Functions.class,
            filter.isEmpty() ? Expressions.constant(null) : code.function(filter),
            computedKeys.isEmpty() ? Expressions.constant(null) : code.function(computedKeys),
            code.function(payload));
    return new InputCode(new InputPlan.Columns(input, payloadWidth), functions);
  }

  /** Describes the filter and keys in the table's own columns, unless they vary by execution. */
  private static @Nullable String digest(
      ColumnarScan scan, List<RexNode> filter, List<RexNode> keys) {
    Predicate<RexNode> varies =
        rex ->
            rex instanceof RexDynamicParam
                || rex instanceof RexCorrelVariable
                || (rex instanceof RexCall call
                    && (call.getOperator().isDynamicFunction()
                        || (call.getOperator() instanceof SqlUserDefinedFunction
                            && !(call.getOperator() instanceof JavaFunction))));
    if (Stream.concat(filter.stream(), keys.stream()).anyMatch(rex -> Plans.anyPart(rex, varies))) {
      return null;
    }
    RexShuttle toTable =
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef ref) {
            return new RexInputRef(scan.columns().getInt(ref.getIndex()), ref.getType());
          }
        };
    return toTable.apply(filter) + " " + toTable.apply(keys);
  }
}
