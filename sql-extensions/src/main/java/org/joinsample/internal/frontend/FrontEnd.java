package org.joinsample.internal.frontend;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.function.UnaryOperator;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.config.CalciteConnectionConfigImpl;
import org.apache.calcite.config.CalciteConnectionProperty;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.plan.Context;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.type.DelegatingTypeSystem;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.schema.Schemas;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql2rel.SqlRexConvertletTable;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.tools.FrameworkConfig;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.util.Util;
import org.joinsample.ErrorCode;
import org.joinsample.internal.compat.CompatCoercion;
import org.joinsample.internal.compat.CompatPlanner;
import org.joinsample.internal.compat.CompatRexBuilder;
import org.joinsample.internal.compat.CompatTypeFactory;
import org.joinsample.internal.convert.SampleValidator;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.library.FunctionLibrary;
import org.joinsample.internal.parser.JoinSampleParserImpl;
import org.jspecify.annotations.Nullable;

/**
 * The settings by which SQL is read: grammar, types, functions, validation, conversion and planner.
 * A connection's properties, or a host's configuration, replace our defaults one by one.
 */
public final class FrontEnd {
  private final CalciteConnectionConfig connection;
  private final JavaTypeFactory types;
  private final SqlParser.Config parser;
  private final SqlParser.Config foreignViews;
  private final FrameworkConfig parts;

  private FrontEnd(
      CalciteConnectionConfig connection,
      JavaTypeFactory types,
      FrameworkConfig parts,
      SqlParser.Config foreignViews) {
    this.connection = connection;
    this.types = types;
    this.parts = parts;
    this.parser = parts.getParserConfig().withParserFactory(JoinSampleParserImpl.FACTORY);
    this.foreignViews = foreignViews.withParserFactory(JoinSampleParserImpl.FACTORY);
  }

  /** Marks a view whose SQL is read as the connection's queries are. */
  public interface OwnView {}

  /** Adds our defaults to Calcite's connection properties. */
  public static void addDefaults(Map<String, String> properties) {
    if (!properties.containsKey("lex")) {
      properties.putIfAbsent("unquotedCasing", "UNCHANGED");
      properties.putIfAbsent("caseSensitive", "false");
    }
    properties.putIfAbsent("conformance", "LENIENT");
  }

  /** Returns the types for a new connection. */
  public static JavaTypeFactory types(CalciteConnectionConfig connection) {
    RelDataTypeSystem given =
        connection.typeSystem(
            RelDataTypeSystem.class, PostgresTypeSystem.forConnection(zone(connection)));
    if (given.shouldConvertRaggedUnionTypesToVarying()
        || !connection.conformance().shouldConvertRaggedUnionTypesToVarying()) {
      return new CompatTypeFactory(given);
    }
    return new CompatTypeFactory(
        new DelegatingTypeSystem(given) {
          @Override
          public boolean shouldConvertRaggedUnionTypesToVarying() {
            return true;
          }
        });
  }

  /** Returns the zone that the property {@code timeZone} names, or UTC. The JVM's has no say. */
  private static ZoneId zone(CalciteConnectionConfig connection) {
    boolean named =
        connection instanceof CalciteConnectionConfigImpl given
            && given.isSet(CalciteConnectionProperty.TIME_ZONE);
    String name = named ? connection.timeZone() : null;
    return name == null ? ZoneOffset.UTC : TimeZone.getTimeZone(name).toZoneId().normalized();
  }

  /** Returns a connection's front end. */
  public static FrontEnd of(CalciteConnectionConfig connection, JavaTypeFactory types) {
    FrameworkConfig parts =
        Frameworks.newConfigBuilder()
            .parserConfig(
                SqlParser.config()
                    .withQuotedCasing(connection.quotedCasing())
                    .withUnquotedCasing(connection.unquotedCasing())
                    .withQuoting(connection.quoting())
                    .withConformance(connection.conformance())
                    .withCaseSensitive(connection.caseSensitive()))
            .operatorTable(connection.fun(SqlOperatorTable.class, SqlStdOperatorTable.instance()))
            .sqlValidatorConfig(
                SqlValidator.Config.DEFAULT
                    .withLenientOperatorLookup(connection.lenientOperatorLookup())
                    .withDefaultNullCollation(connection.defaultNullCollation()))
            .build();
    // Calcite reads the views that it made itself by its default rules for names.
    return new FrontEnd(connection, types, parts, SqlParser.config());
  }

  /** Returns a host's front end. A configuration that names no type system gets ours. */
  public static FrontEnd of(FrameworkConfig host) {
    CalciteConnectionConfig connection =
        host.getContext()
            .maybeUnwrap(CalciteConnectionConfigImpl.class)
            .orElse(CalciteConnectionConfig.DEFAULT)
            .set(
                CalciteConnectionProperty.CASE_SENSITIVE,
                String.valueOf(host.getParserConfig().caseSensitive()));
    RelDataTypeSystem typeSystem =
        host.getTypeSystem() == RelDataTypeSystem.DEFAULT
            ? PostgresTypeSystem.INSTANCE
            : host.getTypeSystem();
    return new FrontEnd(
        connection, new CompatTypeFactory(typeSystem), host, host.getParserConfig());
  }

  /** Returns the factory of all types. */
  public JavaTypeFactory types() {
    return types;
  }

  /** Returns the rules of the grammar. */
  public SqlParser.Config parserConfig() {
    return parser;
  }

  /** Returns a parser for one text. */
  public SqlParser parser(String sql) {
    // Calcite's parser cannot read an empty text.
    return SqlParser.create(sql.isEmpty() ? " " : sql, parser);
  }

  /** Parses the SQL of the view with a path. */
  SqlNode parseView(String sql, CalciteSchema root, @Nullable List<String> viewPath) {
    CalciteSchema schema =
        viewPath == null ? null : Schemas.subSchema(root, Util.skipLast(viewPath));
    boolean own =
        schema != null
            && viewPath != null
            && schema.getFunctions(Util.last(viewPath), true).stream()
                .anyMatch(OwnView.class::isInstance);
    try {
      return SqlParser.create(sql, own ? parser : foreignViews).parseQuery();
    } catch (SqlParseException e) {
      throw ErrorCode.INVALID_VIEW
          .exception(
              viewPath == null ? "" : String.join(".", viewPath), String.valueOf(e.getMessage()))
          .causedBy(e);
    }
  }

  /** Returns the tables, as a query in one schema finds them. */
  public CalciteCatalogReader catalog(CalciteSchema root, List<String> schemaPath) {
    return new CalciteCatalogReader(root, schemaPath, types, connection);
  }

  /** Returns a validator for one query, or for one view. */
  public SampleValidator validator(
      CalciteCatalogReader catalog, UnaryOperator<SqlValidator.Config> changes) {
    SqlValidator.Config config =
        parts
            .getSqlValidatorConfig()
            .withConformance(parser.conformance())
            .withIdentifierExpansion(true);
    if (config.typeCoercionFactory() == SqlValidator.Config.DEFAULT.typeCoercionFactory()) {
      config = config.withTypeCoercionFactory(CompatCoercion::new);
    }
    return new SampleValidator(
        new FunctionLibrary(SqlOperatorTables.chain(parts.getOperatorTable(), catalog), types),
        catalog,
        types,
        changes.apply(config));
  }

  /** Returns a new planner, whose context also has the given one. */
  public RelOptPlanner planner(Context more) {
    RelOptPlanner planner =
        new CompatPlanner(
            parts.getCostFactory(), connection, Contexts.chain(parts.getContext(), more));
    if (parts.getExecutor() != null) {
      planner.setExecutor(parts.getExecutor());
    }
    return planner;
  }

  /** Starts to convert one statement, in a cluster of its own. */
  public Conversion conversion(CalciteSchema root, RelOptPlanner planner) {
    return new Conversion(this, root, RelOptCluster.create(planner, new CompatRexBuilder(types)));
  }

  SqlRexConvertletTable convertlets() {
    return FunctionLibrary.convertlets(parts.getConvertletTable());
  }

  /** A list after IN stays a predicate, however long it is, unless a host sets its own limit. */
  SqlToRelConverter.Config converterConfig() {
    SqlToRelConverter.Config config = parts.getSqlToRelConverterConfig();
    return config.getInSubQueryThreshold() == SqlToRelConverter.DEFAULT_IN_SUB_QUERY_THRESHOLD
        ? config.withInSubQueryThreshold(Integer.MAX_VALUE)
        : config;
  }
}
