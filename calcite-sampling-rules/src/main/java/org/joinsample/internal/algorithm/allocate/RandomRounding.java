package org.joinsample.internal.algorithm.allocate;

import java.math.BigInteger;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.joinsample.internal.algorithm.util.Buckets;

/**
 * Rounds proportional shares up or down at random, so that each has its exact mean and together
 * they make the total.
 *
 * <p>This is systematic sampling of the fractional parts, in integer arithmetic. The strata are
 * shuffled first: at a fixed stride, data that is periodic in its key would be sampled badly.
 */
public final class RandomRounding {
  private RandomRounding() {}

  /** Returns each stratum's part of {@code total}, in proportion to its size. */
  public static long[] apportion(double[] sizes, long total, UniformRandomProvider random) {
    return apportion(sizes, new int[sizes.length], total, random);
  }

  /**
   * Does the same for strata in blocks, numbered from 0 to 2. Each block as a whole also gets its
   * share, rounded down or up.
   */
  public static long[] apportion(
      double[] sizes, int[] blocks, long total, UniformRandomProvider random) {
    double sum = 0;
    int[] occupied = new int[sizes.length];
    for (int stratum = 0; stratum < sizes.length; stratum++) {
      sum += sizes[stratum];
      occupied[stratum] = sizes[stratum] > 0 ? blocks[stratum] : -1;
    }
    long[] parts = new long[sizes.length];
    if (sum == 0) {
      return parts;
    }
    // Sizes that doubles count exactly are used as they are; others are scaled to about 2^60.
    double scale = sum < 0x1p53 ? 1 : Math.scalb(1.0, 60 - Math.getExponent(sum));
    long whole = 0;
    for (double size : sizes) {
      whole += Math.round(size * scale);
    }
    Buckets byBlock = new Buckets(occupied, 3);
    for (int block = 0; block < 3; block++) {
      ArraySampler.shuffle(random, byBlock.items(), byBlock.start(block), byBlock.start(block + 1));
    }
    long carry = random.nextLong(whole);
    for (int stratum : byBlock.items()) {
      long size = Math.round(sizes[stratum] * scale);
      long part = floorShare(size, total, whole);
      // The remainder is below 2^62, so it is right even where the two products wrap around.
      carry += size * total - part * whole;
      if (carry >= whole) {
        carry -= whole;
        part++;
      }
      parts[stratum] = part;
    }
    return parts;
  }

  /** Rounds one share, independently of all others. */
  public static long round(double share, UniformRandomProvider random) {
    long floor = (long) share;
    return random.nextDouble() < share - (double) floor ? floor + 1 : floor;
  }

  /** Returns size x total / whole, rounded down, without overflow. */
  static long floorShare(long size, long total, long whole) {
    long product = size * total;
    if (Math.multiplyHigh(size, total) == 0 && product >= 0) {
      return product < whole ? 0 : product / whole;
    }
    return BigInteger.valueOf(size)
        .multiply(BigInteger.valueOf(total))
        .divide(BigInteger.valueOf(whole))
        .longValueExact();
  }
}
