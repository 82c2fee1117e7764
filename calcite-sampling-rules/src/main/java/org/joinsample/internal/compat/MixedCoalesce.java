package org.joinsample.internal.compat;

import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/**
 * Calcite makes the column of a join's USING a COALESCE of the two sides, without giving them one
 * type. Its code then fails where both are NULL.
 */
final class MixedCoalesce implements CallRewrite {
  @Override
  public @Nullable RexNode rewrite(RexCall call, RexBuilder builder) {
    if (!call.isA(SqlKind.COALESCE)
        || CallRewrite.allOperands(
            call, type -> SqlTypeUtil.equalSansNullability(type, call.getType()))) {
      return null;
    }
    return call.clone(
        call.getType(),
        call.getOperands().stream()
            .map(operand -> ExactCasts.to(call.getType(), operand, builder))
            .toList());
  }
}
