package org.joinsample.internal.results;

import com.google.common.base.Throwables;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.SQLXML;
import java.sql.Statement;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Calendar;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Passes each call on to another result set. A subclass changes the few calls that it cares about.
 * A reflective proxy would be shorter, but it would stand on the path of every value.
 */
public class ForwardingResultSet extends ReadOnlyResultSet {
  private final ResultSet rows;

  /** Forwards to these rows. */
  protected ForwardingResultSet(ResultSet rows) {
    this.rows = rows;
  }

  /** Returns the exception to throw for a call's failure. */
  protected SQLException translated(Throwable failure) {
    Throwables.throwIfUnchecked(failure);
    return (SQLException) failure;
  }

  /** A call with a result. The calls that are made most often do without it, and box nothing. */
  private interface Call<T extends @Nullable Object> {
    T result() throws SQLException;
  }

  /** A call without a result. */
  private interface Action {
    void run() throws SQLException;
  }

  private <T extends @Nullable Object> T call(Call<T> call) throws SQLException {
    try {
      return call.result();
    } catch (SQLException | RuntimeException e) {
      throw translated(e);
    }
  }

  private void run(Action action) throws SQLException {
    try {
      action.run();
    } catch (SQLException | RuntimeException e) {
      throw translated(e);
    }
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    return type.isInstance(this) ? type.cast(this) : call(() -> rows.unwrap(type));
  }

  @Override
  public boolean isWrapperFor(Class<?> type) throws SQLException {
    return type.isInstance(this) || rows.isWrapperFor(type);
  }

  @Override
  public boolean next() throws SQLException {
    try {
      return rows.next();
    } catch (SQLException | RuntimeException | Error e) {
      throw translated(e);
    }
  }

  @Override
  public void close() throws SQLException {
    run(rows::close);
  }

  @Override
  public boolean wasNull() throws SQLException {
    return call(rows::wasNull);
  }

  @Override
  public @Nullable String getString(int column) throws SQLException {
    try {
      return rows.getString(column);
    } catch (SQLException | RuntimeException e) {
      throw translated(e);
    }
  }

  @Override
  public boolean getBoolean(int column) throws SQLException {
    return call(() -> rows.getBoolean(column));
  }

  @Override
  public byte getByte(int column) throws SQLException {
    return call(() -> rows.getByte(column));
  }

  @Override
  public short getShort(int column) throws SQLException {
    return call(() -> rows.getShort(column));
  }

  @Override
  public int getInt(int column) throws SQLException {
    try {
      return rows.getInt(column);
    } catch (SQLException | RuntimeException e) {
      throw translated(e);
    }
  }

  @Override
  public long getLong(int column) throws SQLException {
    try {
      return rows.getLong(column);
    } catch (SQLException | RuntimeException e) {
      throw translated(e);
    }
  }

  @Override
  public float getFloat(int column) throws SQLException {
    return call(() -> rows.getFloat(column));
  }

  @Override
  public double getDouble(int column) throws SQLException {
    try {
      return rows.getDouble(column);
    } catch (SQLException | RuntimeException e) {
      throw translated(e);
    }
  }

  @Deprecated
  @Override
  public @Nullable BigDecimal getBigDecimal(int column, int scale) throws SQLException {
    return call(() -> rows.getBigDecimal(column, scale));
  }

  @Override
  public byte @Nullable [] getBytes(int column) throws SQLException {
    return call(() -> rows.getBytes(column));
  }

  @Override
  public @Nullable Date getDate(int column) throws SQLException {
    return call(() -> rows.getDate(column));
  }

  @Override
  public @Nullable Time getTime(int column) throws SQLException {
    return call(() -> rows.getTime(column));
  }

  @Override
  public @Nullable Timestamp getTimestamp(int column) throws SQLException {
    return call(() -> rows.getTimestamp(column));
  }

  @Override
  public @Nullable InputStream getAsciiStream(int column) throws SQLException {
    return call(() -> rows.getAsciiStream(column));
  }

  @Deprecated
  @Override
  public @Nullable InputStream getUnicodeStream(int column) throws SQLException {
    return call(() -> rows.getUnicodeStream(column));
  }

  @Override
  public @Nullable InputStream getBinaryStream(int column) throws SQLException {
    return call(() -> rows.getBinaryStream(column));
  }

  @Override
  public @Nullable SQLWarning getWarnings() throws SQLException {
    return call(rows::getWarnings);
  }

  @Override
  public void clearWarnings() throws SQLException {
    run(rows::clearWarnings);
  }

  @Override
  public @Nullable String getCursorName() throws SQLException {
    return call(rows::getCursorName);
  }

  @Override
  public ResultSetMetaData getMetaData() throws SQLException {
    return call(rows::getMetaData);
  }

  @Override
  public @Nullable Object getObject(int column) throws SQLException {
    try {
      return rows.getObject(column);
    } catch (SQLException | RuntimeException e) {
      throw translated(e);
    }
  }

  @Override
  public int findColumn(String label) throws SQLException {
    return call(() -> rows.findColumn(label));
  }

  @Override
  public @Nullable Reader getCharacterStream(int column) throws SQLException {
    return call(() -> rows.getCharacterStream(column));
  }

  @Override
  public @Nullable BigDecimal getBigDecimal(int column) throws SQLException {
    return call(() -> rows.getBigDecimal(column));
  }

  @Override
  public boolean isBeforeFirst() throws SQLException {
    return call(rows::isBeforeFirst);
  }

  @Override
  public boolean isAfterLast() throws SQLException {
    return call(rows::isAfterLast);
  }

  @Override
  public boolean isFirst() throws SQLException {
    return call(rows::isFirst);
  }

  @Override
  public boolean isLast() throws SQLException {
    return call(rows::isLast);
  }

  @Override
  public void beforeFirst() throws SQLException {
    run(rows::beforeFirst);
  }

  @Override
  public void afterLast() throws SQLException {
    run(rows::afterLast);
  }

  @Override
  public boolean first() throws SQLException {
    return call(rows::first);
  }

  @Override
  public boolean last() throws SQLException {
    return call(rows::last);
  }

  @Override
  public int getRow() throws SQLException {
    return call(rows::getRow);
  }

  @Override
  public boolean absolute(int row) throws SQLException {
    return call(() -> rows.absolute(row));
  }

  @Override
  public boolean relative(int count) throws SQLException {
    return call(() -> rows.relative(count));
  }

  @Override
  public boolean previous() throws SQLException {
    return call(rows::previous);
  }

  @Override
  public void setFetchDirection(int direction) throws SQLException {
    run(() -> rows.setFetchDirection(direction));
  }

  @Override
  public int getFetchDirection() throws SQLException {
    return call(rows::getFetchDirection);
  }

  @Override
  public void setFetchSize(int count) throws SQLException {
    run(() -> rows.setFetchSize(count));
  }

  @Override
  public int getFetchSize() throws SQLException {
    return call(rows::getFetchSize);
  }

  @Override
  public int getType() throws SQLException {
    return call(rows::getType);
  }

  @Override
  public int getConcurrency() throws SQLException {
    return call(rows::getConcurrency);
  }

  @Override
  public boolean rowUpdated() throws SQLException {
    return call(rows::rowUpdated);
  }

  @Override
  public boolean rowInserted() throws SQLException {
    return call(rows::rowInserted);
  }

  @Override
  public boolean rowDeleted() throws SQLException {
    return call(rows::rowDeleted);
  }

  @Override
  public @Nullable Statement getStatement() throws SQLException {
    return call(rows::getStatement);
  }

  @Override
  public @Nullable Object getObject(int column, Map<String, Class<?>> types) throws SQLException {
    return call(() -> rows.getObject(column, types));
  }

  @Override
  public @Nullable Ref getRef(int column) throws SQLException {
    return call(() -> rows.getRef(column));
  }

  @Override
  public @Nullable Blob getBlob(int column) throws SQLException {
    return call(() -> rows.getBlob(column));
  }

  @Override
  public @Nullable Clob getClob(int column) throws SQLException {
    return call(() -> rows.getClob(column));
  }

  @Override
  public @Nullable Array getArray(int column) throws SQLException {
    return call(() -> rows.getArray(column));
  }

  @Override
  public @Nullable Date getDate(int column, Calendar calendar) throws SQLException {
    return call(() -> rows.getDate(column, calendar));
  }

  @Override
  public @Nullable Time getTime(int column, Calendar calendar) throws SQLException {
    return call(() -> rows.getTime(column, calendar));
  }

  @Override
  public @Nullable Timestamp getTimestamp(int column, Calendar calendar) throws SQLException {
    return call(() -> rows.getTimestamp(column, calendar));
  }

  @Override
  public @Nullable URL getURL(int column) throws SQLException {
    return call(() -> rows.getURL(column));
  }

  @Override
  public @Nullable RowId getRowId(int column) throws SQLException {
    return call(() -> rows.getRowId(column));
  }

  @Override
  public int getHoldability() throws SQLException {
    return call(rows::getHoldability);
  }

  @Override
  public boolean isClosed() throws SQLException {
    return call(rows::isClosed);
  }

  @Override
  public @Nullable NClob getNClob(int column) throws SQLException {
    return call(() -> rows.getNClob(column));
  }

  @Override
  public @Nullable SQLXML getSQLXML(int column) throws SQLException {
    return call(() -> rows.getSQLXML(column));
  }

  @Override
  public @Nullable String getNString(int column) throws SQLException {
    return call(() -> rows.getNString(column));
  }

  @Override
  public @Nullable Reader getNCharacterStream(int column) throws SQLException {
    return call(() -> rows.getNCharacterStream(column));
  }

  @Override
  public <T> @Nullable T getObject(int column, Class<T> type) throws SQLException {
    return call(() -> rows.getObject(column, type));
  }
}
