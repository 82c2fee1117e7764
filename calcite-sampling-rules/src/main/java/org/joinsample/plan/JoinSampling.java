package org.joinsample.plan;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.tools.RelBuilder;
import org.joinsample.Allocation;
import org.joinsample.ErrorCode;
import org.joinsample.SampleMethod;
import org.joinsample.SampleSpec;
import org.joinsample.SizeUnit;
import org.joinsample.internal.algorithm.method.SampleSize;
import org.joinsample.internal.planner.rel.JoinSample;
import org.joinsample.internal.planner.rel.LogicalJoinSample;
import org.joinsample.internal.planner.rel.SampleClause;
import org.jspecify.annotations.Nullable;

/**
 * A {@code TABLESAMPLE JOIN} clause for plans that are built without our SQL parser. Immutable.
 *
 * <p>Each option is a {@code with} method, and a new option will be one more. {@link SampleSpec}
 * keeps its four components.
 *
 * <pre>{@code
 * builder.scan("a").scan("b").join(JoinRelType.INNER, condition)
 *     .let(JoinSampling.rows(SampleMethod.STRAT, 1000).withSeed(42)::applyTo)
 * }</pre>
 */
public final class JoinSampling {
  private final SampleSpec spec;
  private final SampleClause.Operand size;
  private final SampleClause.@Nullable Operand seed;
  private final @Nullable String weightColumn;

  private JoinSampling(
      SampleSpec spec,
      SampleClause.Operand size,
      SampleClause.@Nullable Operand seed,
      @Nullable String weightColumn) {
    this.spec = spec;
    this.size = size;
    this.seed = seed;
    this.weightColumn = weightColumn;
  }

  /** Returns a sample of so many rows, without replacement. */
  public static JoinSampling rows(SampleMethod method, long rows) {
    return of(new SampleSpec(method, SizeUnit.ROWS, false, Allocation.UNBIASED), rows);
  }

  /** Returns a sample of a share of the join, from 0 to 100, without replacement. */
  public static JoinSampling percent(SampleMethod method, Number percent) {
    return of(new SampleSpec(method, SizeUnit.PERCENT, false, Allocation.UNBIASED), percent);
  }

  /**
   * Returns a sample with the options of a {@link SampleSpec}.
   *
   * @throws org.joinsample.JoinSampleException if the size is not valid for the unit
   */
  public static JoinSampling of(SampleSpec spec, Number size) {
    return new JoinSampling(
        spec,
        new SampleClause.Operand(SampleSize.of(spec.unit(), size).value(), SqlParserPos.ZERO),
        null,
        null);
  }

  /** Returns a sample whose size is a parameter. */
  public static JoinSampling of(SampleSpec spec, RexDynamicParam size) {
    return new JoinSampling(spec, new SampleClause.Operand(size, SqlParserPos.ZERO), null, null);
  }

  /**
   * Returns this sample with replacement.
   *
   * @throws org.joinsample.JoinSampleException if the method is MAXRAND
   */
  public JoinSampling withReplacement() {
    return new JoinSampling(
        new SampleSpec(spec.method(), spec.unit(), true, spec.allocation()),
        size,
        seed,
        weightColumn);
  }

  /** Returns this sample, repeatable. */
  public JoinSampling withSeed(long seed) {
    return new JoinSampling(
        spec,
        size,
        new SampleClause.Operand(BigDecimal.valueOf(seed), SqlParserPos.ZERO),
        weightColumn);
  }

  /** Returns this sample, repeatable by a parameter. */
  public JoinSampling withSeed(RexDynamicParam seed) {
    return new JoinSampling(
        spec, size, new SampleClause.Operand(seed, SqlParserPos.ZERO), weightColumn);
  }

  /**
   * Returns this sample with one more column at the end, which holds {@code SAMPLE_WEIGHT()}.
   *
   * @throws org.joinsample.JoinSampleException if the allocation gives no weights
   */
  public JoinSampling withWeightColumn(String name) {
    if (spec.allocation() != Allocation.UNBIASED) {
      throw ErrorCode.FUNCTION_WITH_BIASED_ALLOCATION.exception(
          "A weight column", spec.allocation());
    }
    return new JoinSampling(spec, size, seed, name);
  }

  /**
   * Replaces the builder's top relation by its sample. That relation should be a tree of joins,
   * under any filters; anything else is run into a reservoir. Each call makes an independent
   * sample.
   */
  public RelBuilder applyTo(RelBuilder builder) {
    JoinSample sample =
        LogicalJoinSample.create(
            builder.build(), SampleClause.create(builder.getCluster(), spec, size, seed));
    builder.push(sample);
    List<RexNode> columns = new ArrayList<>(builder.fields().subList(0, sample.visibleColumns()));
    if (weightColumn != null) {
      columns.add(builder.alias(builder.field(sample.visibleColumns()), weightColumn));
    }
    return builder.project(columns);
  }
}
