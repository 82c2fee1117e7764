package org.joinsample.internal.library;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import java.math.BigDecimal;
import java.util.List;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.fun.SqlAbstractTimeFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlReturnTypeInference;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeTransforms;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql2rel.SqlRexContext;
import org.apache.calcite.sql2rel.SqlRexConvertlet;
import org.joinsample.internal.functions.JavaFunction;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.functions.TimeTypes;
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
          "SECOND",
          withinMinute("$SECOND", 0),
          "MILLISECOND",
          withinMinute("$MILLISECOND", 3));

  /** An interval that is finer than milliseconds, from its seconds and its digits of a second. */
  static final SqlOperator FINE_INTERVAL =
      new LibraryFunction(
          "$INTERVAL",
          call ->
              call.getTypeFactory()
                  .createSqlIntervalType(
                      new SqlIntervalQualifier(
                          TimeUnit.DAY,
                          RelDataType.PRECISION_NOT_SPECIFIED,
                          TimeUnit.SECOND,
                          requireNonNull(call.getOperandLiteralValue(1, Integer.class)),
                          SqlParserPos.ZERO)),
          "numeric, integer",
          call ->
              call.builder()
                  .makeIntervalLiteral(
                      requireNonNull(((RexLiteral) call.operand(0)).getValueAs(BigDecimal.class))
                          .movePointRight(TimeTypes.MILLIS),
                      requireNonNull(call.type().getIntervalQualifier())));

  static final SqlOperator DATE_DIFF = difference("DATE_DIFF");

  /** CURRENT_TIMESTAMP as a moment, which is the same in every zone. */
  static final SqlOperator NOW = new Now();

  private DateLibrary() {}

  static List<SqlOperator> functions() {
    SqlReturnTypeInference date = LibraryFunction.returning(SqlTypeName.DATE);
    List<SqlOperator> functions =
        Lists.newArrayList(
            new LibraryFunction(
                "DATE_TRUNC",
                ReturnTypes.cascade(DateLibrary::truncatedType, SqlTypeTransforms.TO_NULLABLE),
                "text, timestamp | text, date",
                DateLibrary::truncate),
            FINE_INTERVAL,
            DATE_DIFF,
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

  /** Only a unit that may be microseconds needs a fine result. */
  private static RelDataType truncatedType(SqlOperatorBinding call) {
    RelDataType time = call.getOperandType(1);
    String unit =
        call.isOperandLiteral(0, false) ? call.getOperandLiteralValue(0, String.class) : "micro";
    boolean fine =
        TimeTypes.isFine(time, call.getTypeFactory())
            && String.valueOf(unit).matches("(?i)micro.*");
    return call.getTypeFactory()
        .createSqlType(
            TimeTypes.isZoned(time.getSqlTypeName())
                ? time.getSqlTypeName()
                : SqlTypeName.TIMESTAMP,
            fine ? TimeTypes.MICROS : TimeTypes.MILLIS);
  }

  private static RexNode truncate(LibraryFunction.Call call) {
    RelDataTypeFactory types = call.builder().getTypeFactory();
    RelDataType local =
        types.createTypeWithNullability(
            types.createSqlType(SqlTypeName.TIMESTAMP, TimeTypes.digits(call.type())),
            call.type().isNullable());
    return JavaFunction.call(
        call.builder(),
        local,
        DateFunctions.class,
        TimeTypes.isFine(local, types) ? "truncateFine" : "truncate",
        call.operand(0),
        TimeTypes.isFine(local, types)
            ? timestamp(call, 1)
            : call.cast(call.operand(1), SqlTypeName.TIMESTAMP));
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

  private static SqlOperator withinMinute(String name, int digits) {
    return new LibraryFunction(
        name,
        NUMERIC,
        MOMENT_OR_SPAN,
        call ->
            call.java(
                DateFunctions.class,
                "withinMinute",
                millis(call),
                call.builder().makeExactLiteral(BigDecimal.valueOf(digits)),
                call.builder().makeLiteral(SqlTypeUtil.isInterval(call.operand(0).getType()))));
  }

  private static RexNode timestamp(LibraryFunction.Call call, int index) {
    RexNode time = call.operand(index);
    int digits = Math.max(TimeTypes.MILLIS, TimeTypes.digits(time.getType()));
    return call.builder()
        .ensureType(
            call.builder().getTypeFactory().createSqlType(SqlTypeName.TIMESTAMP, digits),
            time,
            true);
  }

  private static RexNode millis(LibraryFunction.Call call) {
    return SqlTypeUtil.isDate(call.operand(0).getType()) ? timestamp(call, 0) : call.operand(0);
  }

  /** Calcite's function gives what the connection's clocks show. This one adds their zone. */
  private static final class Now extends SqlAbstractTimeFunction implements SqlRexConvertlet {
    Now() {
      super("CURRENT_TIMESTAMP", SqlTypeName.TIMESTAMP_WITH_LOCAL_TIME_ZONE);
    }

    @Override
    public RelDataType inferReturnType(SqlOperatorBinding call) {
      return call.getTypeFactory()
          .createSqlType(SqlTypeName.TIMESTAMP_WITH_LOCAL_TIME_ZONE, TimeTypes.MILLIS);
    }

    @Override
    public RexNode convertCall(SqlRexContext context, SqlCall call) {
      RexBuilder builder = context.getRexBuilder();
      RelDataTypeFactory types = builder.getTypeFactory();
      return builder.makeCast(
          types.createSqlType(SqlTypeName.TIMESTAMP_WITH_LOCAL_TIME_ZONE, TimeTypes.MILLIS),
          builder.makeCall(
              types.createSqlType(SqlTypeName.TIMESTAMP, TimeTypes.MILLIS),
              SqlStdOperatorTable.CURRENT_TIMESTAMP,
              List.of()));
    }
  }
}
