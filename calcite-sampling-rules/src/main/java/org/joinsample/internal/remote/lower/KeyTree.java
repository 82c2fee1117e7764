package org.joinsample.internal.remote.lower;

import static org.joinsample.internal.remote.lower.Expr.col;
import static org.joinsample.internal.remote.lower.Expr.integer;
import static org.joinsample.internal.remote.lower.Relation.names;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.calcite.rel.core.JoinRelType;
import org.joinsample.internal.algorithm.graph.JoinGraph;

/**
 * A join, or a subtree of it, counted from its keys alone. Its rows are numbered within each group,
 * and {@link #descend} turns such a number into a key and a rank for each input, one to one.
 *
 * @param inputs the input at the top; or both inputs of an outer join, whose items are key pairs
 * @param items one row for each key at the top that has join rows, with their number
 * @param identity the columns that tell the items apart
 * @param group the columns on which the parent joins; at the root, those of a stratum
 */
record KeyTree(
    List<Input> inputs,
    List<KeyTree> children,
    Relation items,
    List<String> identity,
    List<String> group) {

  /** Counts an inner join bottom-up: a key's weight is its count times its partners' totals. */
  static KeyTree inner(JoinInputs join, Input top, int parent, List<String> group) {
    Relation items = top.counts();
    Expr weight = col(top.count());
    List<KeyTree> children = new ArrayList<>();
    for (JoinInputs.Link link : join.links(top, parent)) {
      KeyTree child = inner(join, link.child(), top.index(), link.childKeys());
      items = items.join(child.totals(), JoinRelType.INNER, link.condition());
      weight = weight.times(col(child.total()));
      children.add(child);
    }
    return new KeyTree(
        List.of(top), children, items.with(weightOf(top), weight), top.keys(), group);
  }

  /** Counts an outer join of two inputs. The counts, not the draws, decide what is padded. */
  static KeyTree outer(JoinInputs join, boolean stratified) {
    List<Input> both = join.inputs();
    Expr one = integer(1).wide();
    Expr weight = col(both.get(0).count()).orElse(one).times(col(both.get(1).count()).orElse(one));
    Relation items = join.outerPairs().with(weightOf(both.get(0)), weight);
    List<String> identity = new ArrayList<>();
    both.forEach(input -> identity.addAll(names(input.keys(), input.count())));
    JoinGraph.FirstKey strata = join.graph().strata();
    Input root = both.get(strata.input());
    Input partner = both.get(1 - strata.input());
    if (!stratified) {
      return new KeyTree(both, List.of(), items, identity, List.of());
    } else if (root.keys().size() == strata.columns()
        && partner.keys().size() == strata.partnerColumns()) {
      return new KeyTree(both, List.of(), items, identity, identity);
    }
    // A stratum is a key of the root, or of the partner where the root is padded.
    Map<String, Expr> added = new TreeMap<>(Map.of("padded", col(root.count()).isAbsent()));
    for (String key : partner.keys().subList(0, strata.partnerColumns())) {
      added.put("lone_" + key, Expr.when(col(root.count()).isAbsent(), col(key)));
      items.nullableKeys().add("lone_" + key);
    }
    List<String> group =
        names(root.keys().subList(0, strata.columns()), added.keySet().toArray(String[]::new));
    return new KeyTree(both, List.of(), items.with(added), identity, group);
  }

  /** The column with an item's number of join rows. */
  String weight() {
    return weightOf(inputs.get(0));
  }

  /** The column with a group's number of join rows. */
  String total() {
    return isOneItemPerGroup() ? weight() : "total" + inputs.get(0).index();
  }

  /** The column with a drawn join row's number within its group. */
  String position() {
    return "position" + inputs.get(0).index();
  }

  /** Returns one row for each group, with its total and what {@link #descend} needs. */
  Relation totals() {
    if (isOneItemPerGroup()) {
      return items;
    }
    return items
        .aggregate(group, Relation.Measure.sum(total(), weight()), Relation.Measure.count(width()))
        .where(integer(0).lessThan(col(width())))
        .with(width(), NumberLine.slotWidth(col(total()), col(width())));
  }

  /** Adds every input's key, count and rank to rows of {@link #totals} that have a position. */
  Relation descend(Relation draws, SeededHash hash, boolean few) {
    Relation result = draws;
    if (!isOneItemPerGroup()) {
      Relation line =
          NumberLine.layOut(items, group, identity, weight(), hash.derive(position()))
              .with(width(), NumberLine.slotWidth(col(NumberLine.LENGTH), col(NumberLine.ITEMS)));
      result =
          NumberLine.locate(draws, position(), line, group, weight(), width(), few)
              .with(position(), col(position()).minus(col(NumberLine.START)))
              .select(names(draws.names(), items.names().toArray(String[]::new)));
    }
    // The position within an item is a number in mixed radix, with one digit for each factor.
    Map<String, Expr> digits = new HashMap<>();
    Expr rest = col(position());
    for (Input input : inputs) {
      digits.put(input.rank(), rest.mod(col(input.count())));
      rest = rest.quotient(col(input.count()).orElse(integer(1).wide()));
    }
    for (KeyTree child : children) {
      digits.put(child.position(), rest.mod(col(child.total())));
      rest = rest.quotient(col(child.total()));
    }
    result = result.with(digits);
    for (KeyTree child : children) {
      result = child.descend(result, hash, few);
    }
    return result;
  }

  private boolean isOneItemPerGroup() {
    return group.containsAll(identity);
  }

  private String width() {
    return "width" + inputs.get(0).index();
  }

  private static String weightOf(Input input) {
    return "weight" + input.index();
  }
}
