package org.joinsample.internal.connection;

import java.lang.reflect.Type;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptCostFactory;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.prepare.CalcitePrepareImpl;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.sql.parser.SqlParser;
import org.joinsample.internal.limits.Resources;
import org.joinsample.internal.parser.JoinSampleParserImpl;
import org.jspecify.annotations.Nullable;

/** Prepares statements with our parser, validator, converter and program. */
final class SamplePrepare extends CalcitePrepareImpl {
  private final Resources resources;

  SamplePrepare(Resources resources) {
    this.resources = resources;
  }

  @Override
  protected SqlParser.Config parserConfig() {
    return super.parserConfig().withParserFactory(JoinSampleParserImpl.FACTORY);
  }

  /** Calcite parses views here, with its default rules for identifiers. */
  @Override
  protected SqlParser createParser(String sql) {
    return createParser(sql, parserConfig());
  }

  /** Returns a parser with a connection's rules for identifiers. */
  SqlParser createParser(String sql, CalciteConnectionConfig config) {
    return createParser(
        sql,
        parserConfig()
            .withQuotedCasing(config.quotedCasing())
            .withUnquotedCasing(config.unquotedCasing())
            .withQuoting(config.quoting())
            .withConformance(config.conformance())
            .withCaseSensitive(config.caseSensitive()));
  }

  @Override
  protected RelOptPlanner createPlanner(
      Context context,
      org.apache.calcite.plan.@Nullable Context external,
      @Nullable RelOptCostFactory costs) {
    return super.createPlanner(context, Contexts.of(context.config(), resources), costs);
  }

  @Override
  protected CalcitePreparingStmt getPreparingStmt(
      Context context, Type elementType, CalciteCatalogReader catalog, RelOptPlanner planner) {
    EnumerableRel.Prefer prefer =
        elementType == Object[].class ? EnumerableRel.Prefer.ARRAY : EnumerableRel.Prefer.CUSTOM;
    RelOptCluster cluster = createCluster(planner, new RexBuilder(context.getTypeFactory()));
    return new SampleStatement(this, context, catalog, prefer, cluster, createConvertletTable());
  }
}
