package org.joinsample.internal.algorithm.util;

import java.util.List;

/** All three limits of a query, for the work that needs more than one. */
public interface Guard extends StopCheck, MemoryBudget, Workers {
  /** A guard that allows everything. */
  Guard NONE = unlimited(StopCheck.NEVER);

  /** Returns a guard with one thread and any amount of memory. */
  static Guard unlimited(StopCheck stop) {
    return new Guard() {
      @Override
      public void checkpoint() {
        stop.checkpoint();
      }

      @Override
      public boolean tryReserve(long bytes) {
        return true;
      }

      @Override
      public void reserve(long bytes, String what) {}

      @Override
      public void release(long bytes) {}

      @Override
      public void runAll(List<Runnable> tasks) {
        tasks.forEach(Runnable::run);
      }
    };
  }
}
