package org.joinsample.internal.algorithm.util;

/** Lets long work be stopped by a cancel or a timeout. Safe for several threads. */
public interface StopCheck {
  /** Never stops. */
  StopCheck NEVER = () -> {};

  /** Throws if the query should stop. Long loops call it every few thousand steps. */
  void checkpoint();

  /** Calls {@link #checkpoint()} on one step in 4,096. */
  default void checkpoint(long step) {
    if ((step & 0xfff) == 0) {
      checkpoint();
    }
  }
}
