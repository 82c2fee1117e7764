package org.joinsample.internal.connection;

import java.sql.SQLWarning;
import org.jspecify.annotations.Nullable;

/** The warnings of one connection or statement, as JDBC chains them. Safe for several threads. */
final class WarningLog {
  private @Nullable SQLWarning first;
  private @Nullable SQLWarning last;

  synchronized void add(String message) {
    SQLWarning warning = new SQLWarning(message, "01000");
    if (last == null) {
      first = warning;
    } else {
      last.setNextWarning(warning);
    }
    last = warning;
  }

  synchronized @Nullable SQLWarning first() {
    return first;
  }

  synchronized void clear() {
    first = null;
    last = null;
  }
}
