package org.joinsample.internal.algorithm.graph;

/** One step in building a join. Steps are ordered, because an outer join sees only earlier ones. */
public sealed interface Step permits Edge, Step.Keep {
  /** Keeps an input's rows, and its padding so far, where a boolean column is TRUE. */
  record Keep(int input, int column) implements Step {}
}
