package org.joinsample.internal.compat;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import com.google.common.collect.ImmutableMap;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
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
import org.joinsample.internal.functions.PostgresTypeSystem;

/**
 * Calcite's JDBC adapter gives a database's decimals at most 19 digits, and no fraction where they
 * declare no precision. Arithmetic on them would then overflow, or round. It also takes a time
 * whose driver names no digits to be in whole seconds. This asks the database again.
 */
public final class DatabaseTypes {
  private static final int CALCITE_DIGITS =
      RelDataTypeSystem.DEFAULT.getMaxPrecision(SqlTypeName.DECIMAL);

  private static final LoadingCache<JdbcTable, ImmutableMap<String, Digits>> DECLARED =
      CacheBuilder.newBuilder().weakKeys().build(CacheLoader.from(DatabaseTypes::read));

  /** The scale is -1 where the driver names none. */
  private record Digits(int precision, int scale) {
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

  private DatabaseTypes() {}

  /** Returns a table with the digits that its database declares. Other tables are unchanged. */
  public static RelOptTable mend(RelOptTable table, RelDataTypeFactory types) {
    JdbcTable remote = table.unwrap(JdbcTable.class);
    if (remote == null
        || !(table instanceof RelOptTableImpl calcites)
        || !PostgresTypeSystem.isUsedBy(types)
        || table.getRowType().getFieldList().stream().noneMatch(DatabaseTypes::mayBeCut)) {
      return table;
    }
    Map<String, Digits> declared = DECLARED.getUnchecked(remote);
    RelDataTypeFactory.Builder row = types.builder();
    for (RelDataTypeField field : table.getRowType().getFieldList()) {
      Digits digits = mayBeCut(field) ? declared.get(field.getName()) : null;
      row.add(
              field.getName(),
              digits == null ? field.getType() : digits.mend(field.getType(), types))
          .nullable(field.getType().isNullable());
    }
    return calcites.copy(row.build());
  }

  private static boolean mayBeCut(RelDataTypeField field) {
    return switch (field.getType().getSqlTypeName()) {
      case DECIMAL -> field.getType().getPrecision() == CALCITE_DIGITS;
      case TIME, TIMESTAMP -> field.getType().getPrecision() == 0;
      default -> false;
    };
  }

  private static ImmutableMap<String, Digits> read(JdbcTable table) {
    ImmutableMap.Builder<String, Digits> declared = ImmutableMap.builder();
    try (Connection connection = table.jdbcSchema.getDataSource().getConnection();
        ResultSet columns =
            connection
                .getMetaData()
                .getColumns(
                    table.jdbcCatalogName, table.jdbcSchemaName, table.jdbcTableName, null)) {
      while (columns.next()) {
        // The table's name is taken for a pattern.
        if (table.jdbcTableName.equals(columns.getString("TABLE_NAME"))) {
          String name = columns.getString("COLUMN_NAME");
          int precision = columns.getInt("COLUMN_SIZE");
          int scale = columns.getInt("DECIMAL_DIGITS");
          declared.put(name, new Digits(precision, columns.wasNull() ? -1 : scale));
        }
      }
    } catch (SQLException e) {
      throw Util.throwAsRuntime(e);
    }
    return declared.buildKeepingLast();
  }
}
