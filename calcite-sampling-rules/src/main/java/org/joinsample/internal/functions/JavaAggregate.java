package org.joinsample.internal.functions;

import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.Collections;
import java.util.List;
import org.apache.calcite.adapter.enumerable.AggAddContext;
import org.apache.calcite.adapter.enumerable.AggContext;
import org.apache.calcite.adapter.enumerable.AggImplementor;
import org.apache.calcite.adapter.enumerable.AggResetContext;
import org.apache.calcite.adapter.enumerable.AggResultContext;
import org.apache.calcite.adapter.enumerable.EnumUtils;
import org.apache.calcite.adapter.enumerable.RexImpTable;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.Primitive;
import org.apache.calcite.linq4j.tree.Types;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.FunctionParameter;
import org.apache.calcite.schema.ImplementableAggFunction;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperandCountRange;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.InferTypes;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlOperandMetadata;
import org.apache.calcite.sql.type.SqlOperandTypeChecker;
import org.apache.calcite.sql.type.SqlReturnTypeInference;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlUserDefinedAggFunction;
import org.apache.calcite.util.Optionality;
import org.joinsample.internal.aggregate.AggregateKind;
import org.joinsample.internal.aggregate.Aggregation;
import org.jspecify.annotations.Nullable;

/** An aggregate function whose code is an {@link Aggregation}. */
public final class JavaAggregate extends SqlUserDefinedAggFunction {
  private final Code code;

  /** Creates a function that users can call. DISTINCT is then a part of each call. */
  public JavaAggregate(
      String name,
      AggregateKind kind,
      SqlReturnTypeInference type,
      SqlOperandTypeChecker operands) {
    this(name, type, operands, new Code(kind, false));
  }

  private JavaAggregate(
      String name, SqlReturnTypeInference type, SqlOperandTypeChecker operands, Code code) {
    super(
        new SqlIdentifier(name, SqlParserPos.ZERO),
        SqlKind.OTHER_FUNCTION,
        type,
        InferTypes.FIRST_KNOWN,
        new Operands(operands),
        code,
        false,
        false,
        Optionality.OPTIONAL);
    this.code = code;
  }

  /** Returns a function that stands in for one call of another, with its DISTINCT built in. */
  public static JavaAggregate standIn(AggregateKind kind, boolean distinct, RelDataType type) {
    return new JavaAggregate(
        kind + (distinct ? "_DISTINCT" : ""),
        ReturnTypes.explicit(type),
        OperandTypes.VARIADIC,
        new Code(kind, distinct));
  }

  /** Returns what computes a function on some arguments, or null if only Calcite can. */
  public static @Nullable AggregateKind kindOf(
      SqlAggFunction function, List<RelDataType> arguments) {
    if (function instanceof JavaAggregate ours) {
      return ours.code.kind();
    }
    boolean numbers = arguments.stream().allMatch(Conversions::isNumber);
    boolean plain =
        arguments.stream()
            .allMatch(
                type ->
                    SqlTypeUtil.isAtomic(type)
                        && (type.getCollation() == null
                            || type.getCollation().getCollator() == null));
    return switch (function.getKind()) {
      case COUNT -> arguments.size() <= 2 ? AggregateKind.COUNT : null;
      case ARRAY_AGG -> plain ? AggregateKind.ARRAY_AGG : null;
      case SUM0 -> numbers ? AggregateKind.SUM_OR_ZERO : null;
      case MIN, MAX -> plain ? AggregateKind.valueOf(function.getKind().name()) : null;
      case SUM,
          AVG,
          VAR_POP,
          VAR_SAMP,
          STDDEV_POP,
          STDDEV_SAMP,
          COVAR_POP,
          COVAR_SAMP,
          REGR_SXX,
          REGR_SYY ->
          numbers ? AggregateKind.valueOf(function.getKind().name()) : null;
      default -> null;
    };
  }

  /** What Calcite's aggregate operator asks a function for. */
  private record Code(AggregateKind kind, boolean distinct)
      implements ImplementableAggFunction, AggImplementor {
    @Override
    public RelDataType getReturnType(RelDataTypeFactory types) {
      throw new UnsupportedOperationException("The operator knows its type");
    }

    @Override
    public List<FunctionParameter> getParameters() {
      return List.of();
    }

    @Override
    public AggImplementor getImplementor(boolean windowContext) {
      return this;
    }

    @Override
    public List<Type> getStateType(AggContext info) {
      return List.of(Aggregation.class);
    }

    @Override
    public void implementReset(AggContext info, AggResetContext reset) {
      Expression fresh =
          Expressions.new_(
              Aggregation.class,
              Expressions.constant(kind),
              Expressions.constant(distinct),
              Expressions.constant(info.returnRelType().getSqlTypeName()));
      reset
          .currentBlock()
          .add(Expressions.statement(Expressions.assign(reset.accumulator().get(0), fresh)));
    }

    @Override
    public void implementAdd(AggContext info, AggAddContext add) {
      List<Expression> arguments =
          add.arguments().isEmpty() ? List.of(Expressions.constant(true)) : add.arguments();
      Method method =
          Types.lookupMethod(
              Aggregation.class,
              "add",
              Collections.nCopies(arguments.size(), Object.class).toArray(Class<?>[]::new));
      Expression call =
          Expressions.call(
              add.accumulator().get(0), method, arguments.stream().map(Expressions::box).toList());
      RexNode filter = add.rexFilterArgument();
      add.currentBlock()
          .add(
              filter == null
                  ? Expressions.statement(call)
                  : Expressions.ifThen(
                      add.rowTranslator()
                          .translateList(List.of(filter), RexImpTable.NullAs.FALSE)
                          .get(0),
                      Expressions.block(Expressions.statement(call))));
    }

    @Override
    public Expression implementResult(AggContext info, AggResultContext result) {
      Expression value = Expressions.call(result.accumulator().get(0), "result");
      return EnumUtils.convert(
          Expressions.convert_(value, Primitive.box(info.returnType())), info.returnType());
    }
  }

  /** Calcite's checker of a built-in function, in the form that a user-defined one needs. */
  private record Operands(SqlOperandTypeChecker checker) implements SqlOperandMetadata {
    @Override
    public List<RelDataType> paramTypes(RelDataTypeFactory types) {
      return List.of();
    }

    @Override
    public List<String> paramNames() {
      return List.of();
    }

    @Override
    public boolean checkOperandTypes(SqlCallBinding call, boolean throwOnFailure) {
      return checker.checkOperandTypes(call, throwOnFailure);
    }

    @Override
    public SqlOperandCountRange getOperandCountRange() {
      return checker.getOperandCountRange();
    }

    @Override
    public String getAllowedSignatures(SqlOperator operator, String name) {
      return checker.getAllowedSignatures(operator, name);
    }
  }
}
