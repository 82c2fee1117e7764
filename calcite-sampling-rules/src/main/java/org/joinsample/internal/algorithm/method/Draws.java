package org.joinsample.internal.algorithm.method;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntHash;
import it.unimi.dsi.fastutil.ints.IntOpenCustomHashSet;
import java.util.List;
import org.joinsample.internal.algorithm.count.JoinRow;
import org.joinsample.internal.algorithm.count.RowBatch;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.util.RankColumn;
import org.jspecify.annotations.Nullable;

/** The rows of a sample, each as one rank per input. */
public final class Draws {
  /** The rank of an input that an outer join padded with NULLs. */
  public static final long PADDED = -1;

  private static final long BYTES_IN_SET = 12;

  private final Request request;
  private final RankColumn[] ranks;
  private final @Nullable IntOpenCustomHashSet seen;
  private final KeyTable[] tables;

  private int size;
  private int capacity;

  /**
   * Creates room for the expected number of rows.
   *
   * @param distinct whether to ignore a row that is there already
   */
  Draws(List<KeyTable> tables, Request request, double expected, boolean distinct) {
    this.tables = tables.toArray(KeyTable[]::new);

    this.request = request;
    this.ranks =
        tables.stream().map(table -> new RankColumn(table.rows())).toArray(RankColumn[]::new);
    this.capacity = request.reserve(expected) + 1;
    request.guard().reserve(distinct ? BYTES_IN_SET * capacity : 0, "a sample without repeats");
    this.seen = distinct ? new IntOpenCustomHashSet(new SameRanks()) : null;
  }

  /**
   * Returns the most memory that drawing one row of a join takes: its rank there, and one in each
   * input.
   */
  public static long bytesPerRow(List<KeyTable> tables) {
    return Long.BYTES
        + tables.stream().mapToLong(table -> RankColumn.bytesPerRow(table.rows())).sum();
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
    return ranks[input].get(row);
  }

  /** Returns each row's rank, input by input. */
  public List<RankColumn> columns() {
    return List.of(ranks);
  }

  /** Takes the memory for the expected rows. It is put off, since choosing ranks needs as much. */
  void allocate() {
    for (RankColumn column : ranks) {
      column.ensureCapacity(capacity);
    }
  }

  void add(JoinRow row) {
    request.guard().checkpoint(size);
    if (size == capacity) {
      capacity += request.reserve(size / 2.0 + 16);
    }
    allocate();
    for (int input = 0; input < ranks.length; input++) {
      ranks[input].set(size, rank(tables[input], row.keys()[input], row.place(input)));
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

  /** Sets rows, after {@link #allocate}. Different threads may set different ones. */
  void set(int[] indexes, RowBatch batch, int rows) {
    for (int input = 0; input < ranks.length; input++) {
      int[] keys = batch.keys(input);
      long[] places = batch.places(input);
      for (int row = 0; row < rows; row++) {
        ranks[input].set(indexes[row], rank(tables[input], keys[row], places[row]));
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
        hash = HashCommon.murmurHash3(hash + ranks[input].get(row - 1));
      }
      return (int) hash;
    }

    @Override
    public boolean equals(int row, int other) {
      boolean same = (row == 0) == (other == 0);
      for (int input = 0; same && row > 0 && input < ranks.length; input++) {
        same = ranks[input].get(row - 1) == ranks[input].get(other - 1);
      }
      return same;
    }
  }
}
