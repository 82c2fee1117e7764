package org.joinsample.internal.connection;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Type;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.avatica.ColumnMetaData;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.avatica.MetaImpl;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.plan.Context;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.plan.RelOptCostFactory;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.prepare.CalcitePrepareImpl;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.runtime.Bindable;
import org.apache.calcite.runtime.Hook;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.joinsample.internal.frontend.FrontEnd;
import org.joinsample.internal.runtime.memory.Resources;
import org.jspecify.annotations.Nullable;

/** Prepares statements with our parser, validator, converter and program. */
final class SamplePrepare extends CalcitePrepareImpl {
  private final Resources resources;

  private final CompiledPlans compiledPlans = new CompiledPlans();
  private @Nullable CalciteConnection connection;
  private @Nullable FrontEnd frontEnd;

  SamplePrepare(Resources resources) {
    this.resources = resources;
  }

  /** Names the connection whose statements these are, once it exists. */
  void attach(CalciteConnection owner) throws SQLException {
    connection = owner;
    frontEnd = Connector.frontEnd(owner);
  }

  FrontEnd frontEnd() {
    return requireNonNull(frontEnd);
  }

  CompiledPlans compiledPlans() {
    return compiledPlans;
  }

  @Override
  public <T> CalciteSignature<T> prepareSql(
      Context context, Query<T> query, Type elementType, long maxRowCount) {
    CalciteSignature<T> signature;
    try {
      signature = super.prepareSql(context, query, elementType, maxRowCount);
    } catch (RuntimeException e) {
      CurrentCall.stop().checkpoint();
      throw e;
    }
    // A planner that is stopped settles for the plan that it has, or for none.
    CurrentCall.stop().checkpoint();
    if (signature.statementType == Meta.StatementType.OTHER_DDL) {
      String sql = requireNonNull(query.sql);
      return isView(parseStatement(sql)) ? viewStatement(context, sql) : signature;
    }
    if (signature.rowType != null) {
      ResultColumns.describe(signature.columns, signature.rowType, context.getTypeFactory());
    }
    return signature;
  }

  /** Calcite runs a definition as it prepares it. This one waits, as an update of no rows does. */
  @SuppressWarnings("unchecked") // A result of one column is its values.
  private <T> CalciteSignature<T> viewStatement(Context context, String sql) {
    RelDataType row = RelOptUtil.createDmlRowType(SqlKind.INSERT, context.getTypeFactory());
    ColumnMetaData count =
        MetaImpl.columnMetaData(row.getFieldNames().get(0), 0, long.class, false);
    Bindable<T> run =
        data -> {
          new Views(requireNonNull(connection), this, context).execute(parseStatement(sql), sql);
          return (Enumerable<T>) Linq4j.singletonEnumerable(0L);
        };
    return new CalciteSignature<>(
        sql,
        List.of(),
        Map.of(),
        row,
        List.of(count),
        Meta.CursorFactory.OBJECT,
        context.getRootSchema(),
        List.of(),
        -1,
        run,
        Meta.StatementType.IS_DML);
  }

  /** Views need the statement's text, which only {@link #prepareSql} has. */
  @Override
  public void executeDdl(Context context, SqlNode statement) {
    if (!isView(statement)) {
      super.executeDdl(context, statement);
    }
  }

  private static boolean isView(SqlNode statement) {
    return statement.getKind() == SqlKind.CREATE_VIEW || statement.getKind() == SqlKind.DROP_VIEW;
  }

  SqlNode parseStatement(String sql) {
    try {
      return frontEnd().parser(sql).parseStmt();
    } catch (SqlParseException e) {
      throw new IllegalArgumentException(e);
    }
  }

  @Override
  protected SqlParser.Config parserConfig() {
    return frontEnd().parserConfig();
  }

  /** Calcite parses the views that it makes itself here, with its default rules for names. */
  @Override
  protected SqlParser createParser(String sql) {
    return createParser(sql, SqlParser.config().withParserFactory(parserConfig().parserFactory()));
  }

  @Override
  protected RelOptPlanner createPlanner(
      Context context,
      org.apache.calcite.plan.@Nullable Context external,
      @Nullable RelOptCostFactory costs) {
    RelOptPlanner planner = frontEnd().planner(Contexts.of(resources, CurrentCall.cancelFlag()));
    Hook.PLANNER.run(planner);
    return planner;
  }

  @Override
  protected CalcitePreparingStmt getPreparingStmt(
      Context context, Type elementType, CalciteCatalogReader catalog, RelOptPlanner planner) {
    EnumerableRel.Prefer prefer =
        elementType == Object[].class ? EnumerableRel.Prefer.ARRAY : EnumerableRel.Prefer.CUSTOM;
    return new SampleStatement(
        this, context, catalog, prefer, frontEnd().conversion(context.getRootSchema(), planner));
  }
}
