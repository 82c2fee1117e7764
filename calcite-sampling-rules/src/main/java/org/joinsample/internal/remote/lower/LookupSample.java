package org.joinsample.internal.remote.lower;

import static org.joinsample.internal.remote.lower.Expr.col;
import static org.joinsample.internal.remote.lower.Expr.integer;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * GROUP on a key/foreign-key join: runs it, and keeps the n rows with the smallest hashes.
 *
 * <p>Such a join is no larger than one of its inputs, so counting its keys costs more than running
 * it. The hash is of the tables' own keys, which makes it independent from row to row.
 */
final class LookupSample {
  private final JoinInputs join;
  private final List<List<ImmutableBitSet>> keys;

  private LookupSample(JoinInputs join, List<List<ImmutableBitSet>> keys) {
    this.join = join;
    this.keys = keys;
  }

  /**
   * Returns the sample's rows, or null unless the join is inner, every input has a declared key,
   * and all inputs but one are joined on theirs.
   */
  static @Nullable Relation of(
      JoinInputs join, List<RelNode> inputs, Size size, BigDecimal rows, SeededHash hash) {
    List<List<ImmutableBitSet>> keys = new ArrayList<>();
    for (RelNode input : inputs) {
      List<ImmutableBitSet> key = join.isOuter() ? null : UniqueKeys.of(input);
      if (key == null) {
        return null;
      }
      keys.add(key);
    }
    LookupSample lookup = new LookupSample(join, keys);
    return join.inputs().stream()
        .filter(root -> lookup.looksUp(root, -1))
        .findFirst()
        .map(root -> lookup.draw(root, size, rows, hash))
        .orElse(null);
  }

  private boolean looksUp(Input input, int parent) {
    for (JoinInputs.Link link : join.links(input, parent)) {
      Input child = link.child();
      ImmutableBitSet joined =
          ImmutableBitSet.of(Util.transform(link.childKeys(), child.keys()::indexOf));
      if (!keys.get(child.index()).stream().allMatch(joined::intersects)
          || !Collections.disjoint(link.childKeys(), child.rows().nullableKeys())
          || !looksUp(child, input.index())) {
        return false;
      }
    }
    return true;
  }

  private Relation draw(Input root, Size size, BigDecimal rows, SeededHash hash) {
    List<String> identity = new ArrayList<>();
    for (Input input : join.inputs()) {
      // The last copy is the table's own column, where an earlier one may be a cut join key.
      keys.get(input.index()).forEach(c -> identity.add(input.rows().names().get(c.length() - 1)));
    }
    Relation count =
        run(root.rows(), root, -1).aggregate(List.of(), Relation.Measure.count("total"));
    return run(root.rows(), root, -1)
        .with(Columns.ORDER, hash.derive("order").bits(identity))
        .first(Columns.ORDER, rows)
        .joinUsing(size.addTo(count, "total"), JoinRelType.INNER, List.of(), true)
        .with(
            Map.of(
                Columns.WEIGHT,
                col(Columns.JOIN_SIZE).over(col(Columns.SAMPLE_SIZE)),
                Columns.stratum(0),
                integer(0),
                Columns.size(0),
                col(Columns.JOIN_SIZE),
                Columns.quota(0),
                col(Columns.SAMPLE_SIZE).asLong()));
  }

  private Relation run(Relation rows, Input input, int parent) {
    Relation result = rows;
    for (JoinInputs.Link link : join.links(input, parent)) {
      result =
          run(result.joinTable(link.child().rows(), link.condition()), link.child(), input.index());
    }
    return result;
  }
}
