package org.joinsample.internal.algorithm.util;

/** Holds a piece of work to the memory limit. Safe for several threads. */
public interface MemoryBudget {
  /** Reserves memory until the work ends, or returns false if there is too little. */
  boolean tryReserve(long bytes);

  /** Reserves memory until the work ends, or throws an error that names {@code what}. */
  void reserve(long bytes, String what);

  /** Gives back reserved memory early. */
  void release(long bytes);
}
