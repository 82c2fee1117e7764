package org.joinsample.internal.remote.jdbc;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.estimate.SampledRow;
import org.joinsample.internal.algorithm.method.Request;
import org.joinsample.internal.algorithm.method.SampleSize;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.planner.rel.GraphSample;
import org.joinsample.internal.planner.rel.JoinSample;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.planner.rel.SampleClause;
import org.joinsample.internal.remote.compare.Origins;
import org.joinsample.internal.remote.lower.Columns;
import org.joinsample.internal.remote.lower.Lowering;
import org.joinsample.internal.remote.lower.Operands;
import org.joinsample.internal.remote.lower.UniqueKeys;
import org.joinsample.internal.runtime.ClausePlan;
import org.joinsample.internal.runtime.ClauseState;
import org.joinsample.internal.runtime.Sample;
import org.joinsample.internal.runtime.memory.ByteSizes;
import org.joinsample.internal.runtime.memory.Resources;
import org.jspecify.annotations.Nullable;

/** One clause's sample, drawn by a single query, which therefore sees one snapshot. */
final class RemoteSample implements RemoteRows {
  private static final int SEED = -1;
  private static final int AMOUNT = -2;
  private static final int PER = -3;

  private final RemoteDatabase database;
  private final JoinSample sample;
  private final RelNode plan;
  private final int width;
  private final ClausePlan clause;

  private RemoteSample(
      RemoteDatabase database, JoinSample sample, RelNode plan, int width, Resources resources) {
    this.database = database;
    this.sample = sample;
    this.plan = plan;
    this.width = width;
    this.clause =
        sample
            .clause()
            .compile(new ClauseState(), plan.getRowType().getFieldNames(), 0, false, resources);
  }

  /**
   * Lowers a sample whose columns are not pruned, or returns null if its database cannot draw it.
   *
   * @param columns the names of the join's columns to bring back
   */
  static @Nullable RemoteSample of(JoinSample sample, List<String> columns, Resources resources) {
    RemoteDatabase database = RemoteDatabase.of(sample);
    if (database == null
        || !database.target().computes()
        || sample.getInputs().stream().anyMatch(Origins::givesKeys)) {
      return null;
    }
    RelNode lowered;
    try {
      lowered = Lowering.lower(sample, withoutUnused(sample, columns), placeholders(sample), 0);
    } catch (JoinSampleException e) {
      if (e.code() != ErrorCode.NOT_TRANSLATABLE) {
        throw e;
      }
      return null;
    }
    List<String> names = lowered.getRowType().getFieldNames();
    List<Integer> kept =
        new ArrayList<>(Util.transform(columns, sample.getRowType().getFieldNames()::indexOf));
    kept.addAll(Util.range(sample.visibleColumns(), names.size()));
    RelNode ordered =
        LogicalSort.create(lowered, RelCollations.of(names.indexOf(Columns.ORDER)), null, null);
    List<RexNode> fields = Util.transform(kept, i -> RexInputRef.of(i, lowered.getRowType()));
    RelNode plan =
        LogicalProject.create(
            ordered, List.of(), fields, Util.transform(kept, names::get), Set.of());
    return database.explain(plan) == null
        ? null
        : new RemoteSample(database, sample, plan, columns.size(), resources);
  }

  /**
   * Returns a sample's inputs with NULL for each column that is neither wanted nor needed to tell
   * rows apart. The database then never reads it, so it may be large, or closed to the role.
   */
  private static List<RelNode> withoutUnused(JoinSample sample, List<String> wanted) {
    if (!(sample instanceof GraphSample graph)) {
      return sample.getInputs();
    }
    RexBuilder builder = sample.getCluster().getRexBuilder();
    Iterator<String> names = sample.getRowType().getFieldNames().iterator();
    List<RelNode> inputs = new ArrayList<>();
    for (RelNode input : sample.getInputs()) {
      int keys = graph.shape().keyWidth(inputs.size());
      ImmutableBitSet identity = UniqueKeys.identity(input, keys);
      Project project = (Project) Plans.projected(input);
      List<RexNode> columns = new ArrayList<>(project.getProjects());
      for (int i = keys; i < columns.size(); i++) {
        if (!wanted.contains(names.next()) && !identity.get(i)) {
          columns.set(i, builder.makeNullLiteral(columns.get(i).getType()));
        }
      }
      inputs.add(
          LogicalProject.create(
              project.getInput(),
              List.of(),
              columns,
              project.getRowType().getFieldNames(),
              project.getVariablesSet()));
    }
    return inputs;
  }

  /** Returns literals for what the clause fixes, and else parameters that no statement has. */
  private static Operands placeholders(JoinSample sample) {
    RexBuilder builder = sample.getCluster().getRexBuilder();
    SampleClause clause = sample.clause();
    BigDecimal seed = clause.seed() == null ? null : clause.seed().literal();
    BigDecimal size = clause.size().literal();
    Operands known =
        Operands.of(
            builder,
            seed == null ? 0 : SampleSize.seed(seed),
            SampleSize.of(clause.spec().unit(), size == null ? 0 : size));
    return new Operands(
        seed == null ? builder.makeDynamicParam(known.seed().getType(), SEED) : known.seed(),
        size == null ? builder.makeDynamicParam(known.amount().getType(), AMOUNT) : known.amount(),
        size == null ? builder.makeDynamicParam(known.per().getType(), PER) : known.per());
  }

  String sql() {
    return requireNonNull(database.explain(plan));
  }

  @Override
  public Enumerable<@Nullable Object[]> rows(DataContext context) {
    SampleClause.Operand seed = sample.clause().seed();
    return clause.rows(
        context,
        sample.clause().size().valueIn(context),
        seed == null ? null : seed.valueIn(context),
        request -> new Sample.Stored(draw(request, context)));
  }

  private List<@Nullable Object[]> draw(Request request, DataContext context) {
    Operands operands =
        Operands.of(plan.getCluster().getRexBuilder(), request.seed().value(), request.size());
    Function<RexDynamicParam, @Nullable RexNode> own = RemoteDatabase.parameters(plan, context);
    Function<RexDynamicParam, @Nullable RexNode> parameters =
        parameter ->
            switch (parameter.getIndex()) {
              case SEED -> operands.seed();
              case AMOUNT -> operands.amount();
              case PER -> operands.per();
              default -> own.apply(parameter);
            };
    List<@Nullable Object[]> rows = new ArrayList<>();
    Guard guard = request.guard();
    try (Enumerator<@Nullable Object[]> cursor = database.run(plan, parameters, guard)) {
      while (cursor.moveNext()) {
        guard.checkpoint(rows.size());
        guard.reserve(ByteSizes.of(cursor.current()), "the sampled rows");
        rows.add(cursor.current());
      }
    }
    List<SampledRow> places = new Designs(rows, plan.getRowType().getFieldNames()).place(sample);
    for (int i = 0; i < rows.size(); i++) {
      // The weight is the first column after the join's own.
      @Nullable Object[] row = Arrays.copyOf(rows.get(i), width + JoinSample.HIDDEN_COLUMNS);
      row[width + 1] = places.get(i);
      rows.set(i, row);
    }
    return rows;
  }
}
