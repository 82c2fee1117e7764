package org.joinsample.internal.convert;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.prepare.CalciteSqlValidator;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlIntervalLiteral;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.type.SqlTypeCoercionRule;
import org.apache.calcite.sql.type.SqlTypeMappingRule;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlValidatorException;
import org.apache.calcite.sql.validate.SqlValidatorNamespace;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.sql.validate.SqlValidatorTable;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.util.Static;
import org.apache.calcite.util.Util;
import org.joinsample.internal.compat.CommonColumns;
import org.joinsample.internal.compat.DatabaseTables;
import org.joinsample.internal.compat.OuterColumns;
import org.joinsample.internal.compat.RowComparisons;
import org.joinsample.internal.compat.ShadowedColumns;
import org.joinsample.internal.compat.TextLiterals;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.library.DateArithmetic;
import org.joinsample.internal.library.FunctionLibrary;
import org.joinsample.internal.sql.SampleFunctions;
import org.jspecify.annotations.Nullable;

/** Calcite's validator, extended with the SQL that analysts type, and with hints in its errors. */
class DialectValidator extends CalciteSqlValidator {
  /** PostgreSQL's and DuckDB's other names for types. */
  private static final ImmutableMap<String, SqlTypeName> TYPE_NAMES =
      ImmutableMap.of(
          "TEXT",
          SqlTypeName.VARCHAR,
          "STRING",
          SqlTypeName.VARCHAR,
          "BOOL",
          SqlTypeName.BOOLEAN,
          "INT2",
          SqlTypeName.SMALLINT,
          "INT4",
          SqlTypeName.INTEGER,
          "INT8",
          SqlTypeName.BIGINT,
          "FLOAT4",
          SqlTypeName.REAL,
          "FLOAT8",
          SqlTypeName.DOUBLE,
          "TIMESTAMPTZ",
          SqlTypeName.TIMESTAMP_WITH_LOCAL_TIME_ZONE);

  /** The lenient rule lets a BOOLEAN be cast to a number, but no longer an interval. */
  private static final SqlTypeCoercionRule CASTS =
      SqlTypeCoercionRule.instance(
          Stream.of(SqlTypeCoercionRule.instance(), SqlTypeCoercionRule.lenientInstance())
              .flatMap(rule -> rule.getTypeMapping().entrySet().stream())
              .collect(
                  Collectors.toMap(
                      Map.Entry::getKey,
                      Map.Entry::getValue,
                      (strict, lenient) -> Sets.union(strict, lenient).immutableCopy())));

  private final FunctionLibrary functions;
  private final CalciteCatalogReader catalog;

  DialectValidator(
      FunctionLibrary functions,
      CalciteCatalogReader catalog,
      JavaTypeFactory types,
      Config config) {
    super(functions, catalog, types, config);
    this.functions = functions;
    this.catalog = catalog;
  }

  @Override
  protected @Nullable SqlNode performUnconditionalRewrites(
      @Nullable SqlNode node, boolean underFrom) {
    SqlNode respelt =
        node instanceof SqlCall call
            ? functions.respell(call, catalog.nameMatcher())
            : node instanceof SqlIntervalLiteral interval ? functions.respell(interval) : node;
    SqlNode rewritten = super.performUnconditionalRewrites(respelt, underFrom);
    return rewritten instanceof SqlCall call ? RowComparisons.rewrite(call) : rewritten;
  }

  @Override
  public RelDataType deriveType(SqlValidatorScope scope, SqlNode node) {
    RelDataType type = null;
    if (node instanceof SqlCharStringLiteral literal && TextLiterals.areVarying(typeFactory)) {
      type = TextLiterals.varying(literal.createSqlType(typeFactory), typeFactory);
    } else if (node instanceof SqlCall call
        && call.getOperator() instanceof SqlUnresolvedFunction
        && call.getOperandList().stream()
            .anyMatch(operand -> operand instanceof SqlIdentifier name && name.isStar())) {
      // Calcite would blame the star.
      throw newValidationError(
          call, Static.RESOURCE.validatorUnknownFunction(call.getOperator().getName() + "(*)"));
    } else if (node instanceof SqlBasicCall && getValidatedNodeTypeIfKnown(node) == null) {
      type = DateArithmetic.bind(node, this, scope);
    }
    if (type == null) {
      return super.deriveType(scope, node);
    }
    setValidatedNodeType(node, type);
    return type;
  }

  /** A bound time may be finer than the column that it is compared with. */
  @Override
  protected void inferUnknownTypes(RelDataType inferred, SqlValidatorScope scope, SqlNode node) {
    boolean coarse =
        node instanceof SqlDynamicParam
            && TimeTypes.hasClock(inferred.getSqlTypeName())
            && TimeTypes.digits(inferred) < TimeTypes.MICROS
            && PostgresTypeSystem.hasFineTimes(typeFactory);
    super.inferUnknownTypes(
        coarse ? TimeTypes.withDigits(inferred, TimeTypes.MICROS, typeFactory) : inferred,
        scope,
        node);
  }

  @Override
  public SqlTypeMappingRule getTypeMappingRule() {
    return config().typeCoercionRules() == null ? CASTS : super.getTypeMappingRule();
  }

  /** Calcite asks here for a type whose name it does not know. */
  @Override
  public RelDataType getValidatedNodeType(SqlNode node) {
    SqlTypeName alias =
        node instanceof SqlIdentifier name && getValidatedNodeTypeIfKnown(name) == null
            ? TYPE_NAMES.get(name.toString().toUpperCase(Locale.ROOT))
            : null;
    if (alias == null) {
      return super.getValidatedNodeType(node);
    }
    return TimeTypes.hasClock(alias)
        ? typeFactory.createSqlType(alias, TimeTypes.MICROS)
        : typeFactory.createSqlType(alias);
  }

  @Override
  protected void validateNamespace(SqlValidatorNamespace namespace, RelDataType targetRowType) {
    super.validateNamespace(namespace, targetRowType);
    // A table's own namespace has no node. Those that name the table take their type from it.
    SqlValidatorTable table = namespace.getNode() == null ? namespace.getTable() : null;
    if (table instanceof RelOptTable given) {
      RelOptTable mended = DatabaseTables.mend(given, typeFactory);
      if (!mended.equals(given)) {
        namespace.setType(mended.getRowType());
      }
    }
  }

  @Override
  protected void validateSelect(SqlSelect select, RelDataType targetRowType) {
    ShadowedColumns.mark(select, this);
    super.validateSelect(select, targetRowType);
  }

  @Override
  protected void validateJoin(SqlJoin join, SqlValidatorScope scope) {
    SqlValidatorScope own = requireNonNull(scopes.get(join));
    ShadowedColumns.mark(join, own, this);
    CommonColumns.spellOut(join, this);
    super.validateJoin(join, scope);
    CommonColumns.noteComparisons(join, own, this);
  }

  /** This is the first step after FROM. */
  @Override
  protected void validateWhereClause(SqlSelect select) {
    CommonColumns.spellOut(select, this);
    OuterColumns.wrap(select, this);
    super.validateWhereClause(select);
  }

  @Override
  public CalciteContextException newValidationError(
      SqlNode node, org.apache.calcite.runtime.Resources.ExInst<SqlValidatorException> cause) {
    CalciteContextException error = super.newValidationError(node, cause);
    String resource = cause.raw();
    if (node instanceof SqlCall call
        && resource.equals(Static.RESOURCE.validatorUnknownFunction("").raw())) {
      String name = call.getOperator().getName();
      List<String> known = Stream.concat(functions.names(), SampleFunctions.names()).toList();
      return known.stream().anyMatch(name::equalsIgnoreCase)
          ? error
          : Hints.add(error, name, known.stream());
    } else if (node instanceof SqlIdentifier table
        && (resource.equals(Static.RESOURCE.objectNotFound("").raw())
            || resource.equals(Static.RESOURCE.objectNotFoundWithin("", "").raw()))) {
      return Hints.add(error, Util.last(table.names), tableNames(Util.skipLast(table.names)));
    }
    return error;
  }

  /** Returns the tables and views of a schema, or if none is named, those that need no schema. */
  private Stream<String> tableNames(List<String> schemaName) {
    Stream<String> ctes =
        scopes.keySet().stream()
            .flatMap(
                node ->
                    node instanceof SqlWithItem item
                        ? Stream.of(item.name.getSimple())
                        : Stream.empty());
    Stream<String> tables =
        catalog.getSchemaPaths().stream()
            .map(
                path ->
                    SqlValidatorUtil.getSchema(
                        catalog.getRootSchema(),
                        Iterables.concat(path, schemaName),
                        catalog.nameMatcher()))
            .filter(Objects::nonNull)
            .flatMap(
                schema ->
                    Stream.concat(
                        schema.getTableNames().stream(), schema.getFunctionNames().stream()));
    return Stream.concat(ctes, tables);
  }
}
