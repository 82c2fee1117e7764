package org.joinsample.internal.connection;

/** What a connection is doing, and its warnings. A connection unwraps to this. */
public final class Activity {
  private final WarningLog connectionWarnings = new WarningLog();
  private volatile WarningLog statementWarnings = new WarningLog();
  private volatile String work = "";

  Activity() {}

  /** Returns a few words on the work in hand, or nothing. Any thread may ask. */
  public String work() {
    return work;
  }

  void set(String newWork) {
    work = newWork;
  }

  /** Adds a warning to the connection, and to the statement that it executed last. */
  void warn(String message) {
    connectionWarnings.add(message);
    statementWarnings.add(message);
  }

  WarningLog connectionWarnings() {
    return connectionWarnings;
  }

  /** Starts an execution of the statement that has this log. */
  void startExecution(WarningLog warnings) {
    warnings.clear();
    statementWarnings = warnings;
  }
}
