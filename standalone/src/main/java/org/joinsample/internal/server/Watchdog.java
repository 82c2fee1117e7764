package org.joinsample.internal.server;

import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.runtime.memory.ByteSizes;
import org.joinsample.internal.terminal.Messages;

/** Ends what has gone on too long: requests, idle connections, and a query that fills the heap. */
final class Watchdog implements Runnable {
  static final Duration PERIOD = Duration.ofMillis(50);

  private static final double FULL = 0.85;

  private final Sessions sessions;
  private final Limits limits;
  private final PrintWriter err;

  /** The pools for long-lived objects, which are those that can have a threshold. */
  private final List<MemoryPoolMXBean> tenured =
      ManagementFactory.getMemoryPoolMXBeans().stream()
          .filter(pool -> pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported())
          .toList();

  Watchdog(Sessions sessions, Limits limits, PrintWriter err) {
    this.sessions = sessions;
    this.limits = limits;
    this.err = err;
  }

  static JoinSampleException heapIsFull() {
    return ErrorCode.SERVER_LIMIT.exception(
        "The memory that this query needs", ByteSizes.format(Runtime.getRuntime().maxMemory()));
  }

  @Override
  public void run() {
    try {
      long now = System.nanoTime();
      for (Map.Entry<String, Session> entry : sessions.all().entrySet()) {
        entry.getValue().enforceTimeout(now);
        if (entry.getValue().isIdleFor(limits.idleTimeout(), now)) {
          sessions.close(entry.getKey());
        }
      }
      relieveHeap();
    } catch (SQLException | RuntimeException | OutOfMemoryError e) {
      // If this got out, the executor would never run the watchdog again.
      err.println(Messages.error(e, ""));
    }
  }

  /**
   * Calcite's own sorts and joins keep rows outside the memory budget. When the heap is nearly
   * full, the request that has run longest is the likeliest cause, and is stopped.
   */
  private void relieveHeap() {
    Optional<RunningRequest> oldest =
        sessions.all().values().stream()
            .flatMap(session -> session.requests().stream())
            .min(Comparator.comparingLong(request -> request.started));
    if (oldest.isPresent() && oldest.get().stopReason() == null && isFull()) {
      System.gc();
      if (isFull()) {
        oldest.get().stop(heapIsFull());
      }
    }
  }

  private boolean isFull() {
    return tenured.stream()
        .map(MemoryPoolMXBean::getUsage)
        .anyMatch(usage -> usage.getMax() > 0 && usage.getUsed() > FULL * usage.getMax());
  }
}
