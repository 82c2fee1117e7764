package org.joinsample.internal.algorithm.util;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/**
 * The source of all randomness in one sample. Each purpose has a stream of its own, so that no draw
 * depends on how many another part made, or on which thread ran first.
 */
public record Seed(long value) {
  /** What a stream is used for. */
  public enum Purpose {
    ALLOCATE,
    DRAW,
    PILOT,
    SHUFFLE,
    NEST
  }

  /** Derives a seed that is unrelated to this one and to its neighbours. */
  public Seed derive(Purpose purpose, int index) {
    long label = ((long) purpose.name().hashCode() << 32) + index;
    return new Seed(new SplitMix64(new SplitMix64(value).nextLong() ^ label).nextLong());
  }

  /** Starts the stream for one purpose and input. */
  public UniformRandomProvider stream(Purpose purpose, int index) {
    SplitMix64 state = new SplitMix64(derive(purpose, index).value());
    return new XoShiRo256PlusPlus(
        state.nextLong(), state.nextLong(), state.nextLong(), state.nextLong());
  }

  /** Starts the stream for one purpose. */
  public UniformRandomProvider stream(Purpose purpose) {
    return stream(purpose, 0);
  }
}
