package org.joinsample.internal.remote.catalog;

import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.jspecify.annotations.Nullable;

/**
 * A function that stands around each side of a comparison which a database must decide. Its values
 * compare as plain text does, but only with those of the same {@link #site}. In the database's SQL
 * it is a cast or a COLLATE. Where we compare, it is the value's rank, which the database is asked
 * for.
 */
public final class DatabaseKey extends SqlFunction {
  private final DatabaseOrder order;
  private final int site;
  private final boolean inverse;

  /** Creates the function for the comparisons at one place in a query. */
  public DatabaseKey(DatabaseOrder order, int site) {
    this(order, site, false);
  }

  private DatabaseKey(DatabaseOrder order, int site, boolean inverse) {
    super(
        (inverse ? "DATABASE_VALUE_" : "DATABASE_KEY_") + site,
        SqlKind.OTHER_FUNCTION,
        ReturnTypes.ARG0,
        null,
        OperandTypes.ANY,
        SqlFunctionCategory.SYSTEM);
    this.order = order;
    this.site = site;
    this.inverse = inverse;
  }

  /** Returns the function that an expression calls, if it is one of these. */
  public static @Nullable DatabaseKey calledBy(RexNode rex) {
    return rex instanceof RexCall call && call.getOperator() instanceof DatabaseKey key
        ? key
        : null;
  }

  /** Returns the function that gives a key's value back. */
  public DatabaseKey inverse() {
    return new DatabaseKey(order, site, true);
  }

  /** Returns whether this gives values, and not keys. */
  public boolean isInverse() {
    return inverse;
  }

  /** Returns how the database compares. */
  public DatabaseOrder order() {
    return order;
  }

  /** Returns a number that is smaller for a comparison that is evaluated earlier. */
  public int site() {
    return site;
  }
}
