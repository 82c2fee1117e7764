package org.joinsample.internal.compat;

import java.util.List;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.internal.functions.JavaFunction;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.values.DateFunctions;
import org.jspecify.annotations.Nullable;

/** Calcite's to_char passes a timestamp through the JVM's zone, which lacks some hours. */
final class TimeFormats implements CallRewrite {
  @Override
  public @Nullable RexNode rewrite(RexCall call, RexBuilder builder) {
    RelDataTypeFactory types = builder.getTypeFactory();
    if (!call.getOperator().equals(SqlLibraryOperators.TO_CHAR_PG)
        || !PostgresTypeSystem.hasFineTimes(types)) {
      return null;
    }
    RexNode time = call.getOperands().get(0);
    SqlTypeName kind = time.getType().getSqlTypeName();
    RexNode moment =
        TimeTypes.hasClock(kind)
            ? time
            : ExactCasts.to(
                types.createSqlType(SqlTypeName.TIMESTAMP, TimeTypes.MILLIS), time, builder);
    return JavaFunction.call(
        builder,
        call.getType(),
        DateFunctions.class,
        "format",
        List.of(moment, call.getOperands().get(1)),
        TimeTypes.isZoned(kind) ? PostgresTypeSystem.zone(types).getId() : "Z");
  }
}
