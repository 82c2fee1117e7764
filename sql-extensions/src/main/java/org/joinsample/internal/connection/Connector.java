package org.joinsample.internal.connection;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.util.Properties;
import org.apache.calcite.avatica.AvaticaConnection;
import org.apache.calcite.avatica.ConnectStringParser;
import org.apache.calcite.avatica.DriverVersion;
import org.apache.calcite.avatica.HandlerImpl;
import org.apache.calcite.config.CalciteConnectionConfigImpl;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.CalciteFactory;
import org.apache.calcite.jdbc.CalcitePrepare;
import org.apache.calcite.schema.Schema;
import org.joinsample.internal.frontend.FrontEnd;
import org.joinsample.internal.remote.catalog.DatabaseSchema;
import org.jspecify.annotations.Nullable;

/** Opens one connection. It is that connection's Calcite driver, and holds what it may use. */
public final class Connector extends org.apache.calcite.jdbc.Driver {
  /** The start of every URL. */
  public static final String PREFIX = "jdbc:joinsample:";

  /** The name of the schema that files form. */
  public static final String FILES = "files";

  private static final DriverVersion VERSION =
      DriverVersion.load(
          Connector.class,
          "org-joinsample-jdbc.properties",
          "joinsample JDBC driver",
          "unknown",
          "joinsample",
          "unknown");

  private final SharedData data;
  private final boolean ownsData;
  private final SamplePrepare prepare;
  private final Activity activity = new Activity();

  private Connector(SharedData data, boolean ownsData) {
    this.data = data;
    this.ownsData = ownsData;
    this.prepare = new SamplePrepare(data.resources());
  }

  /** Returns the driver's name and version. */
  public static DriverVersion version() {
    return VERSION;
  }

  /** Opens a connection for a URL that starts with {@link #PREFIX}. */
  public static Connection open(String url, Properties info) throws SQLException {
    return open(url, info, null);
  }

  /** Opens a connection to data that outlives it, or to its own if that is null. */
  public static Connection open(String url, Properties info, @Nullable SharedData shared)
      throws SQLException {
    try {
      Properties all = new Properties();
      info.stringPropertyNames().forEach(name -> all.setProperty(name, info.getProperty(name)));
      all.putAll(info);
      Settings settings =
          new Settings(ConnectStringParser.parse(url.substring(PREFIX.length()), all));
      Connector connector =
          new Connector(shared == null ? new SharedData(settings) : shared, shared == null);
      try {
        return ErrorTranslator.wrap(connector.connect(url, settings), connector.activity);
      } catch (IOException | RuntimeException | SQLException e) {
        connector.release();
        throw e;
      }
    } catch (IOException | RuntimeException | SQLException e) {
      SQLException error = SqlErrors.translate(e);
      throw "HY000".equals(error.getSQLState())
          ? new SQLNonTransientConnectionException(
              "Cannot connect: " + error.getMessage(), "08001", e)
          : error;
    }
  }

  private CalciteConnection connect(String url, Settings settings)
      throws SQLException, IOException {
    Properties properties = settings.forCalcite();
    // Calcite's handler would load the model with its stock parser.
    Object model = properties.remove("model");
    if ("JDBC".equalsIgnoreCase(properties.getProperty("schemaType"))
        && !properties.containsKey("schemaFactory")) {
      properties.setProperty("schemaFactory", DatabaseSchema.Factory.class.getName());
      properties.setProperty("schema." + DatabaseSchema.EVERY_SCHEMA, "true");
    }
    AvaticaConnection opened =
        ((CalciteFactory) factory)
            .newConnection(
                this,
                factory,
                url,
                properties,
                null,
                FrontEnd.types(new CalciteConnectionConfigImpl(properties)));
    CalciteConnection connection = (CalciteConnection) opened;
    try {
      prepare.attach(connection);
      addFiles(connection);
      String schema = model == null ? null : Models.load(connection, prepare, model.toString());
      if (schema != null && connection.config().schema() == null) {
        connection.setSchema(schema);
      }
      super.createHandler().onConnectionInit(opened);
      return connection;
    } catch (IOException | RuntimeException | SQLException e) {
      connection.close();
      throw e;
    }
  }

  private void addFiles(CalciteConnection connection) throws SQLException {
    Schema files = data.files();
    if (files == null) {
      return;
    }
    connection.getRootSchema().add(FILES, files);
    if (connection.config().schema() == null) {
      connection.setSchema(FILES);
    }
  }

  /** Returns the front end of a connection that this driver opened. */
  public static FrontEnd frontEnd(Connection connection) throws SQLException {
    CalciteConnection calcite = connection.unwrap(CalciteConnection.class);
    return FrontEnd.of(calcite.config(), calcite.getTypeFactory());
  }

  @Override
  public CalcitePrepare createPrepare() {
    return prepare;
  }

  @Override
  protected String getConnectStringPrefix() {
    return PREFIX;
  }

  @Override
  protected DriverVersion createDriverVersion() {
    return VERSION;
  }

  @Override
  protected org.apache.calcite.avatica.Handler createHandler() {
    return new HandlerImpl() {
      @Override
      public void onConnectionClose(AvaticaConnection connection) {
        release();
      }
    };
  }

  private void release() {
    if (ownsData) {
      data.close();
    }
  }
}
