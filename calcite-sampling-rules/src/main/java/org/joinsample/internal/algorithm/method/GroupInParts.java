package org.joinsample.internal.algorithm.method;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.count.RangeSums;
import org.joinsample.internal.algorithm.estimate.Design;
import org.joinsample.internal.algorithm.estimate.SimpleDesign;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.Seed;

/**
 * {@link GroupSampleEnhanced} in parts. The draws are divided as ranks in the whole join would
 * fall.
 */
final class GroupInParts implements PartSampler {
  private final Request request;
  private final DoubleArrayList sizes = new DoubleArrayList();
  private int[] counts = new int[0];

  GroupInParts(Request request) {
    this.request = request;
  }

  @Override
  public void measure(JoinTree part, Guard guard) {
    sizes.add(part.ranked().size());
  }

  /** Draws the parts one row at a time, as from an urn. */
  @Override
  public void allocate() {
    UniformRandomProvider random = request.seed().stream(Seed.Purpose.ALLOCATE);
    double[] left = sizes.toDoubleArray();
    double allLeft = size();
    double rows = request.rowsOf(allLeft);
    request.checkRoomFor(rows);
    int taken = request.spec().withReplacement() ? 0 : 1;
    counts = new int[left.length];
    for (int drawn = 0; drawn < rows; ) {
      request.guard().checkpoint(drawn);
      double rest =
          allLeft < RangeSums.EXACT
              ? (double) random.nextLong((long) allLeft)
              : random.nextDouble() * allLeft;
      int part = 0;
      while (part < left.length && rest >= left[part]) {
        rest -= left[part++];
      }
      if (part < left.length) {
        counts[part]++;
        drawn++;
        left[part] -= taken;
        allLeft -= taken;
      }
    }
  }

  @Override
  public Draws draw(int index, JoinTree part, Request forPart) {
    SimpleRandom sample = new SimpleRandom(part, forPart, counts[index]);
    if (counts[index] > 0) {
      sample.draw(part.ranked(), 0, part.ranked().keys(), sizes.getDouble(index), counts[index]);
    }
    return sample.finish();
  }

  @Override
  public Design design() {
    return new SimpleDesign(
        size(), Arrays.stream(counts).sum(), request.spec().withReplacement(), 0);
  }

  private double size() {
    return sizes.doubleStream().sum();
  }
}
