package org.joinsample.internal.planner.graph;

import java.util.HashMap;
import java.util.Map;

/** Disjoint sets of a few items. An item that was never merged is alone. */
final class Partition<T> {
  private final Map<T, T> parents = new HashMap<>();

  T find(T item) {
    T parent = parents.get(item);
    return parent == null ? item : find(parent);
  }

  boolean together(T first, T second) {
    return find(first).equals(find(second));
  }

  /** Merges two items' sets, and returns false if they were one already. */
  boolean merge(T first, T second) {
    if (together(first, second)) {
      return false;
    }
    parents.put(find(second), find(first));
    return true;
  }
}
