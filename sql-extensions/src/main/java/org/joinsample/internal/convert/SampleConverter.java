package org.joinsample.internal.convert;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.math.BigDecimal;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.prepare.Prepare;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql2rel.SqlRexConvertletTable;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.ImmutableIntList;
import org.joinsample.ErrorCode;
import org.joinsample.internal.compat.CompatConverter;
import org.joinsample.internal.planner.rel.Correlations;
import org.joinsample.internal.planner.rel.JoinSample;
import org.joinsample.internal.planner.rel.LogicalJoinSample;
import org.joinsample.internal.planner.rel.SampleClause;
import org.joinsample.internal.sql.ClauseSyntax;
import org.joinsample.internal.sql.SampleFunctions;
import org.joinsample.internal.sql.SampledJoin;
import org.joinsample.internal.sql.SqlSampleClause;
import org.jspecify.annotations.Nullable;

/** Calcite's converter, extended to put a {@link LogicalJoinSample} over each sampled join. */
public final class SampleConverter extends CompatConverter {
  private final SampleValidator sampleValidator;
  private final ClauseRegistry clauses;
  private final IdentityHashMap<Blackboard, SampledSelect> selects = new IdentityHashMap<>();

  /** A SELECT whose whole FROM is sampled, while it is being converted. */
  private static final class SampledSelect {
    final SqlSelect select;
    @Nullable JoinSample sample;
    boolean aggregated;

    SampledSelect(SqlSelect select) {
      this.select = select;
    }
  }

  /** Creates a converter. */
  public SampleConverter(
      RelOptTable.ViewExpander views,
      SampleValidator validator,
      Prepare.CatalogReader catalog,
      RelOptCluster cluster,
      SqlRexConvertletTable convertlets,
      Config config,
      ClauseRegistry clauses) {
    // A projection between two joins would make the lower one look like a sub-query. The planner
    // pushes key expressions down later anyway.
    super(
        views,
        validator,
        catalog,
        cluster,
        convertlets,
        config.addRelBuilderConfigTransform(c -> c.withPushJoinCondition(false)));
    this.sampleValidator = validator;
    this.clauses = clauses;
  }

  @Override
  protected void convertSelectImpl(Blackboard bb, Blackboard measures, SqlSelect select) {
    if (!(select.getFrom() instanceof SampledJoin)) {
      super.convertSelectImpl(bb, measures, select);
      return;
    }
    SampledSelect state = new SampledSelect(select);
    selects.put(bb, state);
    super.convertSelectImpl(bb, measures, select);
    selects.remove(bb);
    if (state.sample == null) {
      throw ErrorCode.UNSUPPORTED_PLANNER.exception("version of Calcite");
    }
    bb.setRoot(widenCorrelations(requireNonNull(bb.root), state.sample), true);
  }

  @Override
  protected void convertFrom(
      Blackboard bb, @Nullable SqlNode from, @Nullable List<String> fieldNames) {
    sampleValidator.converting(() -> super.convertFrom(bb, from, fieldNames));
    SampledSelect state = selects.get(bb);
    if (from instanceof SampledJoin operand
        && (state == null || !from.equals(state.select.getFrom()))) {
      JoinSample sample = sample(bb, operand);
      bb.setRoot(
          RelOptUtil.createProject(sample, ImmutableIntList.identity(sample.visibleColumns())),
          false);
    }
  }

  /** This is the first method that can be overridden after WHERE has been converted. */
  @Override
  protected void gatherOrderExprs(
      Blackboard bb,
      SqlSelect select,
      @Nullable SqlNodeList orderList,
      List<SqlNode> extraOrderExprs,
      List<RelFieldCollation> collations) {
    SampledSelect state = selects.get(bb);
    if (state != null && state.sample == null && select.getFrom() instanceof SampledJoin join) {
      state.sample = sample(bb, join);
      bb.setRoot(state.sample, false);
    }
    super.gatherOrderExprs(bb, select, orderList, extraOrderExprs, collations);
  }

  @Override
  protected RelNode createAggregate(
      Blackboard bb,
      ImmutableBitSet groupSet,
      ImmutableList<ImmutableBitSet> groupSets,
      List<AggregateCall> calls) {
    SampledSelect state = selects.get(bb);
    if (state != null) {
      state.aggregated = true;
    }
    return super.createAggregate(bb, groupSet, groupSets, calls);
  }

  @Override
  protected @Nullable RexNode convertExtendedExpression(SqlNode node, Blackboard bb) {
    if (!(node instanceof SqlCall call)
        || !(call.getOperator().equals(SampleFunctions.WEIGHT)
            || call.getOperator().equals(SampleFunctions.DESIGN))) {
      return super.convertExtendedExpression(node, bb);
    }
    boolean weight = call.getOperator().equals(SampleFunctions.WEIGHT);
    SampledSelect state = selects.get(bb);
    if (state == null || state.sample == null) {
      throw FunctionPlacement.withoutSample(call);
    }
    if (state.aggregated) {
      // A grouped weight is resolved before this is asked. The validator takes it for a constant.
      throw ClauseSyntax.error(ErrorCode.WEIGHT_NOT_GROUPED.exception(), call.getParserPosition());
    }
    return rexBuilder.makeInputRef(state.sample, state.sample.visibleColumns() + (weight ? 0 : 1));
  }

  private JoinSample sample(Blackboard bb, SampledJoin join) {
    SqlSampleClause written = join.clause();
    SqlNode seed = written.seed();
    SampleClause clause =
        clauses.get(
            written,
            () ->
                SampleClause.create(
                    cluster,
                    written.spec(),
                    operand(written.size()),
                    seed == null ? null : operand(seed)));
    return LogicalJoinSample.create(requireNonNull(bb.root), clause);
  }

  private SampleClause.Operand operand(SqlNode node) {
    if (node instanceof SqlDynamicParam parameter) {
      return new SampleClause.Operand(convertDynamicParam(parameter), node.getParserPosition());
    }
    return new SampleClause.Operand(
        (BigDecimal) requireNonNull(((SqlLiteral) node).getValue()), node.getParserPosition());
  }

  /**
   * A sub-query in the select list refers to the sample's row by a variable whose type lacks the
   * hidden columns. Calcite's rewrites rely on the two types being alike.
   */
  private RelNode widenCorrelations(RelNode rel, JoinSample sample) {
    if (rel.equals(sample) || rel.getInputs().size() != 1) {
      return rel;
    }
    if (!rel.getInput(0).equals(sample)) {
      RelNode input = widenCorrelations(rel.getInput(0), sample);
      return input.equals(rel.getInput(0)) ? rel : rel.copy(rel.getTraitSet(), List.of(input));
    }
    RelNode widened = rel;
    for (CorrelationId id : rel.getVariablesSet()) {
      RexNode row = rexBuilder.makeCorrel(sample.getRowType(), id);
      widened =
          widened.accept(
              Correlations.replacing(Set.of(id), field -> rexBuilder.makeFieldAccess(row, field)));
    }
    return widened;
  }
}
