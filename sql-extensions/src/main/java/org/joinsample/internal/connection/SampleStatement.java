package org.joinsample.internal.connection;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Type;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.adapter.enumerable.EnumerableCalc;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.jdbc.CalcitePrepare;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.prepare.CalcitePrepareImpl;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexProgram;
import org.apache.calcite.runtime.Bindable;
import org.apache.calcite.runtime.Hook;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.sql2rel.StandardConvertletTable;
import org.apache.calcite.tools.Program;
import org.joinsample.internal.compat.CompatCoercion;
import org.joinsample.internal.compat.ExecutablePlans;
import org.joinsample.internal.convert.SampleValidator;
import org.joinsample.internal.frontend.Conversion;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.operators.Barrier;
import org.joinsample.internal.operators.EnumerableRowOperator;
import org.joinsample.internal.planner.enumerable.Checkpoint;
import org.joinsample.internal.planner.rules.SamplePrograms;
import org.joinsample.internal.runtime.memory.EndingRows;
import org.joinsample.internal.runtime.memory.HeldMemory;
import org.jspecify.annotations.Nullable;

/** One statement on its way from SQL to a plan. */
final class SampleStatement extends CalcitePrepareImpl.CalcitePreparingStmt {
  private final SamplePrepare samplePrepare;
  private final Conversion conversion;
  private final EnumerableRel.Prefer rowFormat;
  private Set<String> advice = Set.of();

  SampleStatement(
      SamplePrepare prepare,
      CalcitePrepare.Context context,
      CalciteCatalogReader catalog,
      EnumerableRel.Prefer prefer,
      Conversion conversion) {
    super(
        prepare,
        context,
        catalog,
        context.getTypeFactory(),
        context.getRootSchema(),
        prefer,
        conversion.cluster(),
        EnumerableConvention.INSTANCE,
        StandardConvertletTable.INSTANCE);
    this.samplePrepare = prepare;
    this.conversion = conversion;
    this.rowFormat = prefer;
  }

  @Override
  protected SqlValidator createSqlValidator(
      CatalogReader catalog, UnaryOperator<SqlValidator.Config> transform) {
    return samplePrepare.frontEnd().validator((CalciteCatalogReader) catalog, transform);
  }

  @Override
  protected SqlToRelConverter getSqlToRelConverter(
      SqlValidator validator, CatalogReader catalog, SqlToRelConverter.Config config) {
    if (validator.getTypeCoercion() instanceof CompatCoercion coercion) {
      advice = coercion.advice();
    }
    return conversion.converter((SampleValidator) validator, catalog, config.isExplain());
  }

  @Override
  public RelRoot expandView(
      RelDataType rowType, String sql, List<String> schemaPath, @Nullable List<String> viewPath) {
    return conversion.expandView(rowType, sql, schemaPath, viewPath);
  }

  /** The program runs sub-queries in its own way. */
  @Override
  protected RelNode decorrelate(SqlToRelConverter converter, SqlNode query, RelNode root) {
    return root;
  }

  /** The program prunes columns, with a trimmer that knows samples. */
  @Override
  protected RelRoot trimUnusedFields(RelRoot root) {
    return root;
  }

  @Override
  protected Program getProgram() {
    return SamplePrograms.standard();
  }

  /** EXPLAIN does not come here, so it shows the standard operators, and no checkpoints. */
  @Override
  protected PreparedResult implement(RelRoot root) {
    Hook.PLAN_BEFORE_IMPLEMENTATION.run(root);
    RelNode plan =
        ComparisonAdvice.over(Checkpoint.insert(ExecutablePlans.of(selected(root))), advice);
    if (TimeTypes.hasFinePart(plan.getRowType(), context.getTypeFactory())) {
      // The fence gives arrays, in which the fine times are then found.
      plan = new EnumerableRowOperator(List.of(plan), plan.getRowType(), Barrier.FENCE, List.of());
    }

    RelDataType columns =
        root.kind.belongsTo(SqlKind.QUERY) ? root.validatedRowType : plan.getRowType();
    return result(root, plan, columns, compile(plan));
  }

  /** Returns a plan without the columns that only its ORDER BY reads. */
  private static RelNode selected(RelRoot root) {
    if (root.isRefTrivial()) {
      return root.rel;
    }
    RexBuilder builder = root.rel.getCluster().getRexBuilder();
    List<RexInputRef> columns =
        root.fields.stream().map(field -> builder.makeInputRef(root.rel, field.getKey())).toList();
    return EnumerableCalc.create(
        root.rel,
        RexProgram.create(root.rel.getRowType(), columns, null, root.validatedRowType, builder));
  }

  private CompiledPlans.Compiled compile(RelNode plan) {
    CatalogReader.THREAD_LOCAL.set(catalogReader);
    try {
      return samplePrepare
          .compiledPlans()
          .compile((EnumerableRel) plan, rowFormat, context.config().conformance());
    } finally {
      CatalogReader.THREAD_LOCAL.remove();
    }
  }

  private PreparedResult result(
      RelRoot root, RelNode plan, RelDataType columns, CompiledPlans.Compiled compiled) {
    boolean changes = root.kind.belongsTo(SqlKind.DML);
    RelDataType parameters = requireNonNull(parameterRowType);
    return new PreparedResultImpl(
        root.rel.getRowType(),
        parameters,
        requireNonNull(fieldOrigins),
        root.collation.getFieldCollations().isEmpty() ? List.of() : List.of(root.collation),
        plan,
        mapTableModOp(changes, root.kind),
        changes) {
      @Override
      public String getCode() {
        throw new UnsupportedOperationException("Only EXPLAIN has text");
      }

      @Override
      @SuppressWarnings("unchecked") // Avatica takes any rows.
      public Bindable<Object> getBindable(Meta.CursorFactory cursorFactory) {
        Bindable<?> rows = compiled.code();
        return calcites -> {
          ExecutionContext execution =
              new ExecutionContext(calcites, compiled.values(), parameters);
          // Some operators do their work as they are bound.
          Enumerable<?> bound =
              new AbstractEnumerable<Object>() {
                @Override
                public Enumerator<Object> enumerator() {
                  return (Enumerator<Object>) rows.bind(execution).enumerator();
                }
              };
          return (Enumerable<Object>)
              ResultColumns.carried(
                  EndingRows.of(bound, HeldMemory.of(execution)::close),
                  columns,
                  calcites.getTypeFactory());
        };
      }

      @Override
      public Type getElementType() {
        return compiled.elementType();
      }
    };
  }
}
