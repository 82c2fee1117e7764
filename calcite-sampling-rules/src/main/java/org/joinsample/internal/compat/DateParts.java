package org.joinsample.internal.compat;

import java.math.BigDecimal;
import java.util.List;
import org.apache.calcite.avatica.util.TimeUnitRange;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.jspecify.annotations.Nullable;

/** Calcite numbers the days of the week from 1. PostgreSQL and DuckDB give Sunday 0. */
final class DateParts implements CallRewrite {
  @Override
  public @Nullable RexNode rewrite(RexCall call, RexBuilder builder) {
    return call.isA(SqlKind.EXTRACT)
            && call.getOperands().get(0) instanceof RexLiteral unit
            && unit.getValue() == TimeUnitRange.DOW
        ? builder.makeCall(
            call.getType(),
            SqlStdOperatorTable.MINUS,
            List.of(call, builder.makeBigintLiteral(BigDecimal.ONE)))
        : null;
  }
}
