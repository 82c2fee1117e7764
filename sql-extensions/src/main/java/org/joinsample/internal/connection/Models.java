package org.joinsample.internal.connection;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.model.JsonCustomSchema;
import org.apache.calcite.model.JsonJdbcSchema;
import org.apache.calcite.model.JsonMapSchema;
import org.apache.calcite.model.JsonView;
import org.apache.calcite.model.ModelHandler;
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
            schemaNames.push(schema.name);
            super.visit(schema);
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
}
