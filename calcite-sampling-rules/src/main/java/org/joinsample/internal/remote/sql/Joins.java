package org.joinsample.internal.remote.sql;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;
import org.joinsample.internal.remote.lower.Lowering;

/** Writes the joins of one query. */
record Joins(QueryWriter query) {
  Select write(Join join) {
    Target target = query.target();
    if (target == Target.MARIADB && join.getJoinType() == JoinRelType.FULL) {
      throw Scalars.refuse("a FULL JOIN");
    } else if (target == Target.POSTGRESQL
        && join.getHints().contains(Lowering.BULK)
        && !join.getCondition().isAlwaysTrue()) {
      return bulk(join);
    }
    Select left = operand(join.getLeft());
    Select right = operand(join.getRight());
    List<String> columns = ImmutableList.copyOf(Iterables.concat(left.columns(), right.columns()));
    String condition = query.scalars(join, columns).write(join.getCondition());
    boolean broadcast =
        target == Target.SPARK && join.getHints().contains(Lowering.BROADCAST_RIGHT);
    String hint = broadcast ? "/*+ BROADCAST(" + aliasOf(right) + ") */ " : "";
    String tail =
        left.tail()
            + right.tail().replaceFirst("FROM", join.getJoinType() + " JOIN")
            + " ON "
            + condition;
    return new Select(columns, ImmutableBitSet.of(), hint, tail, Select.Stage.JOIN);
  }

  /**
   * PostgreSQL has no statistics on intermediate rows. It often expects one where there are
   * millions, and picks a nested loop. It can only hash or merge a full join, so the join is
   * written as one, with a filter that the planner cannot see through.
   */
  private Select bulk(Join join) {
    List<String> columns = new ArrayList<>();
    List<String> items = new ArrayList<>();
    List<String> required = new ArrayList<>(List.of("TRUE"));
    for (RelNode input : join.getInputs()) {
      Select side =
          query.from(
              "(SELECT TRUE AS present, s.* FROM (" + query.select(input) + ") AS s OFFSET 0)",
              Select.names(input));
      if (!join.getJoinType().generatesNullsOn(items.size())) {
        required.add("COALESCE(" + aliasOf(side) + ".present, FALSE)");
      }
      columns.addAll(side.columns());
      items.add(side.tail());
    }
    String tail =
        items.get(0)
            + items.get(1).replaceFirst("FROM", "FULL JOIN")
            + " ON "
            + query.scalars(join, columns).write(join.getCondition())
            + "\nWHERE "
            + String.join(" AND ", required.size() > 1 ? Util.skip(required) : required);
    return new Select(columns, ImmutableBitSet.of(), "", tail, Select.Stage.WHERE);
  }

  /** Returns a single FROM item whose columns are bare names, which padding makes NULL. */
  private Select operand(RelNode rel) {
    Select select = query.open(rel);
    return select.stage() == Select.Stage.FROM && select.computed().isEmpty()
        ? select
        : query.wrap(select, rel);
  }

  private static String aliasOf(Select item) {
    return item.tail().substring(item.tail().lastIndexOf(' ') + 1);
  }
}
