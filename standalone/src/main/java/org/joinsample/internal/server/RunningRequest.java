package org.joinsample.internal.server;

import java.util.concurrent.atomic.AtomicBoolean;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.connection.CurrentCall;
import org.jspecify.annotations.Nullable;

/** One request that a thread is serving, which another thread may stop. */
final class RunningRequest implements AutoCloseable {
  final long started = System.nanoTime();

  /** The statement that it is about, or -1. */
  final int statement;

  private final Thread thread = Thread.currentThread();
  private final AtomicBoolean cancelled = new AtomicBoolean();
  private final CurrentCall call = CurrentCall.stoppedBy(cancelled);
  private @Nullable JoinSampleException reason;
  private boolean ended;

  RunningRequest(int statement) {
    this.statement = statement;
  }

  /** The flag stops the planner, and the interrupt stops a query that is running. */
  synchronized void stop(JoinSampleException why) {
    if (!ended && reason == null) {
      reason = why;
      cancelled.set(true);
      thread.interrupt();
    }
  }

  synchronized @Nullable JoinSampleException stopReason() {
    return reason;
  }

  @Override
  public synchronized void close() {
    ended = true;
    call.close();
    // The thread goes on to write the response, which an interrupt would cut off.
    Thread.interrupted();
  }
}
