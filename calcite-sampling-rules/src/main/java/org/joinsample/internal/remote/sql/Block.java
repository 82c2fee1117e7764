package org.joinsample.internal.remote.sql;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * One SELECT in the making.
 *
 * @param columns the SQL for each column
 * @param computed the columns that are more than a name, and so should not be written out twice
 * @param tail the FROM and whatever follows it
 */
record Block(
    List<String> columns, ImmutableBitSet computed, String hint, String tail, Stage stage) {
  /** The last clause that a block has, which decides what can still be added to it. */
  enum Stage {
    /** One table or sub-query. */
    FROM,
    JOIN,
    WHERE,
    /** Grouped, windowed, limited or repeated: anything more needs another SELECT. */
    CLOSED
  }

  /** Returns whether an expression over these columns can go into this block. */
  boolean accepts(RexNode rex) {
    return stage != Stage.CLOSED && !RelOptUtil.InputFinder.bits(rex).intersects(computed);
  }

  Block withColumns(List<String> values, ImmutableBitSet computedValues) {
    return new Block(values, computedValues, hint, tail, stage);
  }

  Block append(String clause, Stage next) {
    return new Block(columns, computed, hint, tail + clause, next);
  }

  String sql(List<String> names) {
    List<String> items = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      String column = columns.get(i);
      items.add(column.endsWith("." + names.get(i)) ? column : column + " AS " + names.get(i));
    }
    return "SELECT " + hint + (items.isEmpty() ? "1 AS one" : String.join(", ", items)) + tail;
  }
}
