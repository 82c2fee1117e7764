package org.joinsample.internal.algorithm.count;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.joinsample.internal.algorithm.keys.KeyMatch;
import org.joinsample.internal.algorithm.util.RadixSort;
import org.joinsample.internal.algorithm.util.Ranks;
import org.joinsample.internal.algorithm.util.StopCheck;

/**
 * Runs a join over distinct keys instead of rows, depth first and in constant memory.
 *
 * <p>It visits only keys that the tree can complete, tests each condition as soon as its inputs are
 * bound, and looks up the equality that closes a cycle instead of testing it.
 */
public final class KeyWalk {
  private final List<Level> levels = new ArrayList<>();
  private final int[] keys;
  private final StopCheck stop;
  private long steps;
  private long stepLimit;

  /** Prepares to walk the join under a root. */
  public KeyWalk(Subtree root, int inputs, List<Condition> conditions, StopCheck stop) {
    this.keys = new int[inputs];
    this.stop = stop;
    int size = root.weights().length;
    addLevels(root, -1, new EqualPartners(new KeyMatch(new int[1], new int[size], 1), true));
    List<Condition> pending = new ArrayList<>(conditions);
    for (int depth = levels.size() - 1; depth >= 0; depth--) {
      Level level = levels.get(depth);
      List<Condition> last = pending.stream().filter(c -> c.reads(level.input)).toList();
      pending.removeAll(last);
      level.index(last);
    }
  }

  private void addLevels(Subtree subtree, int parent, Partners partners) {
    levels.add(new Level(subtree, parent, partners));
    for (Branch branch : subtree.branches()) {
      addLevels(branch.child(), subtree.input(), branch.partners());
    }
  }

  /**
   * Gives the visitor one key of each input for every combination that joins, always in the same
   * order. Returns false if it gave up after {@code limit} steps.
   */
  public boolean walk(long limit, Consumer<int[]> visitor) {
    steps = 0;
    stepLimit = limit;
    return visit(0, visitor);
  }

  private boolean visit(int depth, Consumer<int[]> visitor) {
    if (depth == levels.size()) {
      visitor.accept(keys);
      return true;
    }
    Level level = levels.get(depth);
    long id = level.probeInput < 0 ? 0 : level.probeIds[keys[level.probeInput]];
    int[] bounds = level.bounds;
    int length = level.partners.ranges(level.parent < 0 ? 0 : keys[level.parent], bounds);
    long[] entries = level.entries;
    for (int i = 0; i < length && id >= 0; i += 2) {
      long end = id << Integer.SIZE | bounds[i + 1];
      int at = Ranks.lowerBound(entries, 0, entries.length, id << Integer.SIZE | bounds[i]);
      for (; at < entries.length && entries[at] < end; at++) {
        stop.checkpoint(++steps);
        keys[level.input] = level.order[(int) entries[at]];
        if (steps > stepLimit || (Condition.all(level.tests, keys) && !visit(depth + 1, visitor))) {
          return false;
        }
      }
    }
    return true;
  }

  /** One input in the walk, with its usable keys sorted by cycle id and then by position. */
  private static final class Level {
    final int input;
    final int parent;
    final Partners partners;
    final int[] order;
    final double[] weights;
    final int[] bounds = new int[Partners.MAX_BOUNDS];
    Condition[] tests = {};
    long[] entries = {};
    int probeInput = -1;
    int[] probeIds = {};

    Level(Subtree subtree, int parent, Partners partners) {
      this.input = subtree.input();
      this.weights = subtree.weights();
      this.parent = parent;
      this.partners = partners;
      this.order = partners.order();
    }

    void index(List<Condition> conditions) {
      List<Condition> rest = new ArrayList<>();
      int[] ownIds = null;
      for (Condition condition : conditions) {
        if (ownIds == null && condition instanceof Condition.Cycle cycle) {
          boolean isLeft = cycle.left() == input;
          ownIds = cycle.match().ids(isLeft);
          probeIds = cycle.match().ids(!isLeft);
          probeInput = isLeft ? cycle.right() : cycle.left();
        } else {
          rest.add(condition);
        }
      }
      tests = rest.toArray(Condition[]::new);
      LongArrayList usable = new LongArrayList();
      for (int position = 0; position < order.length; position++) {
        long id = ownIds == null ? 0 : ownIds[order[position]];
        if (id >= 0 && weights[order[position]] > 0) {
          usable.add(id << Integer.SIZE | position);
        }
      }
      entries = usable.toLongArray();
      RadixSort.sort(entries);
    }
  }
}
