package org.joinsample.internal.remote.lower;

import static java.util.Objects.requireNonNull;
import static org.joinsample.internal.remote.lower.Expr.col;
import static org.joinsample.internal.remote.lower.Expr.integer;
import static org.joinsample.internal.remote.lower.Expr.real;
import static org.joinsample.internal.remote.lower.Expr.when;
import static org.joinsample.internal.remote.lower.Relation.names;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.core.JoinRelType;

/**
 * MAXRAND: draws ranks from each key of each input at one rate, independently, and joins them. A
 * join row's chance is the rate to the power of the number of inputs that it does not pad.
 */
final class InputDraws {
  private final JoinInputs join;
  private final SeededHash hash;
  private final KeyTree tree;
  private final Relation rate;

  InputDraws(JoinInputs join, Size size, SeededHash hash) {
    this.join = join;
    this.hash = hash;
    this.tree = join.count(false);
    this.rate = solveRate(size);
  }

  /** Returns the columns that describe the design. */
  static List<String> design(int inputs) {
    List<String> names = new ArrayList<>(List.of(Columns.RATE));
    for (int i = 0; i < inputs; i++) {
      names.addAll(List.of(Columns.stratum(i), Columns.size(i), Columns.quota(i), Columns.row(i)));
    }
    return names;
  }

  /** Returns one row for each row of the sample, with every input's key and rank. */
  Relation draws() {
    Relation draws = join.isOuter() ? joinOuter() : joinInner();
    Map<String, Expr> added = new HashMap<>();
    List<String> identity = new ArrayList<>();
    Expr weight = real(1);
    for (Input input : join.inputs()) {
      Expr present = col(input.count()).isPresent();
      List<String> row = names(input.keys(), input.rank());
      added.put(Columns.stratum(input.index()), when(present, hash.bits(input.keys())));
      added.put(Columns.row(input.index()), when(present, hash.bits(row)));
      added.put(Columns.size(input.index()), col(input.count()).asDouble());
      weight = weight.over(when(present, col(Columns.RATE), real(1)));
      identity.addAll(row);
    }
    added.put(Columns.WEIGHT, weight);
    added.put(Columns.ORDER, hash.derive("order").bits(identity));
    return draws.joinUsing(rate, JoinRelType.INNER, List.of(), true).with(added);
  }

  /** An outer join with M matched and U padded rows expects M p^2 + U p rows at the rate p. */
  private Relation solveRate(Size size) {
    Expr matched =
        Expr.all(tree.inputs().stream().map(input -> col(input.count()).isPresent()).toList());
    Relation totals =
        tree.items()
            .with("matched", when(matched, col(tree.weight()).asDouble(), real(0)))
            .aggregate(
                List.of(),
                Relation.Measure.sum("total", tree.weight()),
                Relation.Measure.sum("matched", "matched"),
                Relation.Measure.count("items"))
            .where(integer(0).lessThan(col("items")));
    Expr rows = col(Columns.SAMPLE_SIZE);
    Expr whole = col(Columns.JOIN_SIZE);
    Expr solved = rows.over(whole).power(1.0 / join.inputs().size());
    if (join.isOuter()) {
      Expr padded = whole.minus(col("matched")).atLeast(real(0));
      Expr root = padded.times(padded).plus(real(4).times(col("matched")).times(rows)).power(0.5);
      solved = real(2).times(rows).over(padded.plus(root));
    }
    return size.addTo(totals, "total")
        .where(real(0).lessThan(rows))
        .with(Columns.RATE, when(rows.lessThan(whole), solved, real(1)))
        .select(List.of(Columns.JOIN_SIZE, Columns.SAMPLE_SIZE, Columns.RATE));
  }

  private Relation joinInner() {
    Map<Integer, Relation> live = new HashMap<>();
    reduce(join.root(), -1, live);
    return extend(
        pick(join.root(), requireNonNull(live.get(join.root().index()))), join.root(), -1, live);
  }

  /** Keeps the keys with draws in every input below, so no partial join outgrows the sample. */
  private Relation reduce(Input input, int parent, Map<Integer, Relation> live) {
    Relation quotas = quotas(input);
    for (JoinInputs.Link link : join.links(input, parent)) {
      Relation partners = reduce(link.child(), input.index(), live).distinct(link.childKeys());
      if (!link.childKeys().isEmpty()) {
        quotas = quotas.join(partners, JoinRelType.INNER, link.condition()).select(quotas.names());
      }
    }
    live.put(input.index(), quotas);
    return quotas;
  }

  private Relation extend(Relation draws, Input input, int parent, Map<Integer, Relation> live) {
    Relation result = draws;
    for (JoinInputs.Link link : join.links(input, parent)) {
      Relation picks = pick(link.child(), requireNonNull(live.get(link.child().index())));
      result = result.join(picks, JoinRelType.INNER, link.condition());
      result = extend(result, link.child(), input.index(), live);
    }
    return result;
  }

  private Relation joinOuter() {
    Relation result = tree.items();
    for (Input input : join.inputs()) {
      // The count is part of the key here, so that padding does not match a NULL key.
      List<String> key = names(input.keys(), input.count());
      result =
          result
              .joinUsing(pick(input, quotas(input)), JoinRelType.LEFT, key, false)
              .where(col(input.count()).isAbsent().or(col(input.rank()).isPresent()));
    }
    return result;
  }

  /** Gives each key its share, rounded up or down at random. */
  private Relation quotas(Input input) {
    String quota = Columns.quota(input.index());
    Expr share = col("share");
    Expr chance = hash.derive(quota).fraction(input.keys());
    Expr extra = when(chance.lessThan(share.minus(share.floor())), integer(1), integer(0));
    return input
        .counts()
        .joinUsing(rate, JoinRelType.INNER, List.of(), true)
        .with("share", col(Columns.RATE).times(col(input.count()).asDouble()))
        .with(quota, share.floor().asLong().plus(extra))
        .where(integer(0).lessThan(col(quota)))
        .select(names(input.keys(), input.count(), quota));
  }

  private Relation pick(Input input, Relation quotas) {
    String quota = Columns.quota(input.index());
    return hash.derive(input.rank())
        .pick(quotas, input.keys(), input.count(), quota, input.rank(), false)
        .select(names(quotas.names(), input.rank()));
  }
}
