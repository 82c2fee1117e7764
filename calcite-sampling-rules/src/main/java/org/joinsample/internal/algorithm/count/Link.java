package org.joinsample.internal.algorithm.count;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.joinsample.internal.algorithm.graph.Edge;
import org.joinsample.internal.algorithm.keys.KeyColumn;
import org.joinsample.internal.algorithm.keys.KeyMatch;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.util.Guard;
import org.jspecify.annotations.Nullable;

/** One edge of the join tree, resolved against its inputs' keys, and usable from either end. */
final class Link {
  private final Edge edge;
  private final KeyTable left;
  private final KeyTable right;
  private final KeyMatch match;

  private final Map<Boolean, Partners> real = new HashMap<>();
  private @Nullable KeyMatch padding;

  Link(Edge edge, KeyTable left, KeyTable right, Guard guard) {
    this.edge = edge;
    this.left = left;
    this.right = right;

    this.match = match(edge, left, right, guard);
    closeMatchFlag(true);
    closeMatchFlag(false);
  }

  /** Matches the keys of an edge's inputs on its equalities. */
  static KeyMatch match(Edge edge, KeyTable left, KeyTable right, Guard guard) {
    List<KeyMatch.Pair> pairs = new ArrayList<>();
    for (Edge.Equality equality : edge.equalities()) {
      pairs.add(
          new KeyMatch.Pair(
              left.column(equality.leftColumn()),
              right.column(equality.rightColumn()),
              equality.nullsMatch()));
    }
    return KeyMatch.of(left.size(), right.size(), pairs, guard);
  }

  Edge edge() {
    return edge;
  }

  /** Takes a key out of the join condition. Must come before any call of {@link #partners}. */
  void unmatch(boolean ofLeft, int key) {
    match.ids(ofLeft)[key] = -1;
  }

  /** Pairs keys by padding: each key of a group matches the group's keys on the other side. */
  void pad(boolean ofLeft, int key, int group, int groupCount) {
    if (padding == null) {
      padding = new KeyMatch(new int[left.size()], new int[right.size()], groupCount);
      Arrays.fill(padding.ids(true), -1);
      Arrays.fill(padding.ids(false), -1);
    }
    padding.ids(ofLeft)[key] = group;
  }

  /** Returns whether a key's partners are padding. */
  boolean isPadded(boolean ofLeft, int key) {
    return padding != null && padding.ids(ofLeft)[key] >= 0;
  }

  Partners partners(boolean fromLeft, Guard guard) {
    Partners partners = realPartners(fromLeft, guard);
    return padding == null
        ? partners
        : new PaddedPartners(partners, new EqualPartners(padding, fromLeft));
  }

  synchronized Partners realPartners(boolean fromLeft, Guard guard) {
    Partners partners = real.get(fromLeft);
    if (partners == null) {
      if (edge.comparisons().isEmpty()) {
        partners = new EqualPartners(match, fromLeft);
      } else if (edge.boundsOneColumnOf(!fromLeft)) {
        partners = sorted(fromLeft, guard);
      } else {
        guard.reserve(64L * table(!fromLeft).size(), "the intervals of a band join");
        partners =
            new CoveringPartners(
                realPartners(!fromLeft, guard),
                table(!fromLeft).size(),
                table(fromLeft).size(),
                guard);
      }
      real.put(fromLeft, partners);
    }
    return partners;
  }

  private Partners sorted(boolean fromLeft, Guard guard) {
    guard.reserve(32L * (left.size() + right.size()), "the sorted keys of a comparison");
    List<SortedPartners.Bound> bounds = new ArrayList<>();
    for (Edge.Comparison comparison : edge.comparisons()) {
      bounds.add(
          fromLeft
              ? new SortedPartners.Bound(
                  comparison.operator().mirror(), left.column(comparison.leftColumn()))
              : new SortedPartners.Bound(
                  comparison.operator(), right.column(comparison.rightColumn())));
    }
    Edge.Comparison first = edge.comparisons().get(0);
    KeyColumn values =
        fromLeft ? right.column(first.rightColumn()) : left.column(first.leftColumn());
    return new SortedPartners(match, fromLeft, values, bounds, guard);
  }

  private void closeMatchFlag(boolean ofLeft) {
    int matchFlag = edge.side(ofLeft).matchFlag();
    for (int key = 0; matchFlag >= 0 && key < table(ofLeft).size(); key++) {
      if (!table(ofLeft).column(matchFlag).isTrue(key)) {
        unmatch(ofLeft, key);
      }
    }
  }

  private KeyTable table(boolean ofLeft) {
    return ofLeft ? left : right;
  }
}
