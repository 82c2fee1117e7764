package org.joinsample.internal.algorithm.count;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import org.joinsample.internal.algorithm.util.RadixSort;
import org.joinsample.internal.algorithm.util.Ranks;
import org.joinsample.internal.algorithm.util.StopCheck;

/**
 * A band seen from its other end: the partners of a value are the intervals that cover it.
 *
 * <p>This is a centred interval tree laid out flat. An interval of positions belongs to the
 * smallest aligned block of 2^level positions that holds it, and so spans that block's middle. Of a
 * block's intervals, a position in the lower half is covered by those that start at or before it,
 * and one in the upper half by those that end at or after it. With every interval listed once by
 * its start and once by its end, that is one range per level.
 */
final class CoveringPartners implements Partners {
  private final int[] positions;
  private final int[] order;
  private final long[] entries;
  private final int levels;

  /** Reverses partners that have at most one range per key. */
  CoveringPartners(Partners intervals, int intervalCount, int keyCount, StopCheck stop) {
    positions = new int[keyCount];
    Arrays.fill(positions, -1);
    for (int position = 0; position < intervals.order().length; position++) {
      positions[intervals.order()[position]] = position;
    }
    LongArrayList found = new LongArrayList();
    IntArrayList owners = new IntArrayList();
    int[] bounds = new int[MAX_BOUNDS];
    int used = 0;
    for (int key = 0; key < intervalCount; key++) {
      stop.checkpoint(key);
      if (intervals.ranges(key, bounds) > 0 && bounds[0] < bounds[1]) {
        int last = bounds[1] - 1;
        int level = Integer.SIZE - Integer.numberOfLeadingZeros(bounds[0] ^ last);
        used |= 1 << level;
        found.add(entry(level, 0, bounds[0]));
        found.add(entry(level, 1, last));
        owners.add(key);
        owners.add(key);
      }
    }
    levels = used;
    entries = found.toLongArray();
    order = owners.toIntArray();
    RadixSort.sort(entries, order, stop);
  }

  private static long entry(int level, int half, long position) {
    return (2L * level + half) << Integer.SIZE | position;
  }

  @Override
  public int[] order() {
    return order;
  }

  @Override
  public int ranges(int key, int[] bounds) {
    int position = positions[key];
    int written = 0;
    for (int rest = position < 0 ? 0 : levels; rest != 0; rest &= rest - 1) {
      int level = Integer.numberOfTrailingZeros(rest);
      int half = level == 0 ? 0 : position >>> (level - 1) & 1;
      long inBlock = (1L << level) - 1;
      long first = entry(level, half, half == 0 ? position & ~inBlock : position);
      long last = entry(level, half, half == 0 ? position : position | inBlock);
      int from = Ranks.lowerBound(entries, 0, entries.length, first);
      bounds[written++] = from;
      bounds[written++] = Ranks.upperBound(entries, from, entries.length, last);
    }
    return written;
  }
}
