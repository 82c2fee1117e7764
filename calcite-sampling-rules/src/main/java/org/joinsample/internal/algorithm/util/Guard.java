package org.joinsample.internal.algorithm.util;

import java.util.List;

/**
 * Lets an algorithm be stopped, and holds it to its memory and threads. Safe for several threads.
 */
public interface Guard {
  /** A guard that allows everything. */
  Guard NONE =
      new Guard() {
        @Override
        public void checkpoint() {}

        @Override
        public boolean tryReserve(long bytes) {
          return true;
        }

        @Override
        public void reserve(long bytes, String what) {}

        @Override
        public void release(long bytes) {}
      };

  /** Throws if the query should stop. Long loops call it every few thousand steps. */
  void checkpoint();

  /** Calls {@link #checkpoint()} on one step in 4,096. */
  default void checkpoint(long step) {
    if ((step & 0xfff) == 0) {
      checkpoint();
    }
  }

  /** Reserves memory until the query ends, or returns false if there is too little. */
  boolean tryReserve(long bytes);

  /** Reserves memory until the query ends, or throws an error that names {@code what}. */
  void reserve(long bytes, String what);

  /** Gives back reserved memory early. */
  void release(long bytes);

  /** Runs independent tasks, on several threads if the query may use them. */
  default void runAll(List<Runnable> tasks) {
    tasks.forEach(Runnable::run);
  }

  /** The same, but on this thread if the tasks have too few steps to repay starting another. */
  default void runAll(List<Runnable> tasks, long steps) {
    if (steps < 1 << 16) {
      tasks.forEach(Runnable::run);
    } else {
      runAll(tasks);
    }
  }
}
