package org.joinsample.internal.runtime.memory;

import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.DataContext;
import org.joinsample.ErrorCode;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.jspecify.annotations.Nullable;

/** Stops a query that was cancelled or has timed out; Calcite's own operators do not look. */
public final class ExecutionStop implements StopCheck {
  private final @Nullable AtomicBoolean cancelled;
  private final long timeoutMillis;
  private final long deadline;

  /** Watches the execution that a context belongs to. */
  public ExecutionStop(DataContext context) {
    cancelled = DataContext.Variable.CANCEL_FLAG.get(context);
    Number timeout = DataContext.Variable.TIMEOUT.get(context);
    Number start = DataContext.Variable.UTC_TIMESTAMP.get(context);
    timeoutMillis = timeout == null ? 0 : timeout.longValue();
    deadline = (start == null ? System.currentTimeMillis() : start.longValue()) + timeoutMillis;
  }

  @Override
  public void checkpoint() {
    if ((cancelled != null && cancelled.get()) || Thread.currentThread().isInterrupted()) {
      throw ErrorCode.CANCELLED.exception();
    }
    if (timeoutMillis > 0 && System.currentTimeMillis() > deadline) {
      throw ErrorCode.TIMED_OUT.exception(timeoutMillis / 1000);
    }
  }
}
