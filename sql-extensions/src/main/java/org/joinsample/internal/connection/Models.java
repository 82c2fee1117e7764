package org.joinsample.internal.connection;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.model.JsonCustomSchema;
import org.apache.calcite.model.JsonJdbcSchema;
import org.apache.calcite.model.JsonMapSchema;
import org.apache.calcite.model.JsonView;
import org.apache.calcite.model.ModelHandler;
import org.joinsample.internal.remote.catalog.DatabaseSchema;
import org.jspecify.annotations.Nullable;

/** Loads a Calcite model, with views that may hold the clause. */
final class Models {
  private Models() {}

  /** Adds a model's schemas to a connection, and returns its default schema's name, if any. */
  static @Nullable String load(CalciteConnection connection, SamplePrepare prepare, String uri)
      throws IOException {
    // The handler does its work in its constructor, before any field of a subclass is set.
    Deque<String> schemaNames = new ArrayDeque<>();
    ModelHandler handler =
        new ModelHandler(connection.getRootSchema(), uri) {
          @Override
          public void visit(JsonMapSchema schema) {
            schemaNames.push(schema.name);
            super.visit(schema);
          }

          @Override
          public void visit(JsonCustomSchema schema) {
            schemaNames.push(schema.name);
            super.visit(schema);
          }

          @Override
          public void visit(JsonJdbcSchema schema) {
            visit(asOurs(schema));
          }

          @Override
          public void visit(JsonView view) {
            if (Boolean.TRUE.equals(view.modifiable)) {
              super.visit(view);
              return;
            }
            String schemaName = schemaNames.element();
            List<String> path = view.path == null ? List.of(schemaName) : view.path;
            requireNonNull(connection.getRootSchema().subSchemas().get(schemaName))
                .add(
                    view.name,
                    new SampleView(
                        connection, prepare, view.getSql(), path, List.of(schemaName, view.name)));
          }
        };
    return handler.defaultSchemaName();
  }

  /** Returns a JDBC schema as one that reads a database's types in our way. */
  private static JsonCustomSchema asOurs(JsonJdbcSchema jdbc) {
    Map<String, Object> operands = new HashMap<>();
    operands.put("jdbcUrl", jdbc.jdbcUrl);
    Map<String, @Nullable String> optional = new HashMap<>();
    optional.put("jdbcDriver", jdbc.jdbcDriver);
    optional.put("jdbcUser", jdbc.jdbcUser);
    optional.put("jdbcPassword", jdbc.jdbcPassword);
    optional.put("jdbcCatalog", jdbc.jdbcCatalog);
    optional.put("jdbcSchema", jdbc.jdbcSchema);
    optional.put("sqlDialectFactory", jdbc.sqlDialectFactory);
    operands.putAll(Maps.filterValues(optional, Objects::nonNull));
    JsonCustomSchema ours =
        new JsonCustomSchema(
            jdbc.name,
            jdbc.path,
            jdbc.cache,
            jdbc.autoLattice,
            DatabaseSchema.Factory.class.getName(),
            operands);
    ours.materializations.addAll(jdbc.materializations);
    ours.lattices.addAll(jdbc.lattices);
    return ours;
  }
}
