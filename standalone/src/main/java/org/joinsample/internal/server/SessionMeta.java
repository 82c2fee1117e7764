package org.joinsample.internal.server;

import com.google.common.collect.Lists;
import java.sql.Connection;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.calcite.avatica.AvaticaStatement;
import org.apache.calcite.avatica.ColumnMetaData;
import org.apache.calcite.avatica.MissingResultsException;
import org.apache.calcite.avatica.NoSuchStatementException;
import org.apache.calcite.avatica.QueryState;
import org.apache.calcite.avatica.jdbc.JdbcMeta;
import org.apache.calcite.avatica.jdbc.StatementInfo;
import org.apache.calcite.avatica.remote.TypedValue;
import org.joinsample.internal.connection.Connector;
import org.joinsample.internal.time.FineTime;

/**
 * Avatica's bridge to JDBC, for one client's connection alone, so that no statement is known to
 * another client. It is not safe for several threads.
 */
final class SessionMeta extends JdbcMeta {
  private final Connection connection;
  private final Map<Integer, WireTimes> results = new HashMap<>();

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
    return sent(
        super.prepareAndExecute(statement, sql, maxRows, frameRows(firstFrameRows), callback));
  }

  /** Returns Avatica's description of some columns. */
  static List<ColumnMetaData> describe(ResultSetMetaData columns) throws SQLException {
    return columns(columns);
  }

  private ExecuteResult sent(ExecuteResult executed) {
    MetaResultSet result = executed.resultSets.get(0);
    if (result.signature == null || result.firstFrame == null) {
      return executed;
    }
    WireTimes times = new WireTimes(result.signature, result.firstFrame);
    results.put(result.statementId, times);
    return new ExecuteResult(
        List.of(
            MetaResultSet.create(
                result.connectionId,
                result.statementId,
                result.ownStatement,
                times.signature(),
                times.send(result.firstFrame))));
  }

  /** Avatica would turn a timestamp into an instant by the server's own zone. */
  private static TypedValue asShown(TypedValue parameter) {
    return parameter != null
            && parameter.type == ColumnMetaData.Rep.JAVA_SQL_TIMESTAMP
            && parameter.value instanceof Number millis
        ? TypedValue.ofLocal(
            ColumnMetaData.Rep.OBJECT, FineTime.ofMillis(millis.longValue()).toLocalDateTime())
        : parameter;
  }

  @Override
  public void closeStatement(StatementHandle statement) {
    results.remove(statement.id);
    super.closeStatement(statement);
  }

  @Override
  public ExecuteResult execute(
      StatementHandle statement, List<TypedValue> parameters, int firstFrameRows)
      throws NoSuchStatementException {
    return sent(
        super.execute(
            statement,
            Lists.transform(parameters, SessionMeta::asShown),
            frameRows(firstFrameRows)));
  }

  @Override
  public Frame fetch(StatementHandle statement, long offset, int rows) {
    try {
      Frame frame = super.fetch(statement, offset, frameRows(rows));
      WireTimes times = results.get(statement.id);
      return times == null ? frame : times.send(frame);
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
