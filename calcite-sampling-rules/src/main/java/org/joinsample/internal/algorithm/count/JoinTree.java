package org.joinsample.internal.algorithm.count;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.joinsample.internal.algorithm.graph.Edge;
import org.joinsample.internal.algorithm.graph.JoinGraph;
import org.joinsample.internal.algorithm.graph.Step;
import org.joinsample.internal.algorithm.keys.KeyColumn;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.util.Guard;
import org.jspecify.annotations.Nullable;

/**
 * A {@link JoinGraph} resolved against its inputs' keys: an inner join over a tree.
 *
 * <p>Outer joins are made inner. An input gets one extra key, of one row, for each join that can
 * pad it. That key matches the same join's padding within its subtree, and across the join it
 * matches the keys that have no partner in the <em>whole</em> other subtree. So only rows that the
 * true join pads are ever padded, whatever is drawn later.
 *
 * <p>A tree does not depend on the sample, so queries and threads can share it.
 */
public final class JoinTree {
  /** Memory per key and edge, for ids, buckets, weights and sums. */
  public static final int BYTES_PER_KEY = 40;

  private final JoinGraph graph;

  private final List<KeyTable> realTables;
  private final List<KeyTable> tables = new ArrayList<>();
  private final List<IntList> paddingSteps = new ArrayList<>();
  private final Map<Integer, Link> links = new LinkedHashMap<>();
  private final double[][] rows;
  private final Subtree root;
  private final RankedJoin ranked;
  private @Nullable Stratification strata;

  /**
   * Resolves a graph.
   *
   * @param paddedKeys each input's key columns, evaluated on a row of NULLs
   */
  public JoinTree(
      JoinGraph graph,
      List<KeyTable> realTables,
      List<? extends List<? extends @Nullable Object>> paddedKeys,
      Guard guard) {
    this.graph = graph;

    this.realTables = List.copyOf(realTables);
    this.rows = new double[realTables.size()][];
    for (int input = 0; input < rows.length; input++) {
      KeyTable table = realTables.get(input);
      guard.reserve((long) BYTES_PER_KEY * table.size(), "the counts of the join");
      paddingSteps.add(stepsThatPad(input));
      tables.add(table.append(paddedKeys.get(input), paddingSteps.get(input).size()));
      rows[input] = new double[tables.get(input).size()];
      for (int key = 0; key < table.size(); key++) {
        rows[input][key] = (double) table.count(key);
      }
    }
    Link[] matched = new Link[graph.steps().size()];
    List<Runnable> tasks = new ArrayList<>();
    for (int index = 0; index < matched.length; index++) {
      int step = index;
      if (graph.steps().get(index) instanceof Edge edge) {
        tasks.add(
            () ->
                matched[step] =
                    new Link(
                        edge,
                        tables.get(edge.left().input()),
                        tables.get(edge.right().input()),
                        guard));
      }
    }
    guard.runAll(tasks, tables.stream().mapToLong(KeyTable::size).sum());
    for (int index = 0; index < matched.length; index++) {
      guard.checkpoint();
      if (matched[index] != null) {
        join(matched[index], index, guard);
      } else if (graph.steps().get(index) instanceof Step.Keep keep) {
        KeyColumn condition = tables.get(keep.input()).column(keep.column());
        for (int key = 0; key < condition.size(); key++) {
          rows[keep.input()][key] *= condition.isTrue(key) ? 1 : 0;
        }
      }
    }
    root = count(rows, guard);
    ranked = new RankedJoin(root);
  }

  private IntList stepsThatPad(int input) {
    IntList steps = new IntArrayList();
    for (int index = 0; index < graph.steps().size(); index++) {
      if (graph.steps().get(index) instanceof Edge edge
          && (edge.left().padded().contains(input) || edge.right().padded().contains(input))) {
        steps.add(index);
      }
    }
    return steps;
  }

  private void join(Link link, int step, Guard guard) {
    int groups = 2 * graph.steps().size();
    Edge edge = link.edge();
    boolean[] sides = {true, false};
    for (boolean ofLeft : sides) {
      int input = edge.side(ofLeft).input();
      for (int padder : paddingSteps.get(input)) {
        if (padder >= step) {
          link.unmatch(ofLeft, paddingKey(input, padder));
          int group = padder == step ? 2 * step + (ofLeft ? 1 : 0) : 2 * padder;
          link.pad(ofLeft, paddingKey(input, padder), group, groups);
        }
      }
    }
    JoinCounts before = counts(rows, guard);
    for (boolean ofLeft : sides) {
      Edge.Side side = edge.side(ofLeft);
      if (!side.padded().isEmpty()) {
        int other = edge.side(!ofLeft).input();
        Branch partners =
            new Branch(
                link.realPartners(!ofLeft, guard),
                before.rootedAt(side.input()),
                keys(other),
                guard);
        for (int key = 0; key < keys(other); key++) {
          if (rows[other][key] > 0 && partners.total(key) == 0) {
            link.pad(!ofLeft, key, 2 * step + (ofLeft ? 1 : 0), groups);
          }
        }
      }
    }
    for (boolean ofLeft : sides) {
      for (int input : edge.side(ofLeft).padded()) {
        rows[input][paddingKey(input, step)] = 1;
      }
    }
    links.put(step, link);
  }

  /** Returns the graph. */
  public JoinGraph graph() {
    return graph;
  }

  /** Returns the number of inputs. */
  public int inputs() {
    return rows.length;
  }

  /** Returns the number of an input's keys, padding included. */
  public int keys(int input) {
    return rows[input].length;
  }

  /** Returns an input's keys without padding. Padding keys are numbered after them. */
  public KeyTable table(int input) {
    return realTables.get(input);
  }

  /** Returns the key with which the outer join at a step pads an input, or -1 if it does not. */
  public int paddingKey(int input, int step) {
    int index = paddingSteps.get(input).indexOf(step);
    return index < 0 ? -1 : table(input).size() + index;
  }

  /** Returns whether the outer join at a step finds no partner for a key of one of its ends. */
  public boolean isUnmatched(int step, int input, int key) {
    Link link = requireNonNull(links.get(step));
    return link.isPadded(link.edge().left().input() == input, key)
        && key < firstPaddingFrom(input, step);
  }

  private int firstPaddingFrom(int input, int step) {
    return table(input).size()
        + (int) paddingSteps.get(input).intStream().filter(padder -> padder < step).count();
  }

  /**
   * Returns the number of rows of each input and key. The arrays are shared; do not change them.
   */
  public double[][] rows() {
    return rows;
  }

  /** Returns each input's keys without padding. */
  public List<KeyTable> tables() {
    return realTables;
  }

  /** Returns the join, counted from the first join's input. */
  public Subtree count() {
    return root;
  }

  /** Counts it again, as if each input and key had the given number of rows. */
  public Subtree count(double[][] rowsPerKey, Guard guard) {
    return counts(rowsPerKey, guard).rootedAt(graph.strata().input());
  }

  /**
   * Prepares to count the join from any input, as if each input and key had the given number of
   * rows.
   */
  JoinCounts counts(double[][] rowsPerKey, Guard guard) {
    return new JoinCounts(List.copyOf(links.values()), rowsPerKey, guard);
  }

  /**
   * Counts, for each input and key, the join rows that use it. This may outlive the query's guard.
   */
  public double[][] joinRowsByKey() {
    JoinCounts counts = counts(rows, Guard.NONE);
    return IntStream.range(0, inputs())
        .mapToObj(input -> counts.rootedAt(input).weights())
        .toArray(double[][]::new);
  }

  /** Returns the join's rows by rank. */
  public RankedJoin ranked() {
    return ranked;
  }

  /** Returns the join's strata. */
  public synchronized Stratification strata(Guard guard) {
    if (strata == null) {
      strata = new Stratification(this, guard);
    }
    return strata;
  }

  /** Estimates the memory held, apart from the key tables. */
  public long bytes() {
    return tables.stream().mapToLong(table -> (long) BYTES_PER_KEY * table.size()).sum();
  }

  /** Returns the conditions that the tree leaves out, given the graph's residual predicates. */
  public List<Condition> conditions(List<Predicate<@Nullable Object[]>> residuals, Guard guard) {
    List<Condition> conditions = new ArrayList<>();
    for (Edge cycle : graph.cycles()) {
      int left = cycle.left().input();
      int right = cycle.right().input();
      conditions.add(
          new Condition.Cycle(
              left, right, Link.match(cycle, tables.get(left), tables.get(right), guard)));
    }
    for (int i = 0; i < residuals.size(); i++) {
      conditions.add(new Condition.Residual(graph.residuals().get(i), tables, residuals.get(i)));
    }
    return conditions;
  }
}
