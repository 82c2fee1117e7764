package org.joinsample.internal.remote.sql;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.joinsample.internal.remote.catalog.DatabaseColumn;
import org.joinsample.internal.remote.catalog.DatabaseOrder;

/**
 * The columns in one query that their database compares in a way of its own. A comparison reads
 * such a column bare, and not as our text, so that its indexes and partitions serve.
 */
final class DeclaredColumns {
  private record Bare(String sql, DatabaseOrder order) {}

  /** By the SQL that reads each as our text. */
  private final Map<String, Bare> columns = new HashMap<>();

  /** Returns the SQL that reads a column in our type. */
  String read(String bare, DatabaseColumn column) {
    String sql = column.sql().replace("%s", bare);
    DatabaseOrder order = column.order();
    if (order != null) {
      columns.put(sql, new Bare(order.valueOf(bare).equals(sql) ? bare : sql, order));
    }
    return sql;
  }

  /** Returns SQL by which a text compares in an order. */
  String key(String text, DatabaseOrder order) {
    Bare column = columns.get(text);
    return column != null && column.order().equals(order) ? column.sql() : order.keyOf(text);
  }

  /** Returns the two sides of an equality. */
  List<String> equalSides(List<String> sides) {
    Bare left = columns.get(sides.get(0));
    Bare right = columns.get(sides.get(1));
    return left != null && right != null && left.order().equals(right.order())
        ? List.of(left.sql(), right.sql())
        : sides;
  }

  /** Returns the operand of LIKE, which on a type such as citext has rules of its own. */
  String text(String text) {
    Bare column = columns.get(text);
    return column != null && column.order().isText() ? column.sql() : text;
  }
}
