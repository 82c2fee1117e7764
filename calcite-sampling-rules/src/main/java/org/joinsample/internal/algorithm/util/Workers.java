package org.joinsample.internal.algorithm.util;

import java.util.List;

/** The threads that a query may use. */
public interface Workers {
  /** Runs independent tasks, on several threads if the query may use them. */
  void runAll(List<Runnable> tasks);

  /** The same, but on this thread if the tasks have too few steps to repay starting another. */
  default void runAll(List<Runnable> tasks, long steps) {
    if (steps < 1 << 16) {
      tasks.forEach(Runnable::run);
    } else {
      runAll(tasks);
    }
  }
}
