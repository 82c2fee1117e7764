package org.joinsample.internal.frontend;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.prepare.Prepare;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.joinsample.internal.convert.ClauseRegistry;
import org.joinsample.internal.convert.SampleConverter;
import org.joinsample.internal.convert.SampleValidator;
import org.joinsample.internal.planner.metadata.MetadataHandlers;
import org.joinsample.internal.remote.catalog.DatabaseSchema;
import org.jspecify.annotations.Nullable;

/** The conversion of one statement, and of the views that it reads, to a logical plan. */
public final class Conversion implements RelOptTable.ViewExpander {
  private final FrontEnd frontEnd;
  private final CalciteSchema root;
  private final RelOptCluster cluster;
  private final ClauseRegistry clauses = new ClauseRegistry();

  Conversion(FrontEnd frontEnd, CalciteSchema root, RelOptCluster cluster) {
    this.frontEnd = frontEnd;
    this.root = root;
    this.cluster = cluster;
    MetadataHandlers.useIn(cluster);
  }

  /** Returns the cluster of the plan. */
  public RelOptCluster cluster() {
    return cluster;
  }

  /** Validates and converts the statement. */
  public RelRoot convert(SqlNode query, List<String> schemaPath) {
    CalciteCatalogReader catalog = frontEnd.catalog(root, schemaPath);
    return converter(frontEnd.validator(catalog, UnaryOperator.identity()), catalog, false)
        .convertQuery(query, true, true);
  }

  /** Returns the converter of the statement's own text, for Calcite's JDBC driver to run. */
  public SqlToRelConverter converter(
      SampleValidator validator, Prepare.CatalogReader catalog, boolean explain) {
    return converter(validator, catalog, frontEnd.converterConfig().withExplain(explain), clauses);
  }

  private SqlToRelConverter converter(
      SampleValidator validator,
      Prepare.CatalogReader catalog,
      SqlToRelConverter.Config config,
      ClauseRegistry registry) {
    // Calcite would simplify comparisons of text before it is known which a database must make.
    SqlToRelConverter.Config chosen =
        hasDatabase(root)
            ? config.addRelBuilderConfigTransform(builder -> builder.withSimplify(false))
            : config;
    return new SampleConverter(
        this, validator, catalog, cluster, frontEnd.convertlets(), chosen, registry);
  }

  private static boolean hasDatabase(CalciteSchema schema) {
    return schema.schema instanceof DatabaseSchema
        || schema.schema instanceof JdbcSchema
        || schema.getSubSchemaMap().values().stream().anyMatch(Conversion::hasDatabase);
  }

  @Override
  public RelRoot expandView(
      RelDataType rowType, String sql, List<String> schemaPath, @Nullable List<String> viewPath) {
    CalciteCatalogReader catalog = frontEnd.catalog(root, schemaPath);
    return converter(
            frontEnd.validator(catalog, config -> config.withEmbeddedQuery(true)),
            catalog,
            frontEnd.converterConfig(),
            clauses.inView(Arrays.asList(sql, schemaPath, viewPath)))
        .convertQuery(frontEnd.parseView(sql, root, viewPath), true, true);
  }
}
