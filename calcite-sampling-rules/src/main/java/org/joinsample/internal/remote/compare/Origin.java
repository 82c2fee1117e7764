package org.joinsample.internal.remote.compare;

import java.util.Objects;
import javax.sql.DataSource;
import org.joinsample.internal.remote.catalog.DatabaseOrder;
import org.jspecify.annotations.Nullable;

/** Where a text comes from, which decides how it is compared. */
public sealed interface Origin {
  /** The origins that are no column of a database. */
  enum Other implements Origin {
    /** A literal or a parameter, which compares as the other side does. */
    CONSTANT,
    /** A file, or several databases. */
    ELSEWHERE,
    /** The value of a {@link DatabaseKey}. */
    KEY
  }

  /**
   * A column of a database, or a text that is computed from one.
   *
   * @param order how the database compares it, or null if that is as we do
   * @param textOrder the same, for text that is computed from it
   * @param stored whether its values are all the database's own, and none is a constant
   * @param paddedBesideChar whether its trailing spaces do not count beside a CHAR
   */
  record Column(
      DataSource source,
      @Nullable DatabaseOrder order,
      @Nullable DatabaseOrder textOrder,
      boolean stored,
      boolean paddedBesideChar)
      implements Origin {
    Column computed() {
      return new Column(source, textOrder, textOrder, false, false);
    }
  }

  /**
   * Returns the origin of values that may come from either of two, or are compared with each other.
   */
  static Origin common(Origin a, Origin b) {
    if (a == Other.CONSTANT || b == Other.CONSTANT) {
      Origin other = a == Other.CONSTANT ? b : a;
      return other instanceof Column column
          ? new Column(
              column.source(), column.order(), column.textOrder(), false, column.paddedBesideChar())
          : other;
    } else if (a instanceof Column first
        && b instanceof Column second
        && first.source().equals(second.source())) {
      return inOneDatabase(first, second);
    }
    return a == Other.KEY || b == Other.KEY ? Other.KEY : Other.ELSEWHERE;
  }

  private static Column inOneDatabase(Column first, Column second) {
    if (Objects.equals(first.order(), second.order())) {
      return first.stored() ? second : first;
    }
    // Two types are compared as text, and a named collation wins over the default one.
    boolean secondWins =
        first.textOrder() == null
            || (second.textOrder() != null && first.textOrder().name().endsWith("\"default\""));
    return (secondWins ? second : first).computed();
  }

  /** Returns how the database must compare such values, or null if we can do it. */
  default @Nullable DatabaseOrder orderFor(boolean equalityAlone) {
    if (!(this instanceof Column column) || column.order() == null) {
      return null;
    }
    DatabaseOrder order = column.order();
    if (order.scope() == DatabaseOrder.Scope.SORTING
        || (order.scope() == DatabaseOrder.Scope.AMONG_COLUMNS && !column.stored())) {
      return column.computed().orderFor(equalityAlone);
    }
    // A constant may spell a value, such as a uuid, in another way than the database does.
    boolean asText =
        (equalityAlone ? order.equalsAsText() : order.sortsAsText())
            && (column.stored() || order.isText());
    return asText ? null : order;
  }

  /** Returns how the database must sort such values, or null if we can do it. */
  default @Nullable DatabaseOrder sortOrder() {
    return this instanceof Column column
            && column.stored()
            && column.order() != null
            && column.order().scope() == DatabaseOrder.Scope.SORTING
        ? column.order()
        : orderFor(false);
  }
}
