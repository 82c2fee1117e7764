package org.joinsample.internal.connection;

import java.sql.SQLWarning;
import org.jspecify.annotations.Nullable;

/** What a connection is doing, and its warnings. A connection unwraps to this. */
public final class Activity {
  private volatile String work = "";
  private @Nullable SQLWarning warnings;

  Activity() {}

  /** Returns a few words on the work in hand, or nothing. Any thread may ask. */
  public String work() {
    return work;
  }

  void set(String newWork) {
    work = newWork;
  }

  synchronized void warn(String message) {
    SQLWarning warning = new SQLWarning(message, "01000");
    if (warnings == null) {
      warnings = warning;
    } else {
      warnings.setNextWarning(warning);
    }
  }

  synchronized @Nullable SQLWarning warnings() {
    return warnings;
  }

  synchronized void clearWarnings() {
    warnings = null;
  }
}
