package org.joinsample.internal.convert;

import java.util.function.Consumer;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.SizeUnit;
import org.joinsample.internal.algorithm.method.SampleSize;
import org.joinsample.internal.library.FunctionLibrary;
import org.joinsample.internal.sql.ClauseSyntax;
import org.joinsample.internal.sql.SampleAwareValidator;
import org.joinsample.internal.sql.SampleFunctions;
import org.joinsample.internal.sql.SampledJoin;
import org.joinsample.internal.sql.SqlSampleClause;
import org.jspecify.annotations.Nullable;

/** The validator, extended with the clause and its functions. */
public final class SampleValidator extends DialectValidator implements SampleAwareValidator {

  private boolean converterKnowsSamples;

  /** Creates a validator. */
  public SampleValidator(
      FunctionLibrary operators,
      CalciteCatalogReader catalog,
      JavaTypeFactory typeFactory,
      Config config) {
    super(operators, catalog, typeFactory, config);
  }

  @Override
  protected @Nullable SqlNode performUnconditionalRewrites(
      @Nullable SqlNode node, boolean underFrom) {
    SqlNode rewritten = super.performUnconditionalRewrites(node, underFrom);

    return rewritten instanceof SqlCall call ? SampleFunctions.resolve(call) : rewritten;
  }

  @Override
  protected void validateSelect(SqlSelect select, RelDataType targetRowType) {
    FunctionPlacement.check(select);
    super.validateSelect(select, targetRowType);
  }

  @Override
  protected void validateJoin(SqlJoin join, SqlValidatorScope scope) {
    super.validateJoin(join, scope);
    if (join instanceof SampledJoin sampled) {
      SqlSampleClause clause = sampled.clause();
      SizeUnit unit = clause.spec().unit();
      check(
          clause.size(),
          unit == SizeUnit.PERCENT ? SqlTypeName.DOUBLE : SqlTypeName.BIGINT,
          v -> SampleSize.of(unit, v));
      SqlNode seed = clause.seed();
      if (seed != null) {
        check(seed, SqlTypeName.BIGINT, SampleSize::seed);
      }
    }
  }

  private void check(SqlNode operand, SqlTypeName parameterType, Consumer<@Nullable Object> check) {
    if (operand instanceof SqlLiteral literal) {
      try {
        check.accept(literal.getValue());
      } catch (JoinSampleException e) {
        throw ClauseSyntax.error(e, operand.getParserPosition());
      }
    } else {
      setValidatedNodeType(operand, typeFactory.createSqlType(parameterType));
    }
  }

  /** Only a converter asks for a join's scope. A stock one would convert the join unsampled. */
  @Override
  public SqlValidatorScope getJoinScope(SqlNode node) {
    if (node instanceof SampledJoin sampled && !converterKnowsSamples) {
      throw ClauseSyntax.error(
          ErrorCode.UNSUPPORTED_PLANNER.exception("converter"),
          sampled.clause().getParserPosition());
    }
    return super.getJoinScope(node);
  }

  /** Runs a conversion by the one converter that may see sampled joins. */
  void converting(Runnable conversion) {
    boolean before = converterKnowsSamples;
    converterKnowsSamples = true;
    try {
      conversion.run();
    } finally {
      converterKnowsSamples = before;
    }
  }
}
