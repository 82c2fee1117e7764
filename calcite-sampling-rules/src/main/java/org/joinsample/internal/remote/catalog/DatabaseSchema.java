package org.joinsample.internal.remote.catalog;

import com.google.common.base.Suppliers;
import com.google.common.collect.Sets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.calcite.adapter.jdbc.JdbcConvention;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.SchemaFactory;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.SchemaVersion;
import org.apache.calcite.schema.Schemas;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.Wrapper;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.apache.calcite.schema.lookup.IgnoreCaseLookup;
import org.apache.calcite.schema.lookup.LikePattern;
import org.apache.calcite.schema.lookup.Lookup;
import org.joinsample.ErrorCode;
import org.jspecify.annotations.Nullable;

/** The tables of one schema of a database, or of all schemas on its search path. */
public final class DatabaseSchema extends AbstractSchema implements Wrapper {
  /** The operand that adds each of the database's schemas beside the one that is created. */
  public static final String EVERY_SCHEMA = "everySchema";

  private final JdbcSchema adapter;
  private final JdbcConvention convention;
  private final Catalog catalog;
  private final List<String> path;
  private final Lookup<Table> tables = new Tables();

  /** Calcite's tables by schema and name, since a driver's own look-up is slow. */
  private final Map<List<String>, JdbcTable> adapters;

  /**
   * The tables by name. A statement's snapshot lists them once, and reads only those that it uses.
   */
  private final Supplier<Map<String, Table>> listing;

  private DatabaseSchema(
      JdbcSchema adapter, JdbcConvention convention, Catalog catalog, List<String> path) {
    this(adapter, convention, catalog, path, new ConcurrentHashMap<>(), false);
  }

  private DatabaseSchema(
      JdbcSchema adapter,
      JdbcConvention convention,
      Catalog catalog,
      List<String> path,
      Map<List<String>, JdbcTable> adapters,
      boolean isSnapshot) {
    this.adapters = adapters;
    this.listing = isSnapshot ? Suppliers.memoize(this::list) : this::list;
    this.adapter = adapter;
    this.convention = convention;
    this.catalog = catalog;
    this.path = path;
  }

  /**
   * Takes the operands of Calcite's JDBC schema, which it gives for a database that we do not know.
   */
  public static final class Factory implements SchemaFactory {
    /** The one instance, which Calcite finds by this name. */
    public static final Factory INSTANCE = new Factory();

    private Factory() {}

    @Override
    public Schema create(SchemaPlus parent, String name, Map<String, Object> operands) {
      JdbcSchema adapter = JdbcSchema.create(parent, name, operands);
      Product product = Product.of(adapter.getDataSource());
      if (product == null) {
        return adapter;
      }
      Catalog catalog = new Catalog(adapter.getDataSource(), product);
      JdbcConvention convention =
          JdbcConvention.of(
              adapter.dialect, Schemas.subSchemaExpression(parent, name, Wrapper.class), name);
      Object only =
          operands.get(
              product == Product.MARIADB && operands.containsKey("jdbcCatalog")
                  ? "jdbcCatalog"
                  : "jdbcSchema");
      if (only != null) {
        return new DatabaseSchema(adapter, convention, catalog, List.of(only.toString()));
      }
      for (String schema :
          operands.containsKey(EVERY_SCHEMA) ? catalog.schemas() : List.<String>of()) {
        if (!schema.equals(name) && parent.subSchemas().get(schema) == null) {
          parent.add(schema, new DatabaseSchema(adapter, convention, catalog, List.of(schema)));
        }
      }
      return new DatabaseSchema(adapter, convention, catalog, catalog.searchPath());
    }
  }

  @Override
  public Schema snapshot(SchemaVersion version) {
    return new DatabaseSchema(adapter, convention, catalog, path, adapters, true);
  }

  @Override
  public Lookup<Table> tables() {
    return tables;
  }

  @Override
  protected Map<String, Table> getTableMap() {
    return listing.get();
  }

  @Override
  public <C> @Nullable C unwrap(Class<C> type) {
    return type.isInstance(this) ? type.cast(this) : adapter.unwrap(type);
  }

  /** The first schema on the path that has a name wins. */
  private Map<String, Table> list() {
    Map<String, Table> all = new LinkedHashMap<>();
    for (String schema : path) {
      for (String name : catalog.tables(schema)) {
        all.putIfAbsent(
            name,
            new DatabaseTable(
                () ->
                    adapters.computeIfAbsent(
                        List.of(schema, name), unused -> adapterOf(schema, name)),
                Suppliers.memoize(() -> DatabaseTable.read(catalog, schema, name))));
      }
    }
    return all;
  }

  /** Calcite takes the name that it is given for a pattern. */
  private JdbcTable adapterOf(String schema, String name) {
    boolean isCatalog = catalog.product() == Product.MARIADB;
    JdbcSchema holder =
        new JdbcSchema(
            catalog.source(),
            adapter.dialect,
            convention,
            isCatalog ? schema : null,
            isCatalog ? null : schema);
    for (String pattern : List.of(name.replaceAll("[\\\\_%]", "\\\\$0"), name)) {
      if (holder.tables().get(pattern) instanceof JdbcTable found
          && found.jdbcTableName.equals(name)) {
        return found;
      }
    }
    throw ErrorCode.INPUT_CHANGED.exception("The table " + name);
  }

  /** Finds a table by its exact name, which Calcite's own look-up takes for a pattern. */
  private final class Tables extends IgnoreCaseLookup<Table> {
    @Override
    public @Nullable Table get(String name) {
      return listing.get().get(name);
    }

    @Override
    public Set<String> getNames(LikePattern pattern) {
      return Sets.filter(listing.get().keySet(), pattern.matcher()::apply);
    }
  }
}
