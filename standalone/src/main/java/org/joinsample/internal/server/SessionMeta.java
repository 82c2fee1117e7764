package org.joinsample.internal.server;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Properties;
import org.apache.calcite.avatica.AvaticaStatement;
import org.apache.calcite.avatica.MissingResultsException;
import org.apache.calcite.avatica.NoSuchStatementException;
import org.apache.calcite.avatica.QueryState;
import org.apache.calcite.avatica.jdbc.JdbcMeta;
import org.apache.calcite.avatica.jdbc.StatementInfo;
import org.apache.calcite.avatica.remote.TypedValue;
import org.joinsample.internal.connection.Connector;

/**
 * Avatica's bridge to JDBC, for one client's connection alone, so that no statement is known to
 * another client. It is not safe for several threads.
 */
final class SessionMeta extends JdbcMeta {
  private final Connection connection;

  SessionMeta(Connection connection) throws SQLException {
    super(Connector.PREFIX, cacheSettings());
    this.connection = WireValues.wrap(connection);
  }

  /** Statements last as long as their connection, whose expiry is not Avatica's affair. */
  private static Properties cacheSettings() {
    Properties settings = new Properties();
    settings.setProperty(StatementCacheSettings.CONCURRENCY_LEVEL.key(), "1");
    settings.setProperty(StatementCacheSettings.INITIAL_CAPACITY.key(), "1");
    settings.setProperty(
        StatementCacheSettings.EXPIRY_DURATION.key(), String.valueOf(Integer.MAX_VALUE));
    return settings;
  }

  long openStatements() {
    return getStatementCache().size();
  }

  @Override
  protected Connection getConnection(String id) {
    return connection;
  }

  /** Frees the result of a statement that has failed, so that a later fetch fails too. */
  void abandonResult(StatementHandle statement) throws SQLException {
    StatementInfo info = getStatementCache().getIfPresent(statement.id);
    if (info != null && info.getResultSet() != null) {
      info.getResultSet().close();
    }
  }

  /** Closes the statements too, since their results hold memory that all clients share. */
  void close() throws SQLException {
    try (connection) {
      getStatementCache().invalidateAll();
    }
  }

  @Override
  public ExecuteResult prepareAndExecute(
      StatementHandle statement,
      String sql,
      long maxRows,
      int firstFrameRows,
      PrepareCallback callback)
      throws NoSuchStatementException {
    return super.prepareAndExecute(statement, sql, maxRows, frameRows(firstFrameRows), callback);
  }

  @Override
  public ExecuteResult execute(
      StatementHandle statement, List<TypedValue> parameters, int firstFrameRows)
      throws NoSuchStatementException {
    return super.execute(statement, parameters, frameRows(firstFrameRows));
  }

  @Override
  public Frame fetch(StatementHandle statement, long offset, int rows) {
    try {
      return super.fetch(statement, offset, frameRows(rows));
    } catch (NoSuchStatementException | MissingResultsException e) {
      throw resultIsGone();
    }
  }

  /** Avatica would run the query again and skip ahead, which splices two different samples. */
  @Override
  public boolean syncResults(StatementHandle statement, QueryState state, long offset) {
    throw resultIsGone();
  }

  private static RuntimeException resultIsGone() {
    return new RuntimeException(
        new SQLException("The result is no longer open; run the query again", "24000"));
  }

  /** To Avatica, 0 ends the result and less than 0 sends all of it at once. */
  private static int frameRows(int asked) {
    return asked <= 0 ? AvaticaStatement.DEFAULT_FETCH_SIZE : Math.min(asked, Limits.FRAME_ROWS);
  }
}
