package org.joinsample.internal.sql;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlMonotonicity;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.joinsample.ErrorCode;
import org.joinsample.internal.algorithm.estimate.Estimator;
import org.joinsample.internal.planner.enumerable.EstimateAggregate;

/**
 * The functions that read a sample's hidden columns. They are found by name, in any letter case.
 */
public final class SampleFunctions {
  /** {@code SAMPLE_WEIGHT()}. */
  public static final SqlFunction WEIGHT = new HiddenColumn("SAMPLE_WEIGHT", SqlTypeName.DOUBLE);

  /** The design column, which the validator passes to each estimate. */
  public static final SqlFunction DESIGN = new HiddenColumn("$SAMPLE_DESIGN", SqlTypeName.ANY);

  private static final Map<String, SqlEstimateFunction> ESTIMATES = new HashMap<>();

  static {
    for (Estimator.Statistic statistic : Estimator.Statistic.values()) {
      for (boolean margin : new boolean[] {false, true}) {
        SqlEstimateFunction function =
            new SqlEstimateFunction(new EstimateAggregate(statistic, margin));
        ESTIMATES.put(function.getName(), function);
      }
    }
  }

  private SampleFunctions() {}

  /**
   * Returns a freshly parsed call bound to one of these functions, or unchanged if it names none.
   */
  public static SqlCall resolve(SqlCall call) {
    if (!(call.getOperator() instanceof SqlUnresolvedFunction function)
        || !function.getNameAsId().isSimple()) {
      return call;
    }
    String name = function.getName().toUpperCase(Locale.ROOT);
    if (name.equals(WEIGHT.getName())) {
      if (call.operandCount() > 0) {
        throw ClauseSyntax.error(
            ErrorCode.INVALID_ARGUMENTS.exception(name, "arguments", "SAMPLE_WEIGHT()"),
            call.getParserPosition());
      }
      return WEIGHT.createCall(call.getParserPosition());
    }
    SqlEstimateFunction estimate = ESTIMATES.get(name);
    return estimate == null
        ? call
        : estimate.bind(call, DESIGN.createCall(call.getParserPosition()));
  }

  /** Returns the names by which users call these functions. */
  public static Stream<String> names() {
    return Stream.concat(Stream.of(WEIGHT.getName()), ESTIMATES.keySet().stream());
  }

  /** Returns whether users can write a call, and it needs a sample. */
  public static boolean needsSample(SqlCall call) {
    return call.getOperator() instanceof SqlEstimateFunction || call.getOperator().equals(WEIGHT);
  }

  /** Stands for a column that the validator does not see. */
  private static final class HiddenColumn extends SqlFunction {
    private final SqlTypeName type;

    HiddenColumn(String name, SqlTypeName type) {
      super(
          name,
          SqlKind.OTHER_FUNCTION,
          ReturnTypes.explicit(type),
          null,
          OperandTypes.NILADIC,
          SqlFunctionCategory.SYSTEM);
      this.type = type;
    }

    /** Skips the look-up in the operator table, which does not list it. */
    @Override
    public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
      return validator.getTypeFactory().createSqlType(type);
    }

    /** A call without operands would else be taken for a constant. */
    @Override
    public SqlMonotonicity getMonotonicity(SqlOperatorBinding call) {
      return SqlMonotonicity.NOT_MONOTONIC;
    }
  }
}
