package org.joinsample.internal.cli;

import java.io.IOException;
import java.sql.SQLException;
import java.util.Properties;
import org.apache.calcite.avatica.ConnectStringParser;
import org.joinsample.internal.connection.Connector;
import org.joinsample.jdbc.JoinSampleDriver;
import sqlline.SqlLine;

/** Starts sqlline, connected. */
final class Shell {
  private Shell() {}

  static int run(Properties properties) throws SQLException, IOException {
    // sqlline would stay open without a connection, so a bad option is reported here.
    Connector.open(Connector.PREFIX, properties).close();
    String[] arguments = {
      "-u",
      Connector.PREFIX + ConnectStringParser.getParamString(properties),
      "-d",
      JoinSampleDriver.class.getName(),
      "-n",
      "",
      "-p",
      "",
      "--isolation=TRANSACTION_NONE",
      "--silent=false",
      "--prompt=joinsample> ",
      "--incremental=false"
    };
    return new SqlLine().begin(arguments, null, true) == SqlLine.Status.OK ? 0 : 1;
  }
}
