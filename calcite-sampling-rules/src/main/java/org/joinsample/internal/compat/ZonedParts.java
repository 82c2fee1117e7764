package org.joinsample.internal.compat;

import java.util.List;
import java.util.Set;
import org.apache.calcite.avatica.util.TimeUnitRange;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.functions.TimeTypes;
import org.jspecify.annotations.Nullable;

/**
 * Calcite takes some parts of a timestamp with a zone by the connection's clocks, and others in
 * UTC. This takes them all, and rounds, by the connection's.
 */
final class ZonedParts implements CallRewrite {
  @Override
  public @Nullable RexNode rewrite(RexCall call, RexBuilder builder) {
    boolean rounds = call.isA(Set.of(SqlKind.FLOOR, SqlKind.CEIL)) && call.operandCount() == 2;
    RelDataTypeFactory types = builder.getTypeFactory();
    if (!(rounds || call.isA(SqlKind.EXTRACT)) || !PostgresTypeSystem.hasFineTimes(types)) {
      return null;
    }
    RexNode moment = call.getOperands().get(rounds ? 0 : 1);
    RexNode unit = call.getOperands().get(rounds ? 1 : 0);
    if (!TimeTypes.isZoned(moment.getType().getSqlTypeName())
        || (unit instanceof RexLiteral flag && flag.getValue() == TimeUnitRange.EPOCH)) {
      return null;
    }
    RexNode local =
        ExactCasts.to(
            types.createSqlType(SqlTypeName.TIMESTAMP, moment.getType().getPrecision()),
            moment,
            builder);
    return rounds
        ? ExactCasts.to(
            call.getType(),
            ExecutablePlans.mended(call.clone(local.getType(), List.of(local, unit)), builder),
            builder)
        : ExecutablePlans.mended(call.clone(call.getType(), List.of(unit, local)), builder);
  }
}
