package org.joinsample.internal.library;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlReturnTypeInference;
import org.apache.calcite.sql.type.SqlTypeFamily;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeTransforms;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.joinsample.internal.aggregate.AggregateKind;
import org.joinsample.internal.functions.JavaAggregate;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.values.MathFunctions;
import org.joinsample.internal.values.ValueOrder;

/** The functions on numbers, those that choose among values, and the aggregates. */
final class NumberLibrary {
  private static final SqlReturnTypeInference DOUBLE =
      LibraryFunction.returning(SqlTypeName.DOUBLE);
  private static final SqlReturnTypeInference DOUBLE_OR_NULL =
      DOUBLE.andThen(SqlTypeTransforms.FORCE_NULLABLE);

  /** The value and the fraction. */
  static final SqlAggFunction QUANTILE_CONT = quantile(AggregateKind.QUANTILE_CONT, true);

  static final SqlAggFunction QUANTILE_DISC = quantile(AggregateKind.QUANTILE_DISC, false);
  static final SqlAggFunction QUANTILE_CONT_DESC = quantile(AggregateKind.QUANTILE_CONT_DESC, true);
  static final SqlAggFunction QUANTILE_DISC_DESC =
      quantile(AggregateKind.QUANTILE_DISC_DESC, false);

  /** The value and the separator. */
  static final SqlAggFunction JOINED_TEXT =
      new JavaAggregate(
          "$STRING_AGG",
          AggregateKind.LISTAGG,
          ReturnTypes.VARCHAR.andThen(SqlTypeTransforms.FORCE_NULLABLE),
          OperandTypes.family(SqlTypeFamily.CHARACTER, SqlTypeFamily.CHARACTER));

  private NumberLibrary() {}

  static List<SqlOperator> functions() {
    List<SqlOperator> functions =
        Lists.newArrayList(
            new LibraryFunction(
                "LOG",
                DOUBLE,
                "numeric | numeric, numeric",
                call ->
                    call.operands().size() == 1
                        ? call.builder().makeCall(SqlStdOperatorTable.LOG10, call.operands())
                        : LibraryFunction.java(MathFunctions.class, "log").of(call)),
            new LibraryFunction(
                "LOG2", DOUBLE, "numeric", LibraryFunction.java(MathFunctions.class, "log2")),
            new LibraryFunction(
                "ISNAN",
                LibraryFunction.returning(SqlTypeName.BOOLEAN),
                "numeric",
                LibraryFunction.java(MathFunctions.class, "isNan")),
            extreme("GREATEST", "greatest"),
            extreme("LEAST", "least"),
            new JavaAggregate("MEDIAN", AggregateKind.MEDIAN, DOUBLE_OR_NULL, OperandTypes.NUMERIC),
            QUANTILE_CONT,
            QUANTILE_DISC,
            QUANTILE_CONT_DESC,
            QUANTILE_DISC_DESC,
            JOINED_TEXT);
    for (AggregateKind kind :
        List.of(
            AggregateKind.CORR,
            AggregateKind.REGR_SLOPE,
            AggregateKind.REGR_INTERCEPT,
            AggregateKind.REGR_R2)) {
      functions.add(
          new JavaAggregate(kind.name(), kind, DOUBLE_OR_NULL, OperandTypes.NUMERIC_NUMERIC));
    }
    return functions;
  }

  private static SqlAggFunction quantile(AggregateKind kind, boolean interpolates) {
    return interpolates
        ? new JavaAggregate(kind.name(), kind, DOUBLE_OR_NULL, OperandTypes.NUMERIC_NUMERIC)
        : new JavaAggregate(
            kind.name(), kind, ReturnTypes.ARG0_FORCE_NULLABLE, OperandTypes.ANY_NUMERIC);
  }

  private static SqlOperator extreme(String name, String method) {
    return new LibraryFunction(
        name,
        NumberLibrary::commonType,
        null,
        call ->
            call.operands().stream()
                .map(operand -> call.builder().ensureType(call.type(), operand, true))
                .reduce((a, b) -> call.java(ValueOrder.class, method, a, b))
                .orElseThrow());
  }

  /** A text literal takes the type of the other operands, as in {@code LEAST(d, '2024-01-31')}. */
  private static RelDataType commonType(SqlOperatorBinding call) {
    List<RelDataType> types = call.collectOperandTypes();
    if (call instanceof SqlCallBinding written) {
      List<RelDataType> known =
          IntStream.range(0, types.size())
              .filter(
                  i ->
                      !(written.operand(i) instanceof SqlCharStringLiteral
                          || written.operand(i) instanceof SqlDynamicParam))
              .mapToObj(types::get)
              .toList();
      boolean useKnown =
          known.stream()
              .anyMatch(
                  type ->
                      type.getSqlTypeName() != SqlTypeName.NULL && !SqlTypeUtil.isCharacter(type));
      RelDataType common =
          call.getTypeFactory()
              .leastRestrictive(
                  useKnown
                      ? known
                      : types.stream()
                          .filter(type -> type.getSqlTypeName() != SqlTypeName.UNKNOWN)
                          .toList());
      if (common == null) {
        throw written.newValidationSignatureError();
      }
      return call.getTypeFactory().createTypeWithNullability(common, true);
    }
    return requireNonNull(call.getTypeFactory().leastRestrictive(types));
  }

  /** The type of ROUND and TRUNCATE. A decimal has the places asked for, and room for a carry. */
  static RelDataType roundedType(SqlOperatorBinding call) {
    RelDataTypeFactory types = call.getTypeFactory();
    RelDataType type = call.getOperandType(0);
    if (SqlTypeUtil.isDecimal(type)) {
      Integer places =
          call.getOperandCount() == 1
              ? Integer.valueOf(0)
              : call.isOperandLiteral(1, false)
                  ? call.getOperandLiteralValue(1, Integer.class)
                  : null;
      type =
          places == null
              ? PostgresTypeSystem.numeric(types)
              : PostgresTypeSystem.decimal(
                  types, PostgresTypeSystem.wholeDigits(type) + 1, Math.max(0, places));
    }
    return types.createTypeWithNullability(
        type, call.collectOperandTypes().stream().anyMatch(RelDataType::isNullable));
  }
}
