package org.joinsample.internal.remote.lower;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.hint.RelHint;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.util.Util;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.SampleMethod;
import org.joinsample.SampleSpec;
import org.joinsample.SizeUnit;
import org.joinsample.internal.planner.rel.GraphSample;
import org.joinsample.internal.planner.rel.JoinSample;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.planner.rel.ReservoirSample;

/**
 * Rewrites one sample to aggregates, windows, joins and filters.
 *
 * <pre>
 * LogicalGraphSample(A, B)   to   count A's and B's keys, and join the counts
 *                                 allocate the draws, each a key and a rank in each input
 *                                 rank the rows around the draws, and pick the drawn ones
 * </pre>
 *
 * <p>Keys and ranks name each join row exactly once, so a fair draw of them is a fair draw of rows.
 */
public final class Lowering {
  /** Marks a join that must not be a nested loop, however few rows a planner expects. */
  public static final RelHint BULK = RelHint.builder("BULK").build();

  /** Marks a projection whose rows fit in one worker's memory. */
  public static final RelHint FEW_ROWS = RelHint.builder("FEW_ROWS").build();

  /** Marks a join whose right side is small enough to copy to every worker. */
  public static final RelHint BROADCAST_RIGHT = RelHint.builder("BROADCAST_RIGHT").build();

  /**
   * The most rows in a sample. One stratum's candidates, up to four times as many, are one array.
   */
  static final int MAX_SAMPLE_ROWS = 50_000_000;

  /** A join's size times the sample's must fit in 38 digits. */
  static final double MAX_JOIN_ROWS = 1e30;

  private static final BigDecimal FEW = BigDecimal.valueOf(1_000_000);

  private Lowering() {}

  /**
   * Returns the sample's rows, in no order: the join's columns, and then those of {@link Columns}.
   *
   * @param inputs the sample's inputs with all their columns, and with no sample left in them
   * @param nesting how deeply samples were nested in the inputs
   * @throws JoinSampleException if plain SQL cannot draw this sample
   */
  public static RelNode lower(
      JoinSample sample, List<RelNode> inputs, Operands operands, int nesting) {
    SampleSpec spec = sample.clause().spec();
    if (!(sample instanceof GraphSample graph)) {
      throw ErrorCode.NOT_TRANSLATABLE.exception(
          "the join must be run (" + ((ReservoirSample) sample).reason() + ")");
    } else if (spec.unit() == SizeUnit.INPUT_ROWS) {
      throw ErrorCode.NOT_TRANSLATABLE.exception(
          "its size is in INPUT ROWS; write ROWS or PERCENT");
    }
    inputs.forEach(Lowering::refuseCaseMapping);
    JoinInputs join = JoinInputs.of(graph.shape(), inputs);
    Size size = new Size(spec, operands);
    // A sample of a sample with the same seed must not make the same choices again.
    SeededHash hash = new SeededHash(Expr.of(operands.seed()), "nesting" + nesting);
    BigDecimal literal = sample.clause().size().literal();
    boolean few = spec.unit() == SizeUnit.ROWS && literal != null && literal.compareTo(FEW) <= 0;
    boolean maxRand = spec.method() == SampleMethod.MAXRAND;
    List<String> hidden =
        Lists.newArrayList(Columns.WEIGHT, Columns.ORDER, Columns.JOIN_SIZE, Columns.SAMPLE_SIZE);
    hidden.addAll(maxRand ? InputDraws.design(inputs.size()) : JoinDraws.DESIGN);
    Relation rows = null;
    if (few && spec.method() == SampleMethod.GROUP && !spec.withReplacement()) {
      rows =
          LookupSample.of(
              join,
              inputs,
              size,
              requireNonNull(literal).setScale(0, RoundingMode.UNNECESSARY),
              hash);
    }
    if (rows == null) {
      Relation draws =
          maxRand
              ? new InputDraws(join, size, hash).draws()
              : JoinDraws.of(join.count(spec.method() == SampleMethod.STRAT), size, hash, few);
      rows = fetch(draws, join.inputs(), hidden, few);
    }
    List<String> columns = new ArrayList<>();
    join.inputs().forEach(input -> columns.addAll(input.columns()));
    columns.addAll(hidden);
    return rows.select(columns).typedAs(Util.skipLast(sample.getRowType().getFieldList()));
  }

  /** Returns the error that a lowered plan raised, if an engine's message holds one. */
  public static Optional<JoinSampleException> failureIn(String message) {
    return Stream.of(Failure.values())
        .filter(failure -> message.contains(failure.message()))
        .findFirst()
        .map(Failure::exception);
  }

  private static Relation fetch(
      Relation all, List<Input> inputs, List<String> hidden, boolean few) {
    List<String> needed = new ArrayList<>(hidden);
    Relation draws = all;
    for (Input input : inputs) {
      draws = input.cut(draws);
      needed.addAll(input.drawColumns());
    }
    draws = few ? draws.select(needed).markFew() : draws.select(needed);
    Relation result = draws;
    for (Input input : inputs) {
      List<String> row = Relation.names(input.keys(), input.rank());
      result =
          result
              .joinUsing(input.fetch(draws, few), JoinRelType.LEFT, row, false)
              .where(input.allFound());
    }
    return result;
  }

  /** Engines disagree on the case of letters such as the sharp s, and so on which rows join. */
  private static void refuseCaseMapping(RelNode input) {
    Set<SqlOperator> mappings = Set.of(SqlStdOperatorTable.UPPER, SqlStdOperatorTable.LOWER);
    if (Plans.anyExpression(
        input, rex -> rex instanceof RexCall call && mappings.contains(call.getOperator()))) {
      throw ErrorCode.NOT_TRANSLATABLE.exception(
          "an input or a condition uses UPPER or LOWER, whose rules differ between engines");
    }
  }
}
