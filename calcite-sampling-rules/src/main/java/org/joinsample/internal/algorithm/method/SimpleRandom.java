package org.joinsample.internal.algorithm.method;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.internal.algorithm.count.JoinRow;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.count.RangeSums;
import org.joinsample.internal.algorithm.count.RankedJoin;
import org.joinsample.internal.algorithm.count.RowBatch;
import org.joinsample.internal.algorithm.util.Ranks;
import org.joinsample.internal.algorithm.util.Seed;

/** Draws simple random samples from parts of one counted join, and resolves them all at the end. */
final class SimpleRandom {
  /** Fewer rows than this are not worth a thread. */
  private static final int ROWS_PER_TASK = 1 << 15;

  private final Request request;
  private final UniformRandomProvider random;
  private final Draws draws;
  private final List<Part> parts = new ArrayList<>();

  /** Ranks among the rows whose root key is in [from, to), for the draws from {@code first} on. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Part(RankedJoin join, int from, int to, long[] ranks, int first) {}

  /** Makes room for so many rows of a join. */
  SimpleRandom(JoinTree tree, Request request, double rows) {
    this.request = request;
    this.random = request.seed().stream(Seed.Purpose.DRAW);
    this.draws =
        new Draws(tree.tables(), request, rows, needsDistinctDraws(tree.ranked().size(), request));
  }

  /** Returns whether a join is too large for ranks, so that repeats must be rejected instead. */
  static boolean needsDistinctDraws(double joinSize, Request request) {
    return joinSize >= RangeSums.EXACT && !request.spec().withReplacement();
  }

  /** Adds {@code count} of the {@code size} rows whose root key is in [from, to). */
  void draw(RankedJoin join, int from, int to, double size, int count) {
    if (size >= RangeSums.EXACT) {
      JoinRow row = new JoinRow(draws.inputs());
      for (int end = draws.size() + count; draws.size() < end; ) {
        join.draw(from, to, random, row);
        draws.add(row);
      }
    } else {
      long[] ranks =
          request.spec().withReplacement()
              ? Ranks.independent((long) size, count, random)
              : Ranks.choose((long) size, count, random);
      parts.add(new Part(join, from, to, ranks, draws.extend(count)));
    }
  }

  /** Returns the rows, part after part. */
  Draws finish() {
    draws.allocate();
    List<Runnable> tasks = new ArrayList<>();
    int rows = parts.stream().mapToInt(part -> part.ranks().length).sum();
    for (int part = 0, passed = 0; tasks.size() * ROWS_PER_TASK < rows; ) {
      int start = tasks.size() * ROWS_PER_TASK;
      while (start - passed >= parts.get(part).ranks().length) {
        passed += parts.get(part++).ranks().length;
      }
      int firstPart = part;
      int offset = start - passed;
      tasks.add(() -> resolve(firstPart, offset, Math.min(ROWS_PER_TASK, rows - start)));
    }
    request.guard().runAll(tasks);
    parts.clear();
    return draws;
  }

  private void resolve(int firstPart, int firstOffset, int rows) {
    RowBatch batch = new RowBatch(draws.inputs());
    int[] indexes = new int[RowBatch.CAPACITY];
    int part = firstPart;
    int offset = firstOffset;
    for (int left = rows; left > 0; ) {
      RankedJoin join = parts.get(part).join();
      int size = 0;
      while (size < indexes.length && left > 0 && parts.get(part).join().equals(join)) {
        Part current = parts.get(part);
        int count =
            Math.min(Math.min(indexes.length - size, left), current.ranks().length - offset);
        for (int i = 0; i < count; i++) {
          join.stage(current.from(), current.to(), current.ranks()[offset + i], batch, size + i);
          indexes[size + i] = current.first() + offset + i;
        }
        size += count;
        left -= count;
        offset += count;
        if (offset == current.ranks().length) {
          part++;
          offset = 0;
        }
      }
      join.unrank(batch, size);
      draws.set(indexes, batch, size);
    }
  }
}
