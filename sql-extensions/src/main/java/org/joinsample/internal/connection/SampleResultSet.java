package org.joinsample.internal.connection;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.TimeZone;
import java.util.function.UnaryOperator;
import org.joinsample.internal.results.TimeResultSet;
import org.jspecify.annotations.Nullable;

/** The result set that an application holds. It gives each of Avatica's failures a SQLSTATE. */
final class SampleResultSet extends TimeResultSet {
  private final UnaryOperator<Statement> visibleStatement;

  /**
   * Wraps Avatica's result set.
   *
   * @param visibleStatement turns Avatica's statement into the one that the application holds
   */
  SampleResultSet(ResultSet rows, TimeZone zone, UnaryOperator<Statement> visibleStatement)
      throws SQLException {
    super(rows, zone);
    this.visibleStatement = visibleStatement;
  }

  @Override
  protected SQLException translated(Throwable failure) {
    if (failure instanceof OutOfMemoryError error) {
      throw error;
    }
    return SqlErrors.translate(failure);
  }

  @Override
  public @Nullable Statement getStatement() throws SQLException {
    Statement statement = super.getStatement();
    return statement == null ? null : visibleStatement.apply(statement);
  }
}
