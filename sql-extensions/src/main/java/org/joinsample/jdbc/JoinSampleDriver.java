package org.joinsample.jdbc;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Arrays;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.calcite.config.CalciteConnectionProperty;
import org.joinsample.internal.connection.Connector;
import org.joinsample.internal.connection.Settings;
import org.jspecify.annotations.Nullable;

/**
 * The driver for {@code jdbc:joinsample:} URLs: Calcite with {@code TABLESAMPLE JOIN}. It registers
 * itself. A connection unwraps to a {@code CalciteConnection}, to which schemas can be added.
 */
public final class JoinSampleDriver implements java.sql.Driver {
  static {
    try {
      DriverManager.registerDriver(new JoinSampleDriver());
    } catch (SQLException e) {
      throw new IllegalStateException("Cannot register the joinsample driver", e);
    }
  }

  /** Creates a driver. */
  public JoinSampleDriver() {}

  @Override
  public @Nullable Connection connect(String url, @Nullable Properties info) throws SQLException {
    return acceptsURL(url) ? Connector.open(url, info == null ? new Properties() : info) : null;
  }

  @Override
  public boolean acceptsURL(String url) {
    return url.startsWith(Connector.PREFIX);
  }

  @Override
  public DriverPropertyInfo[] getPropertyInfo(String url, @Nullable Properties info) {
    return Stream.concat(
            Settings.NAMES.stream(),
            Arrays.stream(CalciteConnectionProperty.values())
                .map(CalciteConnectionProperty::camelName))
        .map(name -> new DriverPropertyInfo(name, info == null ? null : info.getProperty(name)))
        .toArray(DriverPropertyInfo[]::new);
  }

  @Override
  public int getMajorVersion() {
    return Connector.version().majorVersion;
  }

  @Override
  public int getMinorVersion() {
    return Connector.version().minorVersion;
  }

  @Override
  public boolean jdbcCompliant() {
    return false;
  }

  @Override
  public java.util.logging.Logger getParentLogger() throws SQLFeatureNotSupportedException {
    throw new SQLFeatureNotSupportedException("The driver logs through SLF4J");
  }
}
