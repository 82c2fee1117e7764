package org.joinsample.examples.paper;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.CombinationSampler;

/** Ripple Join (Haas and Hellerstein, 1999) at one moment: a join of simple random samples. */
final class RippleJoin {
  private RippleJoin() {}

  /** Samples so many input rows, at one rate for both inputs, and joins them. */
  static JoinRows sample(EquiJoin join, int inputRows, UniformRandomProvider random) {
    int ofLeft = (int) ((long) inputRows * join.left().size() / join.inputRows());
    int[] left = draw(join.left(), ofLeft, random);
    int[] right = draw(join.right(), inputRows - ofLeft, random);
    double weight = (double) join.left().size() / left.length * join.right().size() / right.length;
    return join.join(left, right, weight);
  }

  /** Returns a simple random sample of one input. */
  static int[] draw(Relation input, int rows, UniformRandomProvider random) {
    return new CombinationSampler(random, input.size(), rows).sample();
  }
}
