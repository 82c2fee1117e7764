package org.joinsample.internal.remote.catalog;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.lang.reflect.Type;
import java.util.List;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.linq4j.QueryProvider;
import org.apache.calcite.linq4j.Queryable;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.QueryableTable;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.jspecify.annotations.Nullable;

/**
 * A table of a database that we know, with the columns that its catalog declares. A query reads it
 * through our own SQL. An INSERT, UPDATE or DELETE goes through Calcite's JDBC adapter.
 */
public final class DatabaseTable extends AbstractTable
    implements TranslatableTable, QueryableTable {
  private static final Cache<JdbcTable, List<DatabaseColumn>> OF_HOSTS =
      CacheBuilder.newBuilder().weakKeys().build();

  private final Supplier<JdbcTable> adapter;
  private final Supplier<List<DatabaseColumn>> columns;

  /**
   * Creates a table that costs nothing until it is used, since Calcite lists them all for each
   * statement.
   */
  DatabaseTable(Supplier<JdbcTable> adapter, Supplier<List<DatabaseColumn>> columns) {
    this.adapter = adapter;
    this.columns = columns;
  }

  /**
   * Returns a table of a host's own JDBC schema as one of these, or null if we do not know its
   * database.
   */
  public static @Nullable DatabaseTable of(JdbcTable adapter) {
    DataSource source = adapter.jdbcSchema.getDataSource();
    Product product = Product.of(source);
    if (product == null) {
      return null;
    }
    String schema =
        switch (product) {
          case MARIADB -> adapter.jdbcCatalogName;
          case SQLITE -> "main";
          default -> adapter.jdbcSchemaName;
        };
    List<DatabaseColumn> known =
        OF_HOSTS
            .asMap()
            .computeIfAbsent(
                adapter,
                unused -> read(new Catalog(source, product), schema, adapter.jdbcTableName));
    return known.isEmpty() ? null : new DatabaseTable(() -> adapter, () -> known);
  }

  /** Returns the table that a node scans, if it is one of these. */
  public static @Nullable DatabaseTable scannedBy(RelNode node) {
    return node instanceof TableScan scan ? scan.getTable().unwrap(DatabaseTable.class) : null;
  }

  /** Returns a table's columns, or none if there is no such table. */
  static List<DatabaseColumn> read(Catalog catalog, String schema, String table) {
    return catalog.columns(schema, table).stream()
        .map(column -> DatabaseTypes.map(catalog, column))
        .toList();
  }

  /** Returns the columns, in order. */
  public List<DatabaseColumn> columns() {
    return columns.get();
  }

  /** Returns the database. */
  public DataSource source() {
    return adapter.get().jdbcSchema.getDataSource();
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    RelDataTypeFactory.Builder row = types.builder();
    columns().forEach(column -> row.add(column.name(), column.type().apply(types)));
    return row.build();
  }

  @Override
  public Schema.TableType getJdbcTableType() {
    return adapter.get().getJdbcTableType();
  }

  @Override
  public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable table) {
    return adapter.get().toRel(context, table);
  }

  @Override
  public <C> @Nullable C unwrap(Class<C> type) {
    return type.isInstance(this) ? type.cast(this) : adapter.get().unwrap(type);
  }

  @Override
  public <T> Queryable<T> asQueryable(QueryProvider provider, SchemaPlus schema, String name) {
    return adapter.get().asQueryable(provider, schema, name);
  }

  @Override
  public Type getElementType() {
    return adapter.get().getElementType();
  }

  @Override
  @SuppressWarnings("rawtypes") // Calcite declares it so.
  public Expression getExpression(SchemaPlus schema, String name, Class type) {
    return adapter.get().getExpression(schema, name, type);
  }
}
