package org.joinsample.internal.connection;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.runtime.CalciteException;
import org.apache.calcite.schema.FunctionParameter;
import org.apache.calcite.schema.TableMacro;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.schema.impl.ViewTable;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.validate.SqlValidator;
import org.joinsample.ErrorCode;
import org.joinsample.internal.frontend.FrontEnd;
import org.jspecify.annotations.Nullable;

/**
 * A read-only view whose SQL is read as the connection's queries are. Calcite's own views always
 * use its stock parser, which does not know the clause.
 */
final class SampleView implements TableMacro, FrontEnd.OwnView {
  private final CalciteConnection connection;
  private final SamplePrepare prepare;
  private final String sql;
  private final List<String> schemaPath;
  private final List<String> viewPath;

  SampleView(
      CalciteConnection connection,
      SamplePrepare prepare,
      String sql,
      List<String> schemaPath,
      List<String> viewPath) {
    this.connection = connection;
    this.prepare = prepare;
    this.sql = sql;
    this.schemaPath = schemaPath;
    this.viewPath = viewPath;
  }

  @Override
  public List<FunctionParameter> getParameters() {
    return List.of();
  }

  /** Validation waits for the row type, so that one broken view does not hide the other tables. */
  @Override
  public TranslatableTable apply(List<? extends @Nullable Object> arguments) {
    return new ViewTable(
        Object[].class, typeFactory -> typeFactory.copyType(rowType()), sql, schemaPath, viewPath);
  }

  RelDataType rowType() {
    // A view that reads itself comes back here on the same thread.
    if (Thread.holdsLock(this)) {
      throw ErrorCode.INVALID_VIEW.exception(String.join(".", viewPath), "it refers to itself");
    }
    synchronized (this) {
      try {
        return validate(prepare.parseStatement(sql));
      } catch (IllegalArgumentException | CalciteException e) {
        throw ErrorCode.INVALID_VIEW.exception(
            String.join(".", viewPath), requireNonNull(SqlErrors.translate(e).getMessage()));
      }
    }
  }

  /** Validates a query as this view's own would be, and returns its row type. */
  RelDataType validate(SqlNode query) {
    FrontEnd frontEnd = prepare.frontEnd();
    SqlValidator validator =
        frontEnd.validator(
            frontEnd.catalog(CalciteSchema.from(connection.getRootSchema()), schemaPath),
            config -> config.withEmbeddedQuery(true));
    return validator.getValidatedNodeType(validator.validate(query));
  }
}
