package org.joinsample.internal.functions;

import com.google.common.base.CaseFormat;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterators;
import com.google.common.collect.MoreCollectors;
import java.lang.reflect.AnnotatedArrayType;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.CallImplementor;
import org.apache.calcite.adapter.enumerable.EnumUtils;
import org.apache.calcite.adapter.enumerable.NotNullImplementor;
import org.apache.calcite.adapter.enumerable.NullPolicy;
import org.apache.calcite.adapter.enumerable.RexImpTable;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.Primitive;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.FunctionParameter;
import org.apache.calcite.schema.ImplementableFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlReturnTypeInference;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.apache.calcite.util.Util;
import org.joinsample.internal.values.Randoms;
import org.jspecify.annotations.Nullable;

/** A scalar function whose code is a call to a static method of ours. */
public final class JavaFunction extends SqlUserDefinedFunction {
  private final boolean deterministic;

  private JavaFunction(
      String name, SqlReturnTypeInference type, CallImplementor code, boolean deterministic) {
    super(
        new SqlIdentifier(name, SqlParserPos.ZERO),
        SqlKind.OTHER_FUNCTION,
        type,
        null,
        null,
        new Code(code));
    this.deterministic = deterministic;
  }

  /** What Calcite's code generator asks a function for. */
  private record Code(CallImplementor getImplementor) implements ImplementableFunction {
    @Override
    public List<FunctionParameter> getParameters() {
      return List.of();
    }
  }

  /**
   * Returns a call to the one method with a name and so many parameters. See {@link
   * #call(RexBuilder, RelDataType, Method, List, Object...)}.
   */
  public static RexNode call(
      RexBuilder builder, RelDataType type, Class<?> owner, String name, RexNode... operands) {
    return call(builder, type, owner, name, List.of(operands));
  }

  /** Returns a call to a method whose last arguments are constants, such as numbers and enums. */
  public static RexNode call(
      RexBuilder builder,
      RelDataType type,
      Class<?> owner,
      String name,
      List<RexNode> operands,
      Object... constants) {
    int count = operands.size() + constants.length;
    Method method =
        Arrays.stream(owner.getMethods())
            .filter(
                m ->
                    m.getName().equals(name)
                        && (m.isVarArgs() || m.getParameterCount() == count + contextParameters(m)))
            .collect(MoreCollectors.onlyElement());
    return call(builder, type, method, operands, constants);
  }

  /**
   * Returns a call to a method. The operands are converted to its parameters, after a first one for
   * the DataContext, if it has that. A number that it returns is checked against the call's type. A
   * NULL operand gives NULL, unless the method takes nullable arguments.
   */
  public static RexNode call(
      RexBuilder builder,
      RelDataType type,
      Method method,
      List<RexNode> operands,
      Object... constants) {
    boolean takesNulls = takesNulls(method);
    NotNullImplementor code =
        (translator, call, arguments) ->
            result(
                Expressions.call(method, arguments(method, arguments, constants)),
                call.getType(),
                builder.getTypeFactory());
    JavaFunction function =
        new JavaFunction(
            // The name holds the constants, so that the digests of two calls differ.
            CaseFormat.LOWER_CAMEL.to(CaseFormat.UPPER_UNDERSCORE, method.getName())
                + (constants.length == 0 ? "" : Arrays.toString(constants)),
            ReturnTypes.explicit(type),
            RexImpTable.createImplementor(
                code, takesNulls ? NullPolicy.NONE : NullPolicy.STRICT, false),
            method.getDeclaringClass() != Randoms.class);
    return builder.makeCall(type, function, operands);
  }

  /** Returns a call that converts a number, or a text, to a numeric type. */
  public static RexNode convert(RexBuilder builder, RelDataType type, RexNode operand) {
    NotNullImplementor code =
        (translator, call, arguments) ->
            Conversions.convert(arguments.get(0), call.getType(), builder.getTypeFactory());
    // The name holds the type, so that the digests of two conversions differ.
    return builder.makeCall(
        type,
        new JavaFunction(
            "TO_" + type,
            ReturnTypes.explicit(type),
            RexImpTable.createImplementor(code, NullPolicy.STRICT, false),
            true),
        List.of(operand));
  }

  private static boolean takesNulls(Method method) {
    return Arrays.stream(method.getAnnotatedParameterTypes())
        .map(
            type ->
                type instanceof AnnotatedArrayType array
                    ? array.getAnnotatedGenericComponentType()
                    : type)
        .anyMatch(type -> type.isAnnotationPresent(Nullable.class));
  }

  private static int contextParameters(Method method) {
    return method.getParameterCount() > 0 && method.getParameterTypes()[0] == DataContext.class
        ? 1
        : 0;
  }

  private static List<Expression> arguments(
      Method method, List<Expression> operands, Object[] constants) {
    List<Expression> arguments =
        new ArrayList<>(Collections.nCopies(contextParameters(method), DataContext.ROOT));
    Iterator<Expression> rest =
        Stream.concat(operands.stream(), Stream.of(constants).map(Expressions::constant))
            .iterator();
    for (Class<?> parameter : Util.skip(List.of(method.getParameterTypes()), arguments.size())) {
      if (parameter == Object[].class) {
        arguments.add(
            Expressions.newArrayInit(
                Object.class, ImmutableList.copyOf(Iterators.transform(rest, Expressions::box))));
      } else {
        arguments.add(
            parameter == Object.class
                ? Expressions.box(rest.next())
                : EnumUtils.convert(rest.next(), parameter));
      }
    }
    return arguments;
  }

  private static Expression result(Expression value, RelDataType type, RelDataTypeFactory types) {
    if (value.type == Object.class) {
      // It is one of the operands.
      Type held = ((JavaTypeFactory) types).getJavaClass(type);
      return Expressions.convert_(value, Primitive.box(held));
    }
    return Conversions.isNumber(type) ? Conversions.convert(value, type, types) : value;
  }

  @Override
  public boolean isDeterministic() {
    return deterministic;
  }

  @Override
  public boolean isDynamicFunction() {
    return !deterministic;
  }
}
