package org.joinsample.internal.runtime.memory;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.joinsample.ErrorCode;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.StopCheck;

/** Reserves memory from a pool for one piece of work, and gives it all back when closed. */
public final class QueryGuard implements Guard, AutoCloseable {
  private final StopCheck stop;
  private final Resources resources;
  private final MemoryPool pool;
  private final AtomicLong held = new AtomicLong();

  /** Creates a guard that holds nothing yet, and stops when {@code stop} does. */
  public QueryGuard(StopCheck stop, Resources resources) {
    this.stop = stop;
    this.resources = resources;
    this.pool = resources.memory();
  }

  @Override
  public void checkpoint() {
    stop.checkpoint();
  }

  @Override
  public boolean tryReserve(long bytes) {
    boolean granted = pool.tryReserve(bytes);
    held.addAndGet(granted ? bytes : 0);
    return granted;
  }

  @Override
  public void reserve(long bytes, String what) {
    if (!tryReserve(bytes)) {
      throw ErrorCode.MEMORY_LIMIT.exception(what, ByteSizes.format(pool.limit()));
    }
  }

  @Override
  public void release(long bytes) {
    held.addAndGet(-bytes);
    pool.release(bytes);
  }

  @Override
  public void runAll(List<Runnable> tasks) {
    resources.runAll(
        Lists.transform(
            tasks,
            task ->
                () -> {
                  checkpoint();
                  task.run();
                }));
  }

  /** Returns the bytes that are reserved now. */
  public long held() {
    return held.get();
  }

  @Override
  public void close() {
    pool.release(held.getAndSet(0));
  }
}
