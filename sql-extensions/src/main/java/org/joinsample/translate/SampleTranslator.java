package org.joinsample.translate;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongSupplier;
import org.apache.calcite.adapter.jdbc.JdbcTableScan;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.CalcitePrepare;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelProtoDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.util.Util;
import org.joinsample.ErrorCode;
import org.joinsample.internal.connection.Connector;
import org.joinsample.internal.connection.SqlErrors;
import org.joinsample.internal.frontend.FrontEnd;
import org.joinsample.internal.planner.rules.SamplePrograms;
import org.joinsample.internal.remote.lower.PlanLowering;
import org.joinsample.internal.remote.sql.QueryWriter;
import org.joinsample.internal.remote.sql.Target;

/**
 * Turns a query with {@code TABLESAMPLE JOIN} into plain SQL that draws the sample in another
 * engine. It reads the tables' names and types, and none of their rows.
 *
 * <p>What it cannot translate exactly it refuses, with the SQLSTATE 0A000.
 */
public final class SampleTranslator {
  private SampleTranslator() {}

  /**
   * Translates a query over tables that are given by their names and row types.
   *
   * @throws SQLException if the query is not valid, or cannot be translated
   */
  public static Translation translate(
      String sql, Dialect dialect, Map<String, ? extends RelProtoDataType> tables)
      throws SQLException {
    try (Connection connection = Connector.open(Connector.PREFIX, new Properties())) {
      SchemaPlus root = connection.unwrap(CalciteConnection.class).getRootSchema();
      tables.forEach((name, rowType) -> root.add(name, new Declared(rowType)));
      return translate(sql, dialect, connection);
    }
  }

  /**
   * Translates a query over the tables and views of a {@code jdbc:joinsample:} connection. A table
   * of the default schema is written by its name alone, and a database's as that database names it.
   *
   * @throws SQLException if the query is not valid, or cannot be translated
   */
  public static Translation translate(String sql, Dialect dialect, Connection connection)
      throws SQLException {
    try {
      CalcitePrepare.Context context =
          connection.unwrap(CalciteConnection.class).createPrepareContext();
      List<Long> seeds = new ArrayList<>();
      RelNode plan =
          PlanLowering.lower(
              SamplePrograms.fuse(read(sql, Connector.frontEnd(connection), context)),
              () -> {
                seeds.add(ThreadLocalRandom.current().nextLong(Long.MAX_VALUE));
                return Util.last(seeds);
              });
      String query =
          QueryWriter.write(
              plan,
              Target.valueOf(dialect.name()),
              scan -> tableName(scan, context.getDefaultSchemaPath()),
              parameter -> {
                throw ErrorCode.NOT_TRANSLATABLE.exception("the query has a ?; write the value");
              });
      return new Translation(query, seeds);
    } catch (SqlParseException | RuntimeException | StackOverflowError e) {
      throw SqlErrors.translate(e);
    }
  }

  /**
   * Rewrites every sample in a logical plan, and the estimates over it, to standard relational
   * operators, for an engine that embeds Calcite with operators of its own. Call it before any
   * other rule. The result is a graph in which some nodes have several readers.
   *
   * @param seeds asked once for each clause without a seed
   * @throws org.joinsample.JoinSampleException if a sample cannot be rewritten
   */
  public static RelNode lower(RelNode plan, LongSupplier seeds) {
    return PlanLowering.withoutHints(PlanLowering.lower(SamplePrograms.fuse(plan), seeds));
  }

  /** Returns a query's logical plan, with exactly its columns, under their names. */
  private static RelNode read(String sql, FrontEnd frontEnd, CalcitePrepare.Context context)
      throws SqlParseException {
    List<SqlNode> statements = frontEnd.parser(sql).parseStmtList();
    if (statements.size() != 1 || !statements.get(0).isA(SqlKind.QUERY)) {
      throw ErrorCode.NOT_TRANSLATABLE.exception("the text is not a single query");
    }
    RelRoot root =
        frontEnd
            .conversion(context.getRootSchema(), frontEnd.planner(Contexts.empty()))
            .convert(statements.get(0), context.getDefaultSchemaPath());
    List<RexNode> columns =
        Util.transform(root.fields.leftList(), i -> RexInputRef.of(i, root.rel.getRowType()));
    List<String> names = SqlValidatorUtil.uniquify(root.fields.rightList(), true);
    return LogicalProject.create(root.rel, List.of(), columns, names, Set.of());
  }

  private static List<String> tableName(TableScan scan, List<String> defaultSchema) {
    if (scan instanceof JdbcTableScan jdbc) {
      return jdbc.jdbcTable.tableName().names;
    }
    List<String> name = scan.getTable().getQualifiedName();
    return Util.skipLast(name).equals(defaultSchema) ? List.of(Util.last(name)) : name;
  }

  /** A table of which only the columns are known. */
  private static final class Declared extends AbstractTable {
    private final RelProtoDataType rowType;

    Declared(RelProtoDataType rowType) {
      this.rowType = rowType;
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory typeFactory) {
      return rowType.apply(typeFactory);
    }
  }
}
