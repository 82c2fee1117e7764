package org.joinsample.internal.connection;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.jdbc.CalcitePrepare;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.prepare.CalcitePrepareImpl;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.runtime.Bindable;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql2rel.SqlRexConvertletTable;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.tools.Program;
import org.joinsample.internal.convert.ClauseRegistry;
import org.joinsample.internal.convert.SampleConverter;
import org.joinsample.internal.convert.SampleValidator;
import org.joinsample.internal.enumerable.Checkpoint;
import org.joinsample.internal.rules.SamplePrograms;
import org.jspecify.annotations.Nullable;

/** One statement on its way from SQL to a plan. */
final class SampleStatement extends CalcitePrepareImpl.CalcitePreparingStmt {
  private final SamplePrepare samplePrepare;
  private final RelOptCluster sampleCluster;
  private final EnumerableRel.Prefer rowFormat;
  private final ClauseRegistry clauses = new ClauseRegistry();

  SampleStatement(
      SamplePrepare prepare,
      CalcitePrepare.Context context,
      CalciteCatalogReader catalog,
      EnumerableRel.Prefer prefer,
      RelOptCluster cluster,
      SqlRexConvertletTable convertlets) {
    super(
        prepare,
        context,
        catalog,
        context.getTypeFactory(),
        context.getRootSchema(),
        prefer,
        cluster,
        EnumerableConvention.INSTANCE,
        convertlets);
    this.samplePrepare = prepare;
    this.sampleCluster = cluster;
    this.rowFormat = prefer;
  }

  @Override
  protected SqlValidator createSqlValidator(
      CatalogReader catalog, UnaryOperator<SqlValidator.Config> transform) {
    return SampleValidator.create(
        context.config(), (CalciteCatalogReader) catalog, context.getTypeFactory(), transform);
  }

  @Override
  protected SqlToRelConverter getSqlToRelConverter(
      SqlValidator validator, CatalogReader catalog, SqlToRelConverter.Config config) {
    return converter(validator, catalog, config, clauses);
  }

  private SqlToRelConverter converter(
      SqlValidator validator,
      CatalogReader catalog,
      SqlToRelConverter.Config config,
      ClauseRegistry registry) {
    return new SampleConverter(
        this,
        (SampleValidator) validator,
        catalog,
        sampleCluster,
        convertletTable,
        config.withTopDownGeneralDecorrelationEnabled(
            context.config().topDownGeneralDecorrelationEnabled()),
        registry);
  }

  @Override
  public RelRoot expandView(
      RelDataType rowType, String sql, List<String> schemaPath, @Nullable List<String> viewPath) {
    boolean ours = viewPath != null && SampleView.isAt(context.getRootSchema(), viewPath);
    SqlNode query =
        SampleView.parse(
            ours
                ? samplePrepare.createParser(sql, context.config())
                : samplePrepare.createParser(sql));
    CatalogReader catalog = catalogReader.withSchemaPath(schemaPath);
    SqlValidator validator = createSqlValidator(catalog, config -> config.withEmbeddedQuery(true));
    ClauseRegistry registry = clauses.inView(Arrays.asList(sql, schemaPath, viewPath));
    return converter(
            validator, catalog, SqlToRelConverter.config().withTrimUnusedFields(true), registry)
        .convertQuery(query, true, true);
  }

  /** This is the first step after conversion, before decorrelation and pruning. */
  @Override
  public RelNode flattenTypes(RelNode root, boolean restructure) {
    return SamplePrograms.fuse(super.flattenTypes(root, restructure));
  }

  @Override
  protected RelRoot trimUnusedFields(RelRoot root) {
    // The program prunes plans with samples, with a trimmer that knows them.
    return SamplePrograms.hasSample(root.rel) ? root : super.trimUnusedFields(root);
  }

  @Override
  protected Program getProgram() {
    return SamplePrograms.standard();
  }

  /** EXPLAIN does not come here, so it shows no checkpoints. */
  @Override
  protected PreparedResult implement(RelRoot root) {
    RelRoot watched = root.withRel(Checkpoint.insert(root.rel));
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
