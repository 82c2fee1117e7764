package org.joinsample.translate;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.jdbc.CalcitePrepare;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.sql2rel.StandardConvertletTable;
import org.apache.calcite.util.Util;
import org.joinsample.ErrorCode;
import org.joinsample.internal.convert.ClauseRegistry;
import org.joinsample.internal.convert.SampleConverter;
import org.joinsample.internal.convert.SampleValidator;
import org.joinsample.internal.parser.JoinSampleParserImpl;
import org.jspecify.annotations.Nullable;

/** Parses, validates and converts one query as its connection would, but does not optimize it. */
final class QueryReader implements RelOptTable.ViewExpander {
  private final CalcitePrepare.Context context;
  private final RelOptCluster cluster;
  private final ClauseRegistry clauses = new ClauseRegistry();

  QueryReader(CalcitePrepare.Context context) {
    this.context = context;
    RelOptPlanner planner = new VolcanoPlanner(Contexts.of(context.config()));
    planner.addRelTraitDef(ConventionTraitDef.INSTANCE);
    planner.setExecutor(RexUtil.EXECUTOR);
    this.cluster = RelOptCluster.create(planner, new RexBuilder(context.getTypeFactory()));
  }

  /** Returns the query's plan, with exactly its columns, under their names. */
  RelNode read(String sql) throws SqlParseException {
    RelRoot root = convert(sql, context.getDefaultSchemaPath(), clauses, false);
    List<RexNode> columns =
        Util.transform(root.fields.leftList(), i -> RexInputRef.of(i, root.rel.getRowType()));
    List<String> names = SqlValidatorUtil.uniquify(root.fields.rightList(), true);
    return LogicalProject.create(root.rel, List.of(), columns, names, Set.of());
  }

  @Override
  public RelRoot expandView(
      RelDataType rowType, String sql, List<String> schemaPath, @Nullable List<String> viewPath) {
    try {
      return convert(
          sql, schemaPath, clauses.inView(Arrays.asList(sql, schemaPath, viewPath)), true);
    } catch (SqlParseException e) {
      throw ErrorCode.INVALID_VIEW.exception(
          String.valueOf(viewPath), String.valueOf(e.getMessage()));
    }
  }

  private RelRoot convert(
      String sql, List<String> schemaPath, ClauseRegistry registry, boolean view)
      throws SqlParseException {
    CalciteConnectionConfig config = context.config();
    SqlParser.Config syntax =
        SqlParser.config()
            .withParserFactory(JoinSampleParserImpl.FACTORY)
            .withConformance(config.conformance())
            .withQuoting(config.quoting())
            .withUnquotedCasing(config.unquotedCasing())
            .withQuotedCasing(config.quotedCasing());
    List<SqlNode> statements = SqlParser.create(sql, syntax).parseStmtList();
    if (statements.size() != 1 || !statements.get(0).isA(SqlKind.QUERY)) {
      throw ErrorCode.NOT_TRANSLATABLE.exception("the text is not a single query");
    }
    CalciteCatalogReader catalog =
        new CalciteCatalogReader(
            context.getRootSchema(), schemaPath, context.getTypeFactory(), config);
    SampleValidator validator =
        SampleValidator.create(
            config, catalog, context.getTypeFactory(), c -> c.withEmbeddedQuery(view));
    // A long IN list stays a condition, where Calcite would make it a join.
    SqlToRelConverter.Config options =
        SqlToRelConverter.config().withInSubQueryThreshold(Integer.MAX_VALUE);
    return new SampleConverter(
            this, validator, catalog, cluster, StandardConvertletTable.INSTANCE, options, registry)
        .convertQuery(statements.get(0), true, true);
  }
}
