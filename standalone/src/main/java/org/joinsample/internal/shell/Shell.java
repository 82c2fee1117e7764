package org.joinsample.internal.shell;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Properties;
import org.jline.reader.History;
import org.jline.reader.LineReader;
import org.jline.reader.impl.LineReaderImpl;
import org.jline.terminal.Terminal;
import org.joinsample.internal.connection.Connector;
import org.joinsample.internal.connection.Settings;
import org.joinsample.internal.options.Secrets;
import org.joinsample.internal.terminal.Messages;
import org.joinsample.internal.terminal.Terminals;
import org.jspecify.annotations.Nullable;
import sqlline.Application;
import sqlline.BuiltInProperty;
import sqlline.SqlLine;

/** sqlline, connected, with our greeting and our errors. */
public final class Shell extends SqlLine {
  private static final String DEMO_QUERY =
      """
      SELECT a.origin, a.destination AS via, b.destination
        FROM routes a JOIN routes b ON a.destination = b.origin
        TABLESAMPLE JOIN (STRAT) 5;""";

  private final ShellDriver driver;
  private final Secrets secrets;
  private final String greeting;
  private boolean piped;
  private boolean failed;

  private Shell(ShellDriver driver, Secrets secrets, String greeting) {
    this.driver = driver;
    this.secrets = secrets;
    this.greeting = greeting;
  }

  /** Runs the shell until the user leaves, and returns the exit status. */
  public static int run(Properties properties, Secrets secrets, PrintWriter err)
      throws SQLException, IOException {
    // sqlline would stay open without a connection, so a bad option fails here.
    try (Connection first = Connector.open(Connector.PREFIX, properties)) {
      ShellDriver driver = new ShellDriver(first, properties, err);
      DriverManager.registerDriver(driver);
      try {
        Shell shell = new Shell(driver, secrets, greeting(first, properties));
        String[] arguments = {
          "-u",
          ShellDriver.URL,
          "--connectInteractionMode=notAskCredentials",
          "--isolation=TRANSACTION_NONE",
          "--autoPairing=false",
          "--escapeOutput=true",
          "--nullValue=NULL",
          "--historyFile=" + Path.of(System.getProperty("user.home"), ".joinsample_history")
        };
        return shell.begin(arguments, null, true) == Status.OK && !(shell.piped && shell.failed)
            ? 0
            : 1;
      } finally {
        DriverManager.deregisterDriver(driver);
      }
    }
  }

  private static String greeting(Connection connection, Properties properties) throws SQLException {
    String query =
        "SELECT * FROM (VALUES 1, 2, 3) a (x), (VALUES 4, 5, 6) b (y) TABLESAMPLE JOIN (STRAT) 5;";
    if (Boolean.parseBoolean(properties.getProperty(Settings.DEMO))) {
      query = DEMO_QUERY;
    } else if (connection.getSchema() != null) {
      try (ResultSet tables =
          connection
              .getMetaData()
              .getTables(null, connection.getSchema(), "%", new String[] {"TABLE"})) {
        if (tables.next()) {
          String name = SqlWords.quoted(tables.getString("TABLE_NAME"));
          query = "SELECT * FROM " + name + " a, " + name + " b TABLESAMPLE JOIN (STRAT) 5;";
        }
      }
    }
    return "joinsample "
        + Connector.version().productVersion
        + ". End a query with a semicolon. Try:\n\n  "
        + query
        + "\n\n!tables lists the tables, !columns TABLE describes one, and !quit leaves.";
  }

  @Override
  public void info(String message) {
    super.info(message.equals(new Application().getInfoMessage()) ? greeting : message);
  }

  @Override
  public void handleException(Throwable failure) {
    failed = true;
    error(secrets.hide(Messages.error(failure, driver.lastSql())));
  }

  @Override
  public LineReader getConsoleReader(@Nullable InputStream in, History history) throws IOException {
    // JLine would log a warning whenever the input is a pipe.
    System.setProperty("org.jline.terminal.dumb", "true");
    LineReader reader = super.getConsoleReader(in, history);
    if (reader instanceof LineReaderImpl editor) {
      editor.setCompleter(new SqlWords(driver::connection, getCommandCompleter()));
      editor.setOpt(LineReader.Option.CASE_INSENSITIVE);
    }
    Terminal terminal = reader.getTerminal();
    // sqlline cancels the query on any signal, even when the window is resized.
    for (Terminal.Signal signal : Terminal.Signal.values()) {
      if (signal != Terminal.Signal.INT) {
        terminal.handle(signal, Terminal.SignalHandler.SIG_DFL);
      }
    }
    piped = Terminal.TYPE_DUMB.equals(terminal.getType()) && !Terminals.isTerminal(Terminals.STDIN);
    if (piped) {
      // Nothing but results goes to stdout then.
      getOpts().set(BuiltInProperty.PROMPT, "");
      reader.setVariable(LineReader.BLINK_MATCHING_PAREN, 0);
      reader.setVariable(LineReader.DISABLE_HISTORY, true);
    } else {
      getOpts().set(BuiltInProperty.PROMPT, "joinsample> ");
    }
    if (terminal.getWidth() == 0) {
      getOpts().set(BuiltInProperty.MAX_WIDTH, Integer.MAX_VALUE);
    }
    return reader;
  }
}
