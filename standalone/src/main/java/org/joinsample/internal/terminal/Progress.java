package org.joinsample.internal.terminal;

import com.google.common.base.Ascii;
import com.google.common.base.Suppliers;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.Supplier;
import org.joinsample.internal.connection.Activity;

/** One line on stderr that shows long work going on, if stderr is a terminal. */
public final class Progress implements AutoCloseable {
  private static final long QUIET_MILLIS = 1000;
  private static final long TICK_MILLIS = 200;
  private static final int MAX_WIDTH = 60;
  private static final String ERASE = "\r\u001b[K";
  private static final Supplier<Boolean> STDOUT_IS_TERMINAL =
      Suppliers.memoize(() -> Terminals.isTerminal(Terminals.STDOUT));
  private static final Supplier<Boolean> STDERR_IS_TERMINAL =
      Suppliers.memoize(() -> Terminals.isTerminal(Terminals.STDERR));

  private final PrintWriter err;
  private final Activity activity;
  private final long start = System.nanoTime();
  private final Timer timer = new Timer("joinsample-progress", true);
  private boolean shown;
  private boolean closed;
  private volatile boolean resultsStarted;

  /** Starts to watch a connection. Nothing shows in the first second. */
  public Progress(Connection connection, PrintWriter err) throws SQLException {
    this.err = err;
    this.activity = connection.unwrap(Activity.class);
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            tick();
          }
        },
        QUIET_MILLIS,
        TICK_MILLIS);
  }

  private synchronized void tick() {
    if (closed
        || !STDERR_IS_TERMINAL.get()
        || "dumb".equals(System.getenv("TERM"))
        || (resultsStarted && STDOUT_IS_TERMINAL.get())) {
      timer.cancel();
      return;
    }
    String work = activity.work().isEmpty() ? "Working" : ScreenText.printable(activity.work());
    err.print(
        ERASE
            + Ascii.truncate(work, MAX_WIDTH, "...")
            + " ("
            + Duration.ofNanos(System.nanoTime() - start).toSeconds()
            + " s)");
    err.flush();
    shown = true;
  }

  private synchronized void erase() {
    if (shown) {
      err.print(ERASE);
      err.flush();
      shown = false;
    }
  }

  /** Returns a writer for results, to which the line gives way if they share the terminal. */
  public Writer givingWayTo(Writer out) {
    return new Writer() {
      @Override
      public void write(char[] text, int offset, int length) throws IOException {
        if (!resultsStarted) {
          resultsStarted = true;
          erase();
        }
        out.write(text, offset, length);
      }

      @Override
      public void flush() throws IOException {
        out.flush();
      }

      @Override
      public void close() throws IOException {
        flush();
      }
    };
  }

  @Override
  public synchronized void close() {
    closed = true;
    timer.cancel();
    erase();
  }
}
