package org.joinsample.internal.planner.graph;

/** Thrown when a join has no graph. The message says why, for EXPLAIN. */
final class MustRun extends RuntimeException {
  private static final long serialVersionUID = 1L;

  MustRun(String reason) {
    super(reason, null, false, false);
  }
}
