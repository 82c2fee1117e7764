package org.joinsample.internal.compat;

import java.util.function.Predicate;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** Replaces the calls for which Calcite's own code would give a wrong value. */
interface CallRewrite {
  /** Returns what to run in place of a call, or null to leave it. */
  @Nullable RexNode rewrite(RexCall call, RexBuilder builder);

  /** Returns whether all of a call's operands have types that pass a test. */
  static boolean allOperands(RexCall call, Predicate<RelDataType> test) {
    return call.getOperands().stream().map(RexNode::getType).allMatch(test);
  }

  /** Returns a type that is nullable where an expression's is. */
  static RelDataType typeLike(RexNode rex, SqlTypeName name, RexBuilder builder) {
    RelDataTypeFactory types = builder.getTypeFactory();
    return types.createTypeWithNullability(types.createSqlType(name), rex.getType().isNullable());
  }
}
