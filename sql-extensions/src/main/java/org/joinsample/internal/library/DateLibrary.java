package org.joinsample.internal.library;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import java.math.BigDecimal;
import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlReturnTypeInference;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeTransforms;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.values.DateFunctions;

/** The functions on dates and times. */
final class DateLibrary {
  private static final SqlReturnTypeInference NUMERIC =
      ReturnTypes.cascade(
          call -> PostgresTypeSystem.numeric(call.getTypeFactory()), SqlTypeTransforms.TO_NULLABLE);
  private static final String MOMENT_OR_SPAN = "datetime | interval_day_time";

  /** What EXTRACT gives for the units that have a fraction. */
  static final ImmutableMap<String, SqlOperator> FRACTIONAL_PARTS =
      ImmutableMap.of(
          "EPOCH",
              new LibraryFunction(
                  "$EPOCH",
                  NUMERIC,
                  MOMENT_OR_SPAN,
                  call -> call.java(DateFunctions.class, "epoch", millis(call))),
          "SECOND", withinMinute("$SECOND", 3),
          "MILLISECOND", withinMinute("$MILLISECOND", 0));

  private DateLibrary() {}

  static List<SqlOperator> functions() {
    SqlReturnTypeInference date = LibraryFunction.returning(SqlTypeName.DATE);
    List<SqlOperator> functions =
        Lists.newArrayList(
            new LibraryFunction(
                "DATE_TRUNC",
                ReturnTypes.explicit(SqlTypeName.TIMESTAMP).andThen(SqlTypeTransforms.TO_NULLABLE),
                "text, timestamp | text, date",
                call ->
                    call.java(
                        DateFunctions.class, "truncate", call.operand(0), timestamp(call, 1))),
            difference("DATE_DIFF"),
            difference("DATEDIFF"),
            new LibraryFunction(
                "MAKE_DATE",
                date,
                "integer, integer, integer",
                LibraryFunction.java(DateFunctions.class, "makeDate")),
            new LibraryFunction(
                "DATE",
                date,
                "text | datetime",
                call -> call.cast(call.operand(0), SqlTypeName.DATE)));
    functions.addAll(FRACTIONAL_PARTS.values());
    return functions;
  }

  private static SqlOperator difference(String name) {
    return new LibraryFunction(
        name,
        LibraryFunction.returning(SqlTypeName.BIGINT),
        "text, datetime, datetime",
        call ->
            call.java(
                DateFunctions.class,
                "difference",
                call.operand(0),
                timestamp(call, 1),
                timestamp(call, 2)));
  }

  private static SqlOperator withinMinute(String name, int scale) {
    return new LibraryFunction(
        name,
        NUMERIC,
        MOMENT_OR_SPAN,
        call ->
            call.java(
                DateFunctions.class,
                "withinMinute",
                millis(call),
                call.builder().makeExactLiteral(BigDecimal.valueOf(scale)),
                call.builder().makeLiteral(SqlTypeUtil.isInterval(call.operand(0).getType()))));
  }

  private static RexNode timestamp(LibraryFunction.Call call, int index) {
    return call.cast(call.operand(index), SqlTypeName.TIMESTAMP);
  }

  private static RexNode millis(LibraryFunction.Call call) {
    return SqlTypeUtil.isDate(call.operand(0).getType()) ? timestamp(call, 0) : call.operand(0);
  }
}
