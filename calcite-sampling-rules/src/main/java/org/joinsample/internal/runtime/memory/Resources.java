package org.joinsample.internal.runtime.memory;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.util.Util;
import org.joinsample.ErrorCode;
import org.slf4j.LoggerFactory;

/**
 * What one connection's samples may use. The planner finds it in its context.
 *
 * @param statisticsCache whether counts and indexes outlive their query
 * @param threads the most threads for one query
 * @param pushDown whether a database that holds all of a join's inputs may draw the sample
 * @param warnings told when a query does not run as EXPLAIN said
 */
public record Resources(
    MemoryPool memory,
    boolean statisticsCache,
    int threads,
    boolean pushDown,
    Consumer<String> warnings) {
  /** Creates the resources of a host, whose warnings go to the log. */
  public Resources(MemoryPool memory, boolean statisticsCache, int threads) {
    this(
        memory,
        statisticsCache,
        threads,
        true,
        warning -> LoggerFactory.getLogger(Resources.class).warn(warning));
  }

  /** Returns half the heap, a cache, and all cores. */
  public static Resources defaults() {
    Runtime runtime = Runtime.getRuntime();
    return new Resources(
        new MemoryPool(runtime.maxMemory() / 2), true, runtime.availableProcessors());
  }

  /** Returns the resources in the context of a node's planner, or else the defaults. */
  public static Resources of(RelNode rel) {
    return rel.getCluster()
        .getPlanner()
        .getContext()
        .maybeUnwrap(Resources.class)
        .orElseGet(Resources::defaults);
  }

  /**
   * Runs tasks on up to {@link #threads} threads. This is one of them, and the others end with the
   * call.
   */
  public void runAll(List<Runnable> tasks) {
    int count = Math.min(threads, tasks.size());
    if (count <= 1) {
      tasks.forEach(Runnable::run);
      return;
    }
    ExecutorService executor =
        Executors.newFixedThreadPool(
            count - 1,
            new ThreadFactoryBuilder().setDaemon(true).setNameFormat("joinsample-%d").build());
    try {
      CompletionService<Boolean> done = new ExecutorCompletionService<>(executor);
      Queue<Runnable> left = new ConcurrentLinkedQueue<>(tasks);
      Runnable worker =
          () -> {
            for (Runnable task = left.poll(); task != null; task = left.poll()) {
              task.run();
            }
          };
      List<Future<Boolean>> helpers =
          Stream.generate(() -> done.submit(worker, true)).limit(count - 1L).toList();
      worker.run();
      for (int running = helpers.size(); running > 0; running--) {
        done.take().get();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw ErrorCode.CANCELLED.exception().causedBy(e);
    } catch (ExecutionException e) {
      throw Util.throwAsRuntime(Util.causeOrSelf(e));
    } finally {
      // The interrupt stops the other tasks at their next checkpoint.
      executor.shutdownNow();
      Uninterruptibles.awaitTerminationUninterruptibly(executor);
    }
  }
}
