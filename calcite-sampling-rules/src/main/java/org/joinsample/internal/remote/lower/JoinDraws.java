package org.joinsample.internal.remote.lower;

import static org.joinsample.internal.remote.lower.Expr.col;

import java.util.List;
import java.util.Map;

/** STRAT and GROUP: draws positions in the counted join. GROUP is STRAT with a single stratum. */
final class JoinDraws {
  /** The columns that describe the design. */
  static final List<String> DESIGN = List.of(Columns.stratum(0), Columns.size(0), Columns.quota(0));

  private JoinDraws() {}

  /** Returns one row for each draw, with every input's key and rank. */
  static Relation of(KeyTree tree, Size size, SeededHash hash, boolean few) {
    String quota = Columns.quota(0);
    Expr rows = col(Columns.SAMPLE_SIZE).asLong();
    Relation strata = tree.totals();
    List<String> kept =
        Relation.names(strata.names(), Columns.JOIN_SIZE, Columns.SAMPLE_SIZE, quota);
    if (tree.group().isEmpty()) {
      strata = size.addTo(strata, tree.total()).with(quota, rows);
    } else {
      // Systematic sampling of the strata in a random order: n points, N / n apart, from a random
      // start. Each stratum gets its share rounded up or down, with the exact mean.
      Relation line =
          NumberLine.layOut(strata, List.of(), tree.group(), tree.total(), hash.derive("strata"));
      Expr length = col(NumberLine.LENGTH);
      Expr before = col(NumberLine.START).times(rows).plus(col("phase"));
      Expr after = before.plus(col(tree.total()).times(rows));
      strata =
          size.addTo(line, NumberLine.LENGTH)
              .with("phase", hash.derive("phase").below(length, List.of()))
              .with(quota, after.quotient(length).minus(before.quotient(length)).asLong());
    }
    boolean withReplacement = size.spec().withReplacement();
    Relation picks =
        hash.pick(
            strata.select(kept),
            tree.group(),
            tree.total(),
            quota,
            tree.position(),
            withReplacement);
    return tree.descend(picks, hash, few)
        .with(
            Map.of(
                Columns.WEIGHT,
                col(Columns.JOIN_SIZE).over(col(Columns.SAMPLE_SIZE)),
                Columns.ORDER,
                hash.derive("order").bits(Relation.names(tree.group(), "draw")),
                Columns.stratum(0),
                hash.derive("name").bits(tree.group()),
                Columns.size(0),
                col(tree.total()).asDouble()));
  }
}
