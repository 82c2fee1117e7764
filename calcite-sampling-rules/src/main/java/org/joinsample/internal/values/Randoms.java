package org.joinsample.internal.values;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.calcite.DataContext;
import org.joinsample.ErrorCode;
import org.jspecify.annotations.Nullable;

/**
 * RAND and RAND_INTEGER. A call is known by its site, a number that no other call in its plan has.
 * With a seed, a site's values are a sequence that each execution starts anew.
 */
public final class Randoms {
  /** An entry is a few bytes, and goes with its execution. */
  private static final LoadingCache<DataContext, Map<Long, Random>> SEQUENCES =
      CacheBuilder.newBuilder().weakKeys().build(CacheLoader.from(() -> new ConcurrentHashMap<>()));

  private Randoms() {}

  public static double random(long unusedSite) {
    return ThreadLocalRandom.current().nextDouble();
  }

  public static double randomSeeded(DataContext execution, long site, long seed) {
    return sequence(execution, site, seed).nextDouble();
  }

  public static long randomInteger(long unusedSite, long bound) {
    return ThreadLocalRandom.current().nextInt(checked(bound));
  }

  public static long randomSeededInteger(DataContext execution, long site, long seed, long bound) {
    return sequence(execution, site, seed).nextInt(checked(bound));
  }

  /** Returns its first argument. The others only tie the call to both inputs of a join. */
  public static @Nullable Object perPair(
      @Nullable Object value, @Nullable Object unusedLeft, @Nullable Object unusedRight) {
    return value;
  }

  /** The seed is mixed first, since Java's first values for neighbouring seeds are alike. */
  private static Random sequence(DataContext execution, long site, long seed) {
    return SEQUENCES
        .getUnchecked(execution)
        .computeIfAbsent(site, unused -> new Random(new SplittableRandom(seed).nextLong()));
  }

  private static int checked(long bound) {
    if (bound <= 0) {
      throw ErrorCode.INVALID_VALUE.exception("RAND_INTEGER", "the bound " + bound, "1 or more");
    }
    return NumberCasts.toInteger(bound);
  }
}
