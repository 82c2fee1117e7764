package org.joinsample.sql;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.adapter.enumerable.EnumerableCalc;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableInterpretable;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.config.CalciteConnectionConfigImpl;
import org.apache.calcite.config.CalciteConnectionProperty;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.plan.Context;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelCollationTraitDef;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexProgram;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.runtime.Bindable;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.tools.FrameworkConfig;
import org.joinsample.ErrorCode;
import org.joinsample.internal.connection.InnerMergeJoinRule;
import org.joinsample.internal.convert.ClauseRegistry;
import org.joinsample.internal.convert.SampleConverter;
import org.joinsample.internal.convert.SampleValidator;
import org.joinsample.internal.limits.Resources;
import org.joinsample.internal.parser.JoinSampleParserImpl;
import org.joinsample.internal.rules.SamplePrograms;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for Calcite's {@code Planner}, whose validator and converter cannot be replaced. One
 * planner serves any number of queries, which share its statistics cache. Safe for several threads.
 */
public final class JoinSamplePlanner {
  private final FrameworkConfig config;
  private final SchemaPlus defaultSchema;
  private final JavaTypeFactory typeFactory;
  private final CalciteConnectionConfig connection;
  private final Context context;

  private JoinSamplePlanner(FrameworkConfig config) {
    this.config = config;
    this.defaultSchema =
        requireNonNull(config.getDefaultSchema(), "the configuration has no default schema");
    this.typeFactory = new JavaTypeFactoryImpl(config.getTypeSystem());
    this.connection =
        config
            .getContext()
            .maybeUnwrap(CalciteConnectionConfigImpl.class)
            .orElse(CalciteConnectionConfig.DEFAULT)
            .set(
                CalciteConnectionProperty.CASE_SENSITIVE,
                String.valueOf(config.getParserConfig().caseSensitive()));
    this.context =
        Contexts.chain(
            Contexts.of(connection), config.getContext(), Contexts.of(Resources.defaults()));
  }

  /**
   * Creates a planner. It uses the configuration's default schema, type system, operator and
   * convertlet tables, context, and parser, validator and converter settings.
   */
  public static JoinSamplePlanner create(FrameworkConfig config) {
    return new JoinSamplePlanner(config);
  }

  /** Parses a query. */
  public SqlNode parse(String sql) throws SqlParseException {
    return SqlParser.create(
            sql, config.getParserConfig().withParserFactory(JoinSampleParserImpl.FACTORY))
        .parseQuery();
  }

  /**
   * Validates a parsed query, and converts it to a logical plan in a cluster of its own. Its
   * samples are fused with their joins already, so that any rules may run next.
   *
   * @throws org.apache.calcite.runtime.CalciteContextException if the query is not valid
   */
  public RelRoot rel(SqlNode query) {
    VolcanoPlanner planner = new VolcanoPlanner(config.getCostFactory(), context);
    planner.setExecutor(config.getExecutor() == null ? RexUtil.EXECUTOR : config.getExecutor());
    planner.addRelTraitDef(ConventionTraitDef.INSTANCE);
    planner.addRelTraitDef(RelCollationTraitDef.INSTANCE);
    RelOptUtil.registerDefaultRules(planner, false, false);
    InnerMergeJoinRule.install(planner);
    RelOptCluster cluster = RelOptCluster.create(planner, new RexBuilder(typeFactory));
    RelRoot root =
        convert(query, CalciteSchema.from(defaultSchema).path(null), cluster, new ClauseRegistry());
    return root.withRel(SamplePrograms.fuse(root.rel));
  }

  private RelRoot convert(
      SqlNode query, List<String> schemaPath, RelOptCluster cluster, ClauseRegistry clauses) {
    CalciteCatalogReader catalog =
        new CalciteCatalogReader(
            CalciteSchema.from(defaultSchema).root(), schemaPath, typeFactory, connection);
    SampleValidator validator =
        new SampleValidator(
            SqlOperatorTables.chain(config.getOperatorTable(), catalog),
            catalog,
            typeFactory,
            config
                .getSqlValidatorConfig()
                .withConformance(config.getParserConfig().conformance())
                .withIdentifierExpansion(true));
    RelOptTable.ViewExpander views =
        (rowType, sql, viewSchemaPath, viewPath) -> {
          try {
            return convert(
                parse(sql),
                viewSchemaPath,
                cluster,
                clauses.inView(Arrays.asList(sql, viewSchemaPath, viewPath)));
          } catch (SqlParseException e) {
            throw ErrorCode.INVALID_VIEW.exception(String.valueOf(viewPath), e).causedBy(e);
          }
        };
    return new SampleConverter(
            views,
            validator,
            catalog,
            cluster,
            config.getConvertletTable(),
            config.getSqlToRelConverterConfig(),
            clauses)
        .convertQuery(query, true, true);
  }

  /** Turns a logical plan into one of the enumerable convention, with the query's own columns. */
  public RelNode optimize(RelRoot root) {
    RelTraitSet traits =
        root.rel
            .getTraitSet()
            .replace(EnumerableConvention.INSTANCE)
            .replace(root.collation)
            .simplify();
    RelNode best =
        SamplePrograms.standard()
            .run(root.rel.getCluster().getPlanner(), root.rel, traits, List.of(), List.of());
    if (root.isRefTrivial()) {
      return best;
    }
    RexBuilder rexBuilder = best.getCluster().getRexBuilder();
    List<RexInputRef> columns =
        root.fields.leftList().stream().map(field -> rexBuilder.makeInputRef(best, field)).toList();
    return EnumerableCalc.create(
        best,
        RexProgram.create(best.getRowType(), columns, null, root.fields.rightList(), rexBuilder));
  }

  /**
   * Runs an enumerable plan. Each call is one execution, and draws its unseeded samples anew.
   * Values are as Calcite's runtime holds them: a DATE is an {@code Integer}, for one.
   */
  public Enumerable<@Nullable Object[]> execute(RelNode plan, @Nullable Object... parameters) {
    Map<String, Object> stashed = new HashMap<>();
    Bindable<?> code =
        EnumerableInterpretable.toBindable(
            stashed, null, (EnumerableRel) plan, EnumerableRel.Prefer.ARRAY);
    Enumerable<?> rows =
        code.bind(
            new PlainContext(
                CalciteSchema.from(defaultSchema).root().plus(), typeFactory, stashed, parameters));
    boolean oneColumn = plan.getRowType().getFieldCount() == 1;
    return rows.select(row -> oneColumn ? new Object[] {row} : (Object[]) row);
  }
}
