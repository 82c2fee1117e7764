package org.joinsample.internal.runtime;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.List;
import org.joinsample.ErrorCode;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.algorithm.method.Draws;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.RadixSort;
import org.joinsample.internal.algorithm.util.RankColumn;
import org.jspecify.annotations.Nullable;

/**
 * One split input's draws from all parts, each as a key and a place among that key's rows. Unlike a
 * rank, those mean the same once the input is counted again for the drawn keys alone.
 */
final class DrawnKeys {
  private static final long BYTES_PER_KEY = 96;

  private final List<KeyType> types;
  private final int[] allColumns;
  private final Guard guard;
  private final LongSet hashes = new LongOpenHashSet();
  private final Object2IntMap<List<@Nullable Object>> ids = new Object2IntOpenHashMap<>();
  private final LongArrayList rowsOfId = new LongArrayList();
  private final IntArrayList idOfDraw = new IntArrayList();
  private final LongArrayList placeOfDraw = new LongArrayList();

  DrawnKeys(List<KeyType> types, Guard guard) {
    this.types = types;
    this.allColumns = RadixSort.identity(types.size());
    this.guard = guard;
    ids.defaultReturnValue(-1);
  }

  /** Adds the input's ranks in the draws from one part. */
  void add(KeyTable part, RankColumn ranks, int draws) {
    int before = ids.size();
    for (int draw = 0; draw < draws; draw++) {
      long rank = ranks.get(draw);
      int key = rank == Draws.PADDED ? -1 : part.keyOf(rank, 0);
      idOfDraw.add(key < 0 ? -1 : idOf(part, key));
      placeOfDraw.add(key < 0 ? 0 : rank - part.start(key));
    }
    guard.reserve(
        (BYTES_PER_KEY + 24L * types.size()) * (ids.size() - before) + 12L * draws,
        "the keys of the sample");
  }

  private int idOf(KeyTable part, int key) {
    List<@Nullable Object> values = part.values(key);
    if (ids.putIfAbsent(values, rowsOfId.size()) < 0) {
      rowsOfId.add(part.count(key));
      hashes.add(KeyType.hash(values.toArray(), allColumns, types));
    }
    return ids.getInt(values);
  }

  /** Returns whether a row may have a drawn key. A few others pass too, which does no harm. */
  boolean mayHave(@Nullable Object[] key) {
    return hashes.contains(KeyType.hash(key, allColumns, types));
  }

  /** Returns the draws' ranks in new counts of the input, which must agree with the parts'. */
  RankColumn ranksIn(KeyTable counts) {
    long[] starts = new long[ids.size()];
    int agreeing = 0;
    for (int key = 0; key < counts.size(); key++) {
      int id = ids.getInt(counts.values(key));
      if (id >= 0 && counts.count(key) == rowsOfId.getLong(id)) {
        starts[id] = counts.start(key);
        agreeing++;
      }
    }
    if (agreeing < starts.length) {
      throw ErrorCode.INPUT_CHANGED.exception("An input");
    }
    RankColumn ranks = new RankColumn(counts.rows());
    ranks.ensureCapacity(idOfDraw.size());
    for (int draw = 0; draw < idOfDraw.size(); draw++) {
      int id = idOfDraw.getInt(draw);
      ranks.set(draw, id < 0 ? Draws.PADDED : starts[id] + placeOfDraw.getLong(draw));
    }
    return ranks;
  }
}
