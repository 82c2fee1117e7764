package org.joinsample.internal.algorithm.method;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.internal.algorithm.count.Condition;
import org.joinsample.internal.algorithm.count.JoinRow;
import org.joinsample.internal.algorithm.count.RankedJoin;
import org.joinsample.internal.algorithm.util.StopCheck;

/** A sequence of uniform draws from the wider join, each tested against the other conditions. */
final class Trials {
  private final RankedJoin wider;
  private final Condition[] conditions;
  private final UniformRandomProvider random;
  private final StopCheck stop;
  private final JoinRow row;
  private long tried;
  private long passed;

  Trials(
      RankedJoin wider,
      int inputs,
      List<Condition> conditions,
      UniformRandomProvider random,
      StopCheck stop) {
    this.wider = wider;
    this.conditions = conditions.toArray(Condition[]::new);
    this.random = random;
    this.stop = stop;
    this.row = new JoinRow(inputs);
  }

  /** Makes one trial, and returns whether it passed. */
  boolean next() {
    stop.checkpoint(++tried);
    wider.draw(0, wider.keys(), random, row);
    boolean passes = Condition.all(conditions, row.keys());
    passed += passes ? 1 : 0;
    return passes;
  }

  JoinRow row() {
    return row;
  }

  long tried() {
    return tried;
  }

  long passed() {
    return passed;
  }

  /**
   * Estimates the share that passes. Trials that stop at a fixed number of passes end on a pass, so
   * the last one is left out; that makes the estimate unbiased (Haldane, 1945).
   */
  double passRate() {
    return (double) (passed - 1) / (double) (tried - 1);
  }
}
