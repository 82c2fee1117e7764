package org.joinsample.internal.compat;

import com.google.common.reflect.Reflection;
import java.util.Map;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.PhysType;
import org.apache.calcite.adapter.enumerable.PhysTypeImpl;
import org.apache.calcite.linq4j.tree.BlockStatement;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.rex.RexBuilder;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.time.FineTime;

/**
 * Calcite's code casts each TIMESTAMP that it reads from a row to a Long, and each TIME to an
 * Integer. This generates code that reads a fine column in its own class.
 */
public final class FineTimeImplementor extends EnumerableRelImplementor {
  /** Creates one that stashes the objects which its code needs in a map. */
  public FineTimeImplementor(RexBuilder builder, Map<String, Object> stash) {
    super(builder, stash);
  }

  @Override
  public EnumerableRel.Result result(PhysType rows, BlockStatement block) {
    boolean fine =
        rows instanceof PhysTypeImpl && TimeTypes.hasFinePart(rows.getRowType(), getTypeFactory());
    return new EnumerableRel.Result(block, fine ? withoutCasts(rows) : rows, rows.getFormat());
  }

  /** Returns a description of rows from which code reads each fine column in its own class. */
  public static PhysType withoutCasts(PhysType rows) {
    // Calcite's own class for this cannot be extended.

    return Reflection.newProxy(
        PhysType.class,
        (proxy, method, arguments) ->
            method.getName().equals("fieldReference")
                    && rows.fieldClass((int) arguments[1]) == FineTime.class
                ? rows.fieldReference((Expression) arguments[0], (int) arguments[1])
                : method.invoke(rows, arguments));
  }
}
