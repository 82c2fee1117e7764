package org.joinsample.internal.compat;

import com.google.common.base.Preconditions;
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.prepare.RelOptTableImpl;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.Util;
import org.joinsample.ErrorCode;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.remote.catalog.DatabaseTable;
import org.joinsample.internal.values.LikePattern;

/**
 * Mends what Calcite's JDBC adapter makes of a database's table. In a connection, the table of a
 * database that we know becomes a {@link DatabaseTable}. Others keep the adapter's types, apart
 * from these faults.
 *
 * <ul>
 *   <li>It takes the table's name for a LIKE pattern, so {@code sales_1} may be {@code sales11}, or
 *       have the columns of both.
 *   <li>It gives decimals at most 19 digits, and no fraction where they declare no precision.
 *   <li>It takes a time whose driver names no digits to be in whole seconds.
 * </ul>
 */
public final class DatabaseTables {
  private static final int CALCITE_DIGITS =
      RelDataTypeSystem.DEFAULT.getMaxPrecision(SqlTypeName.DECIMAL);

  private static final Pattern WILDCARD = Pattern.compile("[_%]");

  private static final LoadingCache<JdbcTable, List<Declared>> COLUMNS =
      CacheBuilder.newBuilder().weakKeys().build(CacheLoader.from(DatabaseTables::columns));

  /**
   * What the driver says of one of the columns that Calcite has read.
   *
   * @param own whether it is the table's, and not another's that fits the pattern
   * @param scale -1 if the driver names none
   */
  private record Declared(boolean own, int precision, int scale) {
    RelDataType mend(RelDataType cut, RelDataTypeFactory types) {
      if (!SqlTypeUtil.isDecimal(cut)) {
        return scale < 0
            ? types.createSqlType(cut.getSqlTypeName(), SqlTypeName.MAX_DATETIME_PRECISION)
            : cut;
      }
      return precision <= 0 || scale < 0 || scale > precision
          ? PostgresTypeSystem.numeric(types)
          : PostgresTypeSystem.decimal(types, precision - scale, scale);
    }
  }

  private DatabaseTables() {}

  /** Returns a table as its database declares it. Other tables are unchanged. */
  public static RelOptTable mend(RelOptTable table, RelDataTypeFactory types) {
    JdbcTable found = table.unwrap(JdbcTable.class);
    if (!(table instanceof RelOptTableImpl calcites) || table.unwrap(DatabaseTable.class) != null) {
      return table;
    } else if (found == null) {
      return HostTimes.inMilliseconds(calcites, types);
    }
    JdbcTable named = named(found, Util.last(table.getQualifiedName()));
    DatabaseTable ours = PostgresTypeSystem.hasFineTimes(types) ? DatabaseTable.of(named) : null;
    if (ours != null) {
      return RelOptTableImpl.create(
          table.getRelOptSchema(),
          ours.getRowType(types),
          table.getQualifiedName(),
          ours,
          table::getExpression);
    }
    RelDataType row = rowType(named, types);
    return named.equals(found)
        ? calcites.copy(row)
        : RelOptTableImpl.create(
            table.getRelOptSchema(), row, table.getQualifiedName(), named, table::getExpression);
  }

  /** A host may also have given a table a name of its own, which fits no other table. */
  private static JdbcTable named(JdbcTable found, String name) {
    if (found.jdbcTableName.equals(name)
        || !LikePattern.matches(found.jdbcTableName, LikePattern.of(name, "", false))) {
      return found;
    }
    String pattern;
    try (Connection connection = found.jdbcSchema.getDataSource().getConnection()) {
      String escape = connection.getMetaData().getSearchStringEscape();
      pattern = WILDCARD.matcher(name).replaceAll(Matcher.quoteReplacement(escape) + "$0");
    } catch (SQLException e) {
      throw Util.throwAsRuntime(e);
    }
    if (found.jdbcSchema.tables().get(pattern) instanceof JdbcTable exact
        && exact.jdbcTableName.equals(name)) {
      return exact;
    }
    throw ErrorCode.UNSUPPORTED_QUERY.exception(
        "A table name that is only a pattern, as " + name + " is for " + found.jdbcTableName + ",",
        "write the exact name");
  }

  private static RelDataType rowType(JdbcTable table, RelDataTypeFactory types) {
    RelDataType read = table.getRowType(types);
    List<RelDataTypeField> fields = read.getFieldList();
    if (!WILDCARD.matcher(table.jdbcTableName).find()
        && fields.stream().noneMatch(field -> mayBeCut(field, types))) {
      return read;
    }
    List<Declared> columns = COLUMNS.getUnchecked(table);
    Preconditions.checkState(
        columns.size() == fields.size(), "The columns of %s have changed", table.jdbcTableName);
    RelDataTypeFactory.Builder row = types.builder();
    for (RelDataTypeField field : fields) {
      Declared column = columns.get(field.getIndex());
      RelDataType type = field.getType();
      if (column.own()) {
        row.add(field.getName(), mayBeCut(field, types) ? column.mend(type, types) : type)
            .nullable(type.isNullable());
      }
    }
    return row.build();
  }

  private static boolean mayBeCut(RelDataTypeField field, RelDataTypeFactory types) {
    return switch (field.getType().getSqlTypeName()) {
      case DECIMAL ->
          field.getType().getPrecision() == CALCITE_DIGITS && PostgresTypeSystem.isUsedBy(types);
      case TIME, TIMESTAMP -> field.getType().getPrecision() == 0;
      default -> false;
    };
  }

  /** Asks what Calcite has asked, and so gets the same columns in the same order. */
  private static List<Declared> columns(JdbcTable table) {
    List<Declared> declared = new ArrayList<>();
    try (Connection connection = table.jdbcSchema.getDataSource().getConnection();
        ResultSet columns =
            connection
                .getMetaData()
                .getColumns(
                    table.jdbcCatalogName, table.jdbcSchemaName, table.jdbcTableName, null)) {
      while (columns.next()) {
        boolean own = table.jdbcTableName.equals(columns.getString("TABLE_NAME"));
        int precision = columns.getInt("COLUMN_SIZE");
        int scale = columns.getInt("DECIMAL_DIGITS");
        declared.add(new Declared(own, precision, columns.wasNull() ? -1 : scale));
      }
    } catch (SQLException e) {
      throw Util.throwAsRuntime(e);
    }
    return declared;
  }
}
