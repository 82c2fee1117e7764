package org.joinsample.internal.algorithm.method;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntHash;
import it.unimi.dsi.fastutil.ints.IntOpenCustomHashSet;
import java.util.Arrays;
import java.util.List;
import org.joinsample.internal.algorithm.count.JoinRow;
import org.joinsample.internal.algorithm.count.RowBatch;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.jspecify.annotations.Nullable;

/** The rows of a sample, each as one rank per input. */
public final class Draws {
  /** The rank of an input that an outer join padded with NULLs. */
  public static final long PADDED = -1;

  private final Request request;
  private final long[][] ranks;
  private final @Nullable IntOpenCustomHashSet seen;
  private final KeyTable[] tables;

  private int size;

  /**
   * Creates room for the expected number of rows.
   *
   * @param distinct whether to ignore a row that is there already
   */
  Draws(List<KeyTable> tables, Request request, double expected, boolean distinct) {
    this.tables = tables.toArray(KeyTable[]::new);

    this.request = request;
    this.ranks = new long[tables.size()][request.reserve(expected) + 1];
    this.seen = distinct ? new IntOpenCustomHashSet(new SameRanks()) : null;
  }

  /** Returns the number of rows. */
  public int size() {
    return size;
  }

  /** Returns the number of inputs. */
  public int inputs() {
    return ranks.length;
  }

  /** Returns the rank of a row's part of an input, or {@link #PADDED}. */
  public long rank(int input, int row) {
    return ranks[input][row];
  }

  /** Returns each row's rank in an input, in a new array. */
  public long[] ranks(int input) {
    return Arrays.copyOf(ranks[input], size);
  }

  void add(JoinRow row) {
    request.guard().checkpoint(size);
    if (size == ranks[0].length) {
      int capacity = size + request.reserve(size / 2.0 + 16);
      Arrays.setAll(ranks, input -> Arrays.copyOf(ranks[input], capacity));
    }
    for (int input = 0; input < ranks.length; input++) {
      ranks[input][size] = rank(tables[input], row.keys()[input], row.place(input));
    }
    // The set takes 0 for an empty slot, so rows are numbered from 1 there.
    if (seen == null || seen.add(size + 1)) {
      size++;
    }
  }

  /**
   * Makes room for expected rows that are known to be distinct, and returns the first one's index.
   */
  int extend(int rows) {
    request.guard().checkpoint(size);
    size += rows;
    return size - rows;
  }

  /** Sets rows. Different threads may set different ones. */
  void set(int[] indexes, RowBatch batch, int rows) {
    for (int input = 0; input < ranks.length; input++) {
      int[] keys = batch.keys(input);
      long[] places = batch.places(input);
      for (int row = 0; row < rows; row++) {
        ranks[input][indexes[row]] = rank(tables[input], keys[row], places[row]);
      }
    }
  }

  private static long rank(KeyTable table, int key, long place) {
    return key < table.size() ? table.start(key) + place : PADDED;
  }

  private final class SameRanks implements IntHash.Strategy {
    @Override
    public int hashCode(int row) {
      long hash = 0;
      for (int input = 0; row > 0 && input < ranks.length; input++) {
        hash = HashCommon.murmurHash3(hash + ranks[input][row - 1]);
      }
      return (int) hash;
    }

    @Override
    public boolean equals(int row, int other) {
      boolean same = (row == 0) == (other == 0);
      for (int input = 0; same && row > 0 && input < ranks.length; input++) {
        same = ranks[input][row - 1] == ranks[input][other - 1];
      }
      return same;
    }
  }
}
