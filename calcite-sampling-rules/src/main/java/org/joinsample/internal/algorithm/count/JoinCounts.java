package org.joinsample.internal.algorithm.count;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.joinsample.internal.algorithm.graph.Edge;
import org.joinsample.internal.algorithm.util.Guard;

/** The subtrees of a join tree, counted from any root. Each edge is counted once per direction. */
final class JoinCounts {
  private final List<Link> links;
  private final double[][] rows;
  private final Guard guard;
  private final Map<Integer, Branch> branches = new ConcurrentHashMap<>();

  JoinCounts(List<Link> links, double[][] rows, Guard guard) {
    this.links = links;
    this.rows = rows;
    this.guard = guard;
  }

  /** Counts the join rows that each key of an input takes part in. */
  Subtree rootedAt(int input) {
    List<Runnable> tasks = new ArrayList<>();
    for (int index = 0; index < links.size(); index++) {
      int link = index;
      Edge edge = links.get(index).edge();
      if (edge.left().input() == input || edge.right().input() == input) {
        tasks.add(() -> branch(link, edge.left().input() == input));
      }
    }
    guard.runAll(tasks, rows[input].length);
    return subtree(input, -1);
  }

  private Subtree subtree(int input, int parentLink) {
    List<Branch> children = new ArrayList<>();
    for (int index = 0; index < links.size(); index++) {
      Edge edge = links.get(index).edge();
      if (index != parentLink && (edge.left().input() == input || edge.right().input() == input)) {
        children.add(branch(index, edge.left().input() == input));
      }
    }
    return new Subtree(input, rows[input], children);
  }

  private Branch branch(int index, boolean fromLeft) {
    int direction = 2 * index + (fromLeft ? 0 : 1);
    Branch branch = branches.get(direction);
    if (branch == null) {
      Link link = links.get(index);
      Subtree child = subtree(link.edge().side(!fromLeft).input(), index);
      int keys = rows[link.edge().side(fromLeft).input()].length;
      branch = new Branch(link.partners(fromLeft, guard), child, keys, guard);
      branches.put(direction, branch);
    }
    return branch;
  }
}
