package org.joinsample.internal.connection;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Type;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.jdbc.CalcitePrepare;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.prepare.CalcitePrepareImpl;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.runtime.Bindable;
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
import org.joinsample.internal.planner.enumerable.Checkpoint;
import org.joinsample.internal.planner.rules.SamplePrograms;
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
    RelRoot watched =
        root.withRel(
            ComparisonAdvice.over(Checkpoint.insert(ExecutablePlans.of(root.rel)), advice));
    return SamplePrograms.hasSample(root.rel)
            && root.isRefTrivial()
            && root.kind.belongsTo(SqlKind.QUERY)
        ? implementOnce(watched)
        : super.implement(watched);
  }

  private PreparedResult implementOnce(RelRoot root) {
    CompiledPlans.Compiled compiled;
    CatalogReader.THREAD_LOCAL.set(catalogReader);
    try {
      compiled =
          samplePrepare
              .compiledPlans()
              .compile((EnumerableRel) root.rel, rowFormat, context.config().conformance());
    } finally {
      CatalogReader.THREAD_LOCAL.remove();
    }
    return new PreparedResultImpl(
        root.rel.getRowType(),
        requireNonNull(parameterRowType),
        requireNonNull(fieldOrigins),
        root.collation.getFieldCollations().isEmpty() ? List.of() : List.of(root.collation),
        root.rel,
        null,
        false) {
      @Override
      public String getCode() {
        throw new UnsupportedOperationException("Only EXPLAIN has text");
      }

      @Override
      public Bindable<?> getBindable(Meta.CursorFactory cursorFactory) {
        return compiled.bindable();
      }

      @Override
      public Type getElementType() {
        return compiled.elementType();
      }
    };
  }
}
