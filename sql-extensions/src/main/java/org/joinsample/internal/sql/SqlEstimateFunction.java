package org.joinsample.internal.sql;

import java.util.Arrays;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelectKeyword;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.InferTypes;
import org.apache.calcite.sql.type.SqlOperandTypeInference;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlUserDefinedAggFunction;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.util.Optionality;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.estimate.Estimator;
import org.joinsample.internal.planner.enumerable.EstimateAggregate;

/**
 * {@code SAMPLE_COUNT}, {@code SAMPLE_SUM}, {@code SAMPLE_AVG} or one of their margins. Once bound,
 * a call has three operands: the value, the design column and the confidence level.
 */
public final class SqlEstimateFunction extends SqlUserDefinedAggFunction {
  private static final String DEFAULT_LEVEL = "0.95";

  private final EstimateAggregate aggregate;

  SqlEstimateFunction(EstimateAggregate aggregate) {
    super(
        new SqlIdentifier(
            "SAMPLE_" + aggregate.statistic() + (aggregate.margin() ? "_MARGIN" : ""),
            SqlParserPos.ZERO),
        SqlKind.OTHER_FUNCTION,
        binding -> aggregate.getReturnType(binding.getTypeFactory()),
        InferTypes.explicit(List.of()),
        null,
        aggregate,
        false,
        false,
        Optionality.FORBIDDEN);
    this.aggregate = aggregate;
  }

  SqlCall bind(SqlCall written, SqlNode design) {
    SqlParserPos pos = written.getParserPosition();
    SqlLiteral quantifier = written.getFunctionQuantifier();
    if (quantifier != null && quantifier.getValue() == SqlSelectKeyword.DISTINCT) {
      throw ClauseSyntax.error(ErrorCode.ESTIMATE_WITH_DISTINCT.exception(getName()), pos);
    }
    if (written.operandCount() < 1 || written.operandCount() > (aggregate.margin() ? 2 : 1)) {
      throw invalid(written.operandCount() + " arguments", pos);
    }
    SqlNode value = written.operand(0);
    if (value instanceof SqlIdentifier id && id.isStar()) {
      if (aggregate.statistic() != Estimator.Statistic.COUNT || id.names.size() > 1) {
        throw invalid(id.toString(), pos);
      }
      value = SqlLiteral.createExactNumeric("1", pos);
    }
    SqlNode level =
        written.operandCount() == 2
            ? written.operand(1)
            : SqlLiteral.createExactNumeric(DEFAULT_LEVEL, pos);
    if (!(level instanceof SqlDynamicParam)) {
      try {
        Estimator.level(level instanceof SqlLiteral literal ? literal.getValue() : level);
      } catch (JoinSampleException e) {
        throw ClauseSyntax.error(e, level.getParserPosition());
      }
    }
    return createCall(pos, value, design, level);
  }

  @Override
  public SqlOperandTypeInference getOperandTypeInference() {
    return (binding, returnType, types) ->
        Arrays.fill(types, binding.getTypeFactory().createSqlType(SqlTypeName.DOUBLE));
  }

  /** Skips the look-up in the operator table, which does not list it. */
  @Override
  public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
    RelDataType type = validator.deriveType(scope, call.operand(0));
    validator.deriveType(scope, call.operand(1));
    validator.deriveType(scope, call.operand(2));
    boolean untyped =
        type.getSqlTypeName() == SqlTypeName.NULL || call.operand(0) instanceof SqlDynamicParam;
    if (aggregate.statistic() != Estimator.Statistic.COUNT
        && !untyped
        && !SqlTypeUtil.isNumeric(type)) {
      throw invalid("a " + type.getSqlTypeName(), call.getParserPosition());
    }
    return aggregate.getReturnType(validator.getTypeFactory());
  }

  @Override
  public void unparse(SqlWriter writer, SqlCall call, int leftPrec, int rightPrec) {
    SqlWriter.Frame frame = writer.startFunCall(getName());
    for (int operand : aggregate.margin() ? List.of(0, 2) : List.of(0)) {
      writer.sep(",");
      call.operand(operand).unparse(writer, 0, 0);
    }
    writer.endFunCall(frame);
  }

  private RuntimeException invalid(String given, SqlParserPos pos) {
    String value =
        aggregate.statistic() == Estimator.Statistic.COUNT ? "* or any value" : "a number";
    String usage = getName() + "(" + value + (aggregate.margin() ? " [, level])" : ")");
    return ClauseSyntax.error(ErrorCode.INVALID_ARGUMENTS.exception(getName(), given, usage), pos);
  }
}
