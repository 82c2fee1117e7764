package org.joinsample.internal.connection;

import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.DataContext;
import org.apache.calcite.DataContexts;
import org.apache.calcite.util.CancelFlag;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.runtime.memory.ExecutionStop;
import org.jspecify.annotations.Nullable;

/**
 * The JDBC call that a thread is serving. Calcite hands a table nothing while it plans, yet that is
 * when a file is first read; through this the reader can be stopped, and can speak to the user.
 */
public final class CurrentCall implements AutoCloseable {
  private static final ThreadLocal<@Nullable CurrentCall> CURRENT = new ThreadLocal<>();

  private final @Nullable CurrentCall outer = CURRENT.get();
  private final @Nullable Activity activity;
  private final AtomicBoolean cancelled;
  private final StopCheck stop;

  private CurrentCall(@Nullable Activity activity, AtomicBoolean cancelled, int timeoutSeconds) {
    this.activity = activity;
    this.cancelled = cancelled;
    this.stop =
        new ExecutionStop(
            DataContexts.of(
                Map.of(
                    DataContext.Variable.CANCEL_FLAG.camelName,
                    cancelled,
                    DataContext.Variable.TIMEOUT.camelName,
                    1000L * timeoutSeconds)));
    CURRENT.set(this);
  }

  /** Starts a call that a flag can stop. Calls within it obey the same flag. */
  public static CurrentCall stoppedBy(AtomicBoolean cancelled) {
    return new CurrentCall(null, cancelled, 0);
  }

  static CurrentCall start(Activity activity, AtomicBoolean cancelled, int timeoutSeconds) {
    CurrentCall outer = CURRENT.get();
    return new CurrentCall(activity, outer == null ? cancelled : outer.cancelled, timeoutSeconds);
  }

  /** Returns a check that stops when this thread's call is cancelled or times out. */
  public static StopCheck stop() {
    CurrentCall call = CURRENT.get();
    return call == null ? new ExecutionStop(DataContexts.EMPTY) : call.stop;
  }

  static CancelFlag cancelFlag() {
    CurrentCall call = CURRENT.get();
    return new CancelFlag(call == null ? new AtomicBoolean() : call.cancelled);
  }

  /** Says what this thread's call is busy with. */
  public static void report(String work) {
    CurrentCall call = CURRENT.get();
    if (call != null && call.activity != null) {
      call.activity.set(work);
    }
  }

  /** Adds a warning to the connection of this thread's call. */
  public static void warn(String message) {
    CurrentCall call = CURRENT.get();
    if (call != null && call.activity != null) {
      call.activity.warn(message);
    }
  }

  @Override
  public void close() {
    report("");
    if (outer == null) {
      CURRENT.remove();
    } else {
      CURRENT.set(outer);
    }
  }
}
