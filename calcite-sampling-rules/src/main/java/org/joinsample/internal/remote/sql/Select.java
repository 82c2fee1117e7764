package org.joinsample.internal.remote.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * One SELECT in the making.
 *
 * @param columns the SQL for each column
 * @param computed the columns that are more than a name, and so should not be written out twice
 * @param tail the FROM and whatever follows it
 */
record Select(
    List<String> columns, ImmutableBitSet computed, String hint, String tail, Stage stage) {
  private static final int MAX_ALIAS_STEM = 24;

  /** Returns aliases that hint at a node's columns' names, but need no quotes and never collide. */
  static List<String> names(RelNode rel) {
    List<String> names = new ArrayList<>();
    for (String field : rel.getRowType().getFieldNames()) {
      String stem = field.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9_]", "");
      String name = "_" + stem.substring(0, Math.min(stem.length(), MAX_ALIAS_STEM));
      for (int copy = names.size(); names.contains(name); copy++) {
        name = "_" + copy;
      }
      names.add(name);
    }
    return names;
  }

  /** The last clause that a SELECT has, which decides what can still be added to it. */
  enum Stage {
    /** One table or sub-query. */
    FROM,
    JOIN,
    WHERE,
    /** Grouped, windowed, limited or repeated: anything more needs another SELECT. */
    CLOSED
  }

  /** Returns whether an expression over these columns can go into this SELECT. */
  boolean accepts(RexNode rex) {
    return stage != Stage.CLOSED && !RelOptUtil.InputFinder.bits(rex).intersects(computed);
  }

  Select withColumns(List<String> values, ImmutableBitSet computedValues) {
    return new Select(values, computedValues, hint, tail, stage);
  }

  Select append(String clause, Stage next) {
    return new Select(columns, computed, hint, tail + clause, next);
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
